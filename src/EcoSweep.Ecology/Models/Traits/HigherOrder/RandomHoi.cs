using System.Runtime.CompilerServices;
using EcoSweep.Ecology.Models.Traits.Terms;
using EcoSweep.Ecology.Randomness;
using EcoSweep.Numerics.Vectors;

namespace EcoSweep.Ecology.Models.Traits.HigherOrder;

/// <summary>Coefficients ε_ijk drawn once, whatever the traits: ε_iik from one distribution, all others from another.</summary>
internal sealed class RandomHoi(Workspace workspace, int capacity, RandomHoi.Draws draws) : Term
{
    /// <summary>The table takes memory with the cube of this.</summary>
    public const int MostSpecies = 200;

    /// <summary>A column for each pair k ≤ j, holding ε_ijk + ε_ikj (once for k = j).</summary>
    private readonly Columns _pairs = workspace.Matrix(capacity, capacity * (capacity + 1) / 2);

    public override void Prepare(Community community)
    {
        var members = community.Members;
        for (int j = 0, pair = 0; j < members.Count; j++)
        {
            for (var k = 0; k <= j; k++, pair++)
            {
                var (second, third) = (members[j].Index, members[k].Index);
                for (var i = 0; i < members.Count; i++)
                {
                    _pairs[pair][i] =
                        draws[members[i].Index, second, third] + (k == j ? 0 : draws[members[i].Index, third, second]);
                }
            }
        }
    }

    [MethodImpl(Hot)]
    public override void Add(Community community, Fitness fitness, Sensitivity? derivatives)
    {
        var (count, density, pairs) = (community.Count, community.Density, _pairs);
        for (var i = 0; i < count; i += Width)
        {
            for (int j = 0, pair = 0; j < count; j++)
            {
                var withJ = Vec.Zero;
                for (var k = 0; k <= j; k++, pair++)
                {
                    withJ = Fma(pairs[pair].At(i), All(density[k]), withJ);
                    if (derivatives is not null)
                    {
                        derivatives.GrowthByDensity[k].At(i) -= pairs[pair].At(i) * density[j];
                    }
                }

                fitness.Growth.At(i) -= withJ * density[j];
                if (derivatives is not null)
                {
                    derivatives.GrowthByDensity[j].At(i) -= withJ;
                }
            }
        }
    }

    /// <summary>The coefficients of one replicate, by the species' starting positions.</summary>
    internal sealed class Draws
    {
        private readonly double[] _values;
        private readonly int _count;

        public Draws(StartingSpecies species, Value intraspecific, Value interspecific)
        {
            _count = species.Count;
            _values = species.Chances("hoi", speciesIndices: 3);
            for (var at = 0; at < _values.Length; at++)
            {
                var isIntraspecific = at / (_count * _count) == at / _count % _count;
                _values[at] = (isIntraspecific ? intraspecific : interspecific).Quantile(_values[at], Bounds.Any);
            }
        }

        public double this[int i, int j, int k] => _values[(((i * _count) + j) * _count) + k];
    }
}
