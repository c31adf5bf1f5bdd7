using EcoSweep.Ecology.Language.Code;

namespace EcoSweep.Ecology.Models.Equations.Inputs;

/// <summary>Counts the tries of a run, and which requirement ended each.</summary>
/// <param name="requirements">The model's.</param>
/// <param name="most">The tries that it may take; null if nothing is drawn, so that all would be alike.</param>
internal sealed class Tries(IReadOnlyList<CompiledRequirement> requirements, int? most)
{
    private readonly int[] _failures = new int[requirements.Count];

    /// <summary>The present one, from 1.</summary>
    public int Number { get; private set; } = 1;

    public int Made => AreUsedUp ? Number - 1 : Number;

    public bool AreUsedUp => Number > (most ?? 1);

    /// <summary>
    /// Tests the requirements that wait for a stage, or with null those that wait for none, in the order written.
    /// </summary>
    /// <returns>False if one does not hold. That ends the try.</returns>
    public bool Pass(string? stage, Func<CompiledRequirement, bool> holds)
    {
        for (var at = 0; at < requirements.Count; at++)
        {
            if (requirements[at].Stage?.Name == stage && !holds(requirements[at]))
            {
                _failures[at]++;
                Number++;
                return false;
            }
        }

        return true;
    }

    public string DescribeFailure()
    {
        var failed = requirements.Zip(_failures).Where(each => each.Second > 0).ToList();
        return most is null
            ? $"The requirement {failed[0].First.Text} does not hold, and nothing is drawn that could change that."
            : $"No try met the requirements. Of {Made}, "
                + string.Join(", and ", failed.Select(each => $"{each.Second} failed at {each.First.Text}"))
                + ". Loosen them, or raise max_tries.";
    }
}
