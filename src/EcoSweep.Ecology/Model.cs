using EcoSweep.Ecology.Inspecting;
using EcoSweep.Ecology.Models.Equations;
using EcoSweep.Ecology.Randomness;
using EcoSweep.Ecology.Simulation.Recording;
using EcoSweep.Numerics.Stepping;

namespace EcoSweep.Ecology;

/// <summary>A model that campaigns can sweep: its parameters, its result columns and how to run it.</summary>
public abstract class Model
{
    internal Model()
    {
    }

    /// <summary>Every built-in model. The first is the default.</summary>
    public static IReadOnlyList<Model> All => ModelCatalogue.All;

    /// <summary>The value of <c>model</c> in a campaign file.</summary>
    public abstract string Name { get; }

    /// <summary>One line on what it is.</summary>
    public abstract string Summary { get; }

    /// <summary>Raised whenever a change alters results, so that old and new ones never mix.</summary>
    public abstract int Revision { get; }

    /// <summary>Its inputs.</summary>
    public abstract IReadOnlyList<Parameter> Parameters { get; }

    /// <summary>What it reports for each run.</summary>
    public abstract IReadOnlyList<Column> Measures { get; }

    /// <summary>What it reports for each surviving species.</summary>
    public virtual IReadOnlyList<Column> SpeciesColumns => [];

    /// <summary>The papers that it comes from.</summary>
    public abstract IReadOnlyList<string> Citations { get; }

    /// <summary>A sentence or two on how results are computed, for a report's methods paragraph.</summary>
    internal abstract string Methods { get; }

    /// <summary>Why results differ from those of earlier revisions, for a user whose runs are computed again.</summary>
    internal virtual string RevisionReason => "its results have changed";

    /// <summary>Those of a model file, without comments and layout; null for a built-in model.</summary>
    internal virtual string? Equations => null;

    /// <summary>What stands for it in a run's identity.</summary>
    internal string Identity => Equations ?? Name;

    internal virtual IReadOnlyList<StateVariable> StateVariables =>
        FindParameter(RecordTimes.Name) is null ? [] : [.. SpeciesColumns.Select(RecordTimes.VariableOf)];

    /// <summary>Compiles a model from the text of a <c>.model</c> file. Equal equations are compiled once in a process.</summary>
    /// <param name="text">The equations.</param>
    /// <param name="name">Its <see cref="Name"/>, and what mistakes call the text.</param>
    /// <exception cref="FormatException">The text has mistakes. The message lists each, with its line and column.</exception>
    public static Model FromEquations(string text, string name = "equations") => new EquationModel(text, name);

    /// <summary>The built-in model of that name.</summary>
    /// <exception cref="ArgumentException">There is none.</exception>
    public static Model Named(string name) => All.FirstOrDefault(model => model.Name == name)
        ?? throw new ArgumentException(
            $"There is no model '{name}'. The models are {string.Join(", ", All.Select(model => model.Name))}.", nameof(name));

    private Dictionary<string, Parameter> ParametersByName => field ??= Parameters.ToDictionary(parameter => parameter.Name);

    internal Parameter? FindParameter(string name) => ParametersByName.GetValueOrDefault(name);

    /// <summary>Whether a declared parameter or a constant has any effect, given the scenario's other values.</summary>
    internal virtual bool Uses(Scenario scenario, string name) => FindParameter(name) is not null;

    /// <summary>
    /// Why a parameter that it uses does nothing here all the same, to follow "since"; or null. Unlike an unused one, it stays in
    /// the run's identity.
    /// </summary>
    internal virtual string? WhyIdle(Scenario scenario, string name) => null;

    /// <summary>Whether leaving a value out would give the same run.</summary>
    internal virtual bool IsDefault(Scenario scenario, string name, Value value) => value == FindParameter(name)?.Default;

    /// <summary>
    /// Whether a parameter is always used, and may be any number in its range whatever the other values are. Scenarios that
    /// differ in such numbers alone need not be made and checked afresh.
    /// </summary>
    internal virtual bool IsFreeNumber(string name) => false;

    /// <summary>Whether replicates start differently. If not, they are copies of one computation.</summary>
    internal virtual bool Draws(Scenario scenario) => true;

    /// <summary>Whether a parameter takes a random value where no table gives one.</summary>
    internal bool IsDrawn(Scenario scenario, string name) =>
        (scenario.Find(name) ?? scenario.Find(FindParameter(name)?.Alternative ?? ""))?.IsRandom()
            ?? FindParameter(name) is { Kind: ParameterKind.PerSpecies, Sets: [] };

    /// <summary>The single numbers that a scenario draws. <see cref="Outcome.Measures"/> has each under its name.</summary>
    internal virtual IReadOnlyList<Column> DrawnColumns(Scenario scenario) => [];

    /// <summary>For a check of its results, where a tighter tolerance does not shorten the steps.</summary>
    internal virtual Scenario WithShorterSteps(Scenario scenario) => scenario;

    /// <summary>What can run, and is probably not meant. The scenario has no mistakes.</summary>
    internal virtual IEnumerable<Problem> Cautions(Scenario scenario) => [];

    /// <summary>Mistakes that involve several parameters. Each value is already known to be valid on its own.</summary>
    internal virtual IEnumerable<Problem> Check(Scenario scenario) => [];

    /// <summary>
    /// Whether every run goes to its end time by design, so that this status does not say that it was still moving.
    /// </summary>
    internal virtual bool IsForced(Scenario scenario) => false;

    /// <summary>For a model with time.</summary>
    internal virtual double EndTime(Scenario scenario) => scenario.Number("end_time");

    /// <summary>The latest time that its clock can show.</summary>
    internal virtual double LatestTime(Scenario scenario) => EndTime(scenario);

    /// <summary>How many numbers <see cref="Outcome.States"/> holds for one time, roughly.</summary>
    internal virtual double StateCount(Scenario scenario) =>
        SpeciesColumns.Count * (FindParameter("species") is null ? 4 : StartingSpecies.CountIn(scenario));

    internal abstract Outcome Run(Scenario scenario, int replicate, CancellationToken cancellation);

    /// <summary>The same outcome, for which it may wait in a lane beside other runs.</summary>
    internal virtual ValueTask<Outcome> RunAsync(
        Scenario scenario, int replicate, LanePool? companions, CancellationToken cancellation) =>
        new(Run(scenario, replicate, cancellation));

    /// <summary>Runs exactly as <see cref="Run"/> does, keeping what happened on the way.</summary>
    internal abstract Inspection Inspect(Scenario scenario, int replicate, CancellationToken cancellation);
}
