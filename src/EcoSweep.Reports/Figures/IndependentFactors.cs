using EcoSweep.Reports.Data;

namespace EcoSweep.Reports.Figures;

/// <summary>
/// Finds the factors that are worth a place in a figure. The columns of a runs table often repeat one another, and crossing those
/// would give mostly empty panels.
/// </summary>
internal sealed class IndependentFactors
{
    private readonly Frame _frame;
    private readonly List<Variable> _placed;
    private readonly List<Variable> _kept;

    private IndependentFactors(Frame frame, List<Variable> placed)
    {
        _frame = frame;
        _placed = placed;
        _kept = [.. frame.Factors.Where(factor => factor.LevelCount > 1).Except(placed)];
    }

    /// <summary>The factors that are still to be placed and tell something new, in design order.</summary>
    public static List<Variable> Of(Frame frame, List<Variable> placed)
    {
        var factors = new IndependentFactors(frame, placed);
        if (frame.IsListed)
        {
            var cellCount = frame.CountGroups(frame.Factors);
            factors.Remove(factor => factor.LevelCount == cellCount && factors.FollowsFromTheOthers(factor));
            factors.Remove(factors.FollowsFromAFinerOne);
            factors.Remove(factors.FollowsFromTheOthers);
        }

        return factors._kept;
    }

    private IEnumerable<Variable> Others(Variable factor) => _placed.Concat(_kept).Where(other => other != factor);

    private bool FollowsFromTheOthers(Variable factor) => _frame.Determines(Others(factor), factor);

    private bool FollowsFromAFinerOne(Variable factor) => Others(factor)
        .Where(other => other is { IsRange: false, LevelCount: <= Arrangement.MostCategories })
        .Any(other => other.LevelCount > factor.LevelCount && _frame.Determines([other], factor));

    /// <summary>From the last to the first, and one at a time, so that of two equal columns the first stays.</summary>
    private void Remove(Func<Variable, bool> isRedundant)
    {
        for (var index = _kept.Count - 1; index >= 0; index--)
        {
            // Ranges that were sampled at random give each other away, and are all the same worth an axis.
            if (!_kept[index].IsRange && isRedundant(_kept[index]))
            {
                _kept.RemoveAt(index);
            }
        }
    }
}
