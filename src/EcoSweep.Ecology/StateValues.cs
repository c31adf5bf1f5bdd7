namespace EcoSweep.Ecology;

/// <summary>One variable of a model, for all its members, at one time.</summary>
public sealed record StateValues
{
    internal StateValues(
        string variable, IReadOnlyList<string> sets, IReadOnlyList<IReadOnlyList<string>> members, IReadOnlyList<double> values)
    {
        Variable = variable;
        Sets = sets;
        Members = members;
        Values = values;
    }

    /// <summary>The model time.</summary>
    public double Time { get; internal init; }

    /// <summary>The stage whose clock shows that time; null outside the stages.</summary>
    public StageOutcome? Stage { get; internal init; }

    /// <summary>The name of a state, of a measure or of some peaks.</summary>
    public string Variable { get; }

    /// <summary>The set of each of its indices.</summary>
    public IReadOnlyList<string> Sets { get; }

    /// <summary>For each of its indices, the names of the members.</summary>
    public IReadOnlyList<IReadOnlyList<string>> Members { get; }

    /// <summary>Its numbers, with the last index changing fastest. NaN is no value.</summary>
    public IReadOnlyList<double> Values { get; internal init; }
}

/// <summary>A variable that a model's <see cref="Outcome.States"/> may hold, with the set of each of its indices.</summary>
internal sealed record StateVariable(string Name, string Label, IReadOnlyList<string> Sets)
{
    /// <summary>A journal says so only from format 5 on.</summary>
    public bool IsMeasure { get; init; }

    /// <summary>See <see cref="Column.IsYesOrNo"/>. A journal says so only from format 6 on.</summary>
    public bool IsYesOrNo { get; init; }
}
