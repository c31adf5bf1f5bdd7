using System.Collections.Immutable;
using EcoSweep.Ecology.Inspecting;

namespace EcoSweep.Ecology;

/// <summary>A model with its inputs: everything that decides a result except the replicate. Immutable and thread-safe.</summary>
/// <param name="Model">The model to run.</param>
public sealed record Scenario(Model Model)
{
    /// <summary>The parameters that were set. The others take their defaults.</summary>
    public ImmutableSortedDictionary<string, Value> Values { get; internal init; } =
        ImmutableSortedDictionary.Create<string, Value>(StringComparer.Ordinal);

    /// <summary>Numbers that formulas may name.</summary>
    public ImmutableSortedDictionary<string, double> Constants { get; internal init; } =
        ImmutableSortedDictionary.Create<string, double>(StringComparer.Ordinal);

    /// <summary>A given starting community, in place of a drawn one.</summary>
    public SpeciesTable? Species { get; init; }

    /// <summary>With the replicate and a quantity's name, this decides every random draw.</summary>
    public long Seed { get; init; } = 1;

    /// <summary>Joins the key of every random stream. Scenarios with the same one, such as 0, are paired.</summary>
    internal ulong StreamKey { get; init; }

    /// <summary>A copy with one parameter set.</summary>
    public Scenario With(string parameter, Value value) => this with { Values = Values.SetItem(parameter, value) };

    /// <summary>A copy with one more name for formulas.</summary>
    public Scenario WithConstant(string name, double amount) => this with { Constants = Constants.SetItem(name, amount) };

    /// <summary>Every reason why it cannot run; empty when it can.</summary>
    public IReadOnlyList<Problem> Check() => ScenarioCheck.Problems(this);

    /// <summary>Runs one replicate. The same scenario and replicate always give the same outcome.</summary>
    /// <exception cref="InvalidOperationException"><see cref="Check"/> finds a problem.</exception>
    /// <exception cref="OperationCanceledException">The run was cancelled.</exception>
    public Outcome Run(int replicate = 1, CancellationToken cancellation = default) =>
        Check() is { Count: > 0 } problems
            ? throw new InvalidOperationException(string.Join(Environment.NewLine, problems.Select(problem => problem.Message)))
            : Model.Run(Canonical(), replicate, cancellation);

    internal Inspection Inspect(int replicate, CancellationToken cancellation) =>
        Model.Inspect(Canonical(), replicate, cancellation);

    /// <summary>
    /// Whether a parameter or constant has any effect here: <c>kappa</c> has none without a higher-order kernel.
    /// </summary>
    internal bool Uses(string name) => Model.Uses(this, name);

    /// <summary>The same scenario without defaults and unused inputs, so that equal runs are spelled equally.</summary>
    internal Scenario Canonical() =>
        this with
        {
            Values = Values.RemoveRange(
                Values
                    .Where(pair => !Uses(pair.Key) || Model.IsDefault(this, pair.Key, pair.Value))
                    .Select(pair => pair.Key)),
            Constants = Constants.RemoveRange(Constants.Keys.Where(name => !Uses(name))),
        };

    /// <summary>Unlike <see cref="With"/>, it tells 0 from -0, as a run's identity does.</summary>
    internal Scenario WithNumber(string parameter, double amount) =>
        this with { Values = (amount == 0 ? Values.Remove(parameter) : Values).SetItem(parameter, amount) };

    /// <summary>The value set, or else the declared default.</summary>
    internal Value? Find(string name) => Values.TryGetValue(name, out var value) ? value : Model.FindParameter(name)?.Default;

    internal double Number(string name) => Require<Value.Number>(name).Amount;

    internal string Choice(string name) => Require<Value.Choice>(name).Name;

    /// <summary>Whether a choice is set to one of these names.</summary>
    internal bool Names(string parameter, params ReadOnlySpan<string> choices) =>
        Find(parameter) is Value.Choice choice && choices.Contains(choice.Name);

    internal bool Flag(string name) => Require<Value.Flag>(name).IsSet;

    private T Require<T>(string name)
        where T : Value =>
        Find(name) as T ?? throw new InvalidOperationException($"{Model.Name} has no {typeof(T).Name} '{name}'.");
}
