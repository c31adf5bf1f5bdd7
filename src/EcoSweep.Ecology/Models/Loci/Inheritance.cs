using System.Runtime.CompilerServices;
using EcoSweep.Numerics.Vectors;

namespace EcoSweep.Ecology.Models.Loci;

/// <summary>
/// Random mating at n loci with two alleles. Genotype v counts the plus alleles, and G[v, k] is the chance that it makes a
/// gamete with k of them. An offspring is two gametes from one pool, so the table of parents and offspring is never built.
/// </summary>
internal sealed class Inheritance
{
    private readonly int _loci;
    private readonly Columns _gametes;
    private readonly Block _pool;

    public Inheritance(Workspace workspace, int loci, bool isHypergeometric)
    {
        (_loci, Genotypes) = (loci, (2 * loci) + 1);
        _gametes = workspace.Matrix(loci + 1, Genotypes);

        // Zeros on both sides let a convolution read the pool at any shift.
        _pool = workspace.Block(Padded(loci) + Padded(Genotypes)).From(Padded(loci));
        for (var v = 0; v < Genotypes; v++)
        {
            // The authors' code gives a parent as many heterozygous loci as its genotype allows; their text, any arrangement.
            var fixedPlus = Math.Max(0, v - loci);
            var heterozygous = v - (2 * fixedPlus);
            for (var k = 0; k <= loci; k++)
            {
                _gametes[v][k] = isHypergeometric
                    ? Choose(loci, k) * Choose(loci, v - k) / Choose(2 * loci, v)
                    : Math.ScaleB(Choose(heterozygous, k - fixedPlus), -heterozygous);
            }
        }
    }

    public int Genotypes { get; }

    /// <summary>The share of each genotype among a species' offspring: Σ_k p_k p_(u-k), with p_k = Σ_v G[v, k] N_v / N.</summary>
    [MethodImpl(Hot)]
    public void Offspring(Block densities, double total, Block shares)
    {
        _pool.First(Padded(_loci + 1)).Clear();
        for (var v = 0; v < Genotypes; v++)
        {
            _pool.Add(densities[v] / total, _gametes[v], Padded(_loci + 1));
        }

        MateWithPool(_pool, shares);
    }

    /// <summary>The offspring of one parent of genotype v with the pool of the last <see cref="Offspring"/>.</summary>
    public void OffspringOf(int v, Block shares) => MateWithPool(_gametes[v], shares);

    [MethodImpl(Hot)]
    private void MateWithPool(Block gametes, Block shares)
    {
        var pool = _pool;
        for (var u = 0; u < Padded(Genotypes); u += Width)
        {
            var sum = Vec.Zero;
            for (var k = Math.Max(0, u - _loci); k <= Math.Min(_loci, u + Width - 1); k++)
            {
                sum = Fma(All(gametes[k]), pool.At(u - k), sum);
            }

            shares.At(u) = sum;
        }
    }

    /// <summary>By products alone; MathNet's goes through exp and log, and is not exact.</summary>
    private static double Choose(int n, int k)
    {
        var ways = k < 0 || k > n ? 0.0 : 1;
        for (var taken = 1; taken <= Math.Min(k, n - k); taken++)
        {
            ways = ways * (n - taken + 1) / taken;
        }

        return ways;
    }
}
