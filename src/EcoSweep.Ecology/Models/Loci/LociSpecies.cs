using EcoSweep.Ecology.Models.Traits.Growth;
using EcoSweep.Numerics.Linear;
using EcoSweep.Numerics.Vectors;

namespace EcoSweep.Ecology.Models.Loci;

/// <summary>What all species of a finite-locus run share. Genotype u has the trait z_u, evenly spaced on ±z_max.</summary>
internal sealed record LociSetting(int Loci, bool IsHypergeometric, double Omega, double Theta, double LargestTrait)
{
    public int Genotypes => (2 * Loci) + 1;

    public double Trait(int genotype) => LargestTrait * (genotype - Loci) / Loci;

    /// <summary>The resource grid on which competition factorises to rounding, for these environmental deviations.</summary>
    public (double Spacing, double Points) Grid(double leastSigma, double mostSigma)
    {
        var spacing = Math.Sqrt(Width2(leastSigma)) / 4;
        return (spacing, Math.Ceiling(2 * (LargestTrait + (3 * Math.Sqrt(Width2(mostSigma)))) / spacing) + 1);
    }

    /// <summary>W = ω² + 4s²</summary>
    public double Width2(double sigma) => (Omega * Omega) + (4 * sigma * sigma);
}

/// <summary>One species' constants, and its own block of the Jacobian.</summary>
internal sealed class LociSpecies
{
    public LociSpecies(Workspace workspace, LociSetting setting, double sigma, double spacing, int points)
    {
        var genotypes = setting.Genotypes;
        Viability = workspace.Block(genotypes);
        Jacobian = new(workspace, genotypes, points);

        var growth = BoundedGrowth.Named("rectangular", setting.Theta, tilt: 0);
        var width2 = setting.Width2(sigma);
        var height = Math.Sqrt(2 * setting.Omega * spacing / (Elementary.SqrtPi * width2));
        for (var u = 0; u < genotypes; u++)
        {
            // A genotype that lies on the edge of the viable range must not fall outside by rounding.
            var z = setting.Trait(u);
            z = Math.Abs(Math.Abs(z) - setting.Theta) < 1e-14 * setting.Theta ? Math.CopySign(setting.Theta, z) : z;
            Viability[u] = growth.Average(All(z), All(sigma)).Value[0];
            for (var m = 0; m < points; m++)
            {
                var distance = ((m - ((points - 1) / 2.0)) * spacing) - z;
                var use = height * Elementary.Decay(All(-2 * distance * distance / width2))[0];
                Jacobian.Transposed[u][m] = Jacobian.Coupling[m][u] = use;
            }
        }
    }

    /// <summary>b_u, which belongs to the offspring's genotype.</summary>
    public Block Viability { get; }

    /// <summary>
    /// Its own block holds the resource pressure still. Its coupling F_um is the use of grid point m by genotype u, such that the
    /// competition coefficient a_iujv is Σ_m F_ium F_jvm.
    /// </summary>
    public LowRankPart Jacobian { get; }
}
