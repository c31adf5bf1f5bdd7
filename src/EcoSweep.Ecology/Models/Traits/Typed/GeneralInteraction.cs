using EcoSweep.Ecology.Formulas;
using EcoSweep.Ecology.Formulas.Averaging;
using EcoSweep.Ecology.Models.Traits.Terms;

namespace EcoSweep.Ecology.Models.Traits.Typed;

/// <summary>
/// Any other typed kernel. Each coefficient is integrated anew, by the coarsest rule that a finer one confirms.
/// </summary>
internal sealed class GeneralInteraction(CompiledFormula formula, string parameter) : TypedInteraction(formula.Variables == 3)
{
    private const double Accuracy = 1e-8;

    /// <summary>With errors above this, the coefficients jitter as the means move, and integrating is pointless.</summary>
    private const double Hopeless = 1e-4;

    private const int MostChecked = 1000;
    private const int StatesBetweenChecks = 64;

    private readonly Cubature _cubature = new(formula);
    private int _level;
    private int _statesUntilCheck;
    private double _error;

    public override string? Caution =>
        _error switch
        {
            <= Accuracy => null,
            double.NaN => $"The {parameter} formula is not a finite number for some phenotypes in this run.",
            _ => FormattableString.Invariant(
                $"The {parameter} formula could not be averaged accurately: its coefficients are off by about {_error:0e0}."),
        };

    public override void Prepare(Community community) => _statesUntilCheck = 0;

    public override void Add(Community community, Fitness fitness, Sensitivity? derivatives)
    {
        if (community.IsAccepted && _statesUntilCheck-- == 0)
        {
            var error = Disagreement(community);
            while (error > Accuracy && _level < Cubature.Levels - 2)
            {
                _level++;
                error = Disagreement(community);
            }

            (_error, _statesUntilCheck) = (Math.Max(_error, error), StatesBetweenChecks);
        }

        if (_error <= Hopeless)
        {
            base.Add(community, fitness, derivatives);
        }
        else
        {
            fitness.Growth[0] = double.NaN;
        }
    }

    protected override Coefficient At(Community community, int slot, int i, int j, int k)
    {
        Vec value = default,
            slope = default,
            curvature = default,
            byJ = default,
            slopeByJ = default,
            byK = default,
            slopeByK = default;

        // A mean without variance cannot evolve, so nothing needs the derivative by it.
        double Per(int species) => community.Sigma[species] > 1e-100 ? 1 / community.Sigma[species] : 0;
        for (var lane = 0; lane < Math.Min(Width, community.Count - i); lane++)
        {
            var (average, first, second) = Average(community, i + lane, j, k, _level);
            var own = Per(i + lane);
            MemoryOf(ref value)[lane] = average;
            (MemoryOf(ref slope)[lane], MemoryOf(ref curvature)[lane]) = (first.Z * own, second.Z * own * own);
            (MemoryOf(ref byJ)[lane], MemoryOf(ref slopeByJ)[lane]) = (first.Y * Per(j), second.Y * own * Per(j));
            (MemoryOf(ref byK)[lane], MemoryOf(ref slopeByK)[lane]) = (first.X * Per(k), second.X * own * Per(k));
        }

        return new(new(value, slope, curvature), byJ, slopeByJ, byK, slopeByK);
    }

    private Moments Average(Community community, int i, int j, int k, int level) =>
        _cubature.Average(
            new(community.Mean[i], community.Mean[j], IsThreeWay ? community.Mean[k] : 0),
            new(community.Sigma[i], community.Sigma[j], IsThreeWay ? community.Sigma[k] : 0),
            level);

    /// <summary>Between this rule and the next, over each species with itself and a spread of the other combinations.</summary>
    private double Disagreement(Community community)
    {
        var count = community.Count;
        var combinations = count * count * (IsThreeWay ? count : 1);
        var sample = Enumerable
            .Range(0, Math.Min(combinations, MostChecked))
            .Select(at => combinations <= MostChecked ? at : (int)(at * 1_000_003L % combinations))
            .Select(at => (at % count, at / count % count, at / count / count))
            .Concat(Enumerable.Range(0, count).Select(i => (i, i, i)));
        double size = 1e-3,
            difference = 0;
        foreach (var (i, j, k) in sample)
        {
            var (coarse, fine) = (Average(community, i, j, k, _level), Average(community, i, j, k, _level + 1));
            size = Math.Max(size, Math.Abs(fine.Value));
            difference = Math.Max(difference, Math.Abs(coarse.Value - fine.Value) + Math.Abs(coarse.First.Z - fine.First.Z));
        }

        return difference / size;
    }
}
