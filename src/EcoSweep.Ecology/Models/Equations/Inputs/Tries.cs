using EcoSweep.Ecology.Language.Code;

namespace EcoSweep.Ecology.Models.Equations.Inputs;

/// <summary>Counts the tries of a run, and which requirement ended each.</summary>
/// <param name="requirements">The model's.</param>
/// <param name="most">The tries that it may take; null if nothing is drawn, so that all would be alike.</param>
/// <param name="first">The number of its first.</param>
internal sealed class Tries(IReadOnlyList<CompiledRequirement> requirements, int? most, int first = 1)
{
    private readonly int[] _failures = new int[requirements.Count];

    /// <summary>The tries in which a requirement was no number, and why it first was.</summary>
    private (int Count, string? Flaw) _undefined;

    private readonly int _last = most ?? first;

    /// <summary>The present one, from 1.</summary>
    public int Number { get; private set; } = first;

    public int Made => AreUsedUp ? Number - 1 : Number;

    public bool AreUsedUp => Number > _last;

    /// <summary>
    /// Tests the requirements that wait for a stage, or with null those that wait for none, in the order written.
    /// </summary>
    /// <param name="stage">Which.</param>
    /// <param name="memory">The run's.</param>
    /// <param name="canTest">Prepares one. If that fails, the run is lost whatever the requirement gives.</param>
    /// <returns>False if one does not hold, or is no number. That ends the try.</returns>
    public bool Pass(string? stage, RunMemory memory, Func<CompiledRequirement, bool>? canTest = null)
    {
        for (var at = 0; at < requirements.Count; at++)
        {
            var requirement = requirements[at];
            var value =
                requirement.Stage?.Name == stage && canTest?.Invoke(requirement) != false ? memory.ValueOf(requirement) : 1;
            if (double.IsNaN(value) && _undefined.Count++ == 0)
            {
                _undefined.Flaw = memory.FindFlaw(requirement.Condition);
            }

            if (value is 0 or double.NaN)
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
        var because = _undefined.Flaw is null ? "" : $" because {_undefined.Flaw}";
        return most is null
            ? $"The requirement {failed[0].First.Text} does not hold{because}, and nothing is drawn that could change that."
            : $"No try met the requirements. Of {Made}, "
                + string.Join(", and ", failed.Select(each => $"{each.Second} failed at {each.First.Text}"))
                + (_undefined.Count == 0 ? "" : $". In {_undefined.Count}, a requirement was no number{because}")
                + ". Loosen them, or raise max_tries.";
    }
}
