using System.Collections.ObjectModel;

namespace EcoSweep.Ecology;

/// <summary>The result of one run.</summary>
public sealed record Outcome
{
    internal Outcome(RunStatus status) => Status = status;

    /// <summary>How the run ended.</summary>
    public RunStatus Status { get; }

    /// <summary>The model time at which it ended; NaN for a model without time.</summary>
    public double Time { get; internal init; } = double.NaN;

    /// <summary>The integration steps it took.</summary>
    public long Steps { get; internal init; }

    /// <summary>Why it failed, what was still moving, or a caution about the result; otherwise empty.</summary>
    public string Message { get; internal init; } = "";

    /// <summary>
    /// Values of <see cref="Model.Measures"/> by name, and of the single numbers that a model file has drawn. One that is
    /// undefined is absent or NaN.
    /// </summary>
    public IReadOnlyDictionary<string, double> Measures { get; internal init; } = ReadOnlyDictionary<string, double>.Empty;

    /// <summary>The species left at the end, in their starting order.</summary>
    public IReadOnlyList<Survivor> Survivors { get; internal init; } = [];

    /// <summary>
    /// The state at each of <c>record_times</c> and at the end, in order of time. A built-in model gives it only if that is set.
    /// A model with stages gives it for each of those in turn.
    /// </summary>
    public IReadOnlyList<StateValues> States { get; internal init; } = [];

    /// <summary>The end of each stage of a model file, in the order written.</summary>
    public IReadOnlyList<StageOutcome> Stages { get; internal init; } = [];

    /// <summary>The local maxima that a model file asks for with <c>peaks</c>. Each has one member and one value.</summary>
    public IReadOnlyList<StateValues> Peaks { get; internal init; } = [];

    /// <summary>Measures at the recorded times, for figures alone.</summary>
    internal IReadOnlyList<StateValues> Courses { get; init; } = [];

    /// <summary>The name of a drawn number in <see cref="Measures"/>, which may have a measure of that name.</summary>
    internal static string KeyOfDrawn(string name, IEnumerable<string> measures) =>
        measures.Contains(name) ? KeyOfDrawn($"drawn_{name}", measures) : name;

    /// <summary>A copy with one more sentence in its message, unless that is null.</summary>
    internal Outcome WithRemark(string? remark) => remark is null ? this : this with { Message = $"{Message} {remark}".Trim() };
}

/// <summary>A species left at the end of a run.</summary>
public sealed record Survivor
{
    internal Survivor(string name, IReadOnlyDictionary<string, double> values) => (Name, Values) = (name, values);

    /// <summary>Its name in the species table, or else its number, from 1.</summary>
    public string Name { get; }

    /// <summary>Values of <see cref="Model.SpeciesColumns"/> by name. One that is undefined is absent or NaN.</summary>
    public IReadOnlyDictionary<string, double> Values { get; }

    internal static Survivor From(string name, IReadOnlyList<Column> columns, double[] values) =>
        new(name, columns.Index().ToDictionary(column => column.Item.Name, column => values[column.Index]));
}
