using EcoSweep.Ecology.Models.Traits;
using EcoSweep.Ecology.Models.Traits.Factorised;
using EcoSweep.Ecology.Models.Traits.HigherOrder;
using EcoSweep.Ecology.Models.Traits.Terms;
using EcoSweep.Numerics.Vectors;

namespace EcoSweep.Ecology.Tests.Models.Traits;

/// <summary>
/// Grids, series and sorted stretches keep tables between evaluations. Each is compared with its formula summed term by term,
/// while the means creep and jump and species leave.
/// </summary>
public class ShortcutTests
{
    private const double Omega = 0.15;
    private const double Kappa = 0.2;
    private const double HoiWidth = 0.01;
    private const double Offset = 0.15;

    public static MatrixTheoryData<string, double> Cases =>
        new(["gaussian pairs", "hierarchical pairs", "hierarchical series", "hierarchical stretches"], [0.002, 0.03, 0.2]);

    [Theory]
    [MemberData(nameof(Cases))]
    public void A_shortcut_equals_the_plain_sum_as_the_community_changes(string kind, double widestSigma)
    {
        using var workspace = new Workspace();
        var random = new Random(7);
        var members = Enumerable.Range(0, 45).Select(i =>
            new TraitSpecies(i, random.NextDouble(), [random.NextDouble()], widestSigma * random.NextDouble(), 0.1));
        var community = new Community(workspace, 1, members);
        var field = new FitnessField(workspace, community, Shortcut(kind, workspace, community.Count));
        while (community.Count > 0)
        {
            foreach (var stride in new[] { 0, 1e-4, 0.02, 0.5 })
            {
                for (var i = 0; i < community.Count; i++)
                {
                    community.Mean[i] += stride * (random.NextDouble() - 0.5);
                }

                AssertEqualsPlainSum(kind, field, withDerivatives: false);
                AssertEqualsPlainSum(kind, field, withDerivatives: true);
            }

            field.Keep([.. community.Present.ToArray().Where((_, i) => i % 3 != 0)]);
        }
    }

    [Fact]
    public void A_sharp_step_counts_a_pair_that_lies_right_on_it_by_half()
    {
        using var workspace = new Workspace();
        TraitSpecies[] members = [.. new[] { 2.0, 0, 1 }.Select((mean, i) => new TraitSpecies(i, 1, [mean], 0, 0))];

        var field = FitnessField.Evaluated(workspace, 1, members, (memory, count) => new HierarchicalHoi(memory, count, 1, 0, 0));

        // Of the nine midpoints one is at 0, two at ½, three at 1, two at 1½ and one at 2.
        AssertClose([-8.5, -0.5, -4.5], field.Fitness.Growth.First(3).ToArray(), 1e-14);
    }

    private static Term Shortcut(string kind, Workspace workspace, int count) => kind switch
    {
        "gaussian pairs" => Parts(Of("evo", ("omega", Omega))).Pairs(workspace, count),
        "hierarchical pairs" => Parts(Of("hier", ("omega", Omega))).Pairs(workspace, count),
        "hierarchical series" => HierarchicalSeries.OfTriples(workspace, count, Kappa, HoiWidth, Offset),
        _ => new HierarchicalHoi(workspace, count, Kappa, HoiWidth, Offset),
    };

    private static Interactions Parts(Scenario scenario) => new(scenario, new(scenario, 1));

    private static void AssertEqualsPlainSum(string kind, FitnessField field, bool withDerivatives)
    {
        field.Evaluate(withDerivatives);
        var count = field.Community.Count;
        var thirds = kind.EndsWith("pairs", StringComparison.Ordinal) ? 1 : count;
        for (var i = 0; i < count; i++)
        {
            double growth = 0, gradient = 0, total = 0;
            for (var j = 0; j < count; j++)
            {
                for (var k = 0; k < thirds; k++)
                {
                    var (value, slope, weight) = Plain(kind, field.Community, i, j, k);
                    (growth, gradient, total) = (growth - (weight * value), gradient - (weight * slope), total + weight);
                }
            }

            Assert.Equal(growth, field.Fitness.Growth[i], 1e-14 * total);
            Assert.Equal(gradient, field.Fitness.Gradient[i], 1e-12 * total);
        }
    }

    private static (double Value, double Slope, double Weight) Plain(string kind, Community community, int i, int j, int k)
    {
        var (n, u, v) = (community.Density, community.Mean, community.Variance);
        var isPair = kind.EndsWith("pairs", StringComparison.Ordinal);
        var width = Math.Sqrt(
            isPair ? (Omega * Omega) + (2 * (v[i] + v[j])) : (HoiWidth * HoiWidth) + (2 * v[i]) + ((v[j] + v[k]) / 2));
        var x = (isPair ? u[i] - u[j] : Offset + u[i] - ((u[j] + u[k]) / 2)) / width;
        var bell = Math.Exp(-x * x) / width;
        return kind == "gaussian pairs"
            ? (Omega * bell, -2 * x / width * Omega * bell, n[j])
            : (Elementary.Erfc(-x) / 2, bell / Math.Sqrt(Math.PI), isPair ? n[j] : Kappa * n[j] * n[k]);
    }
}
