using EcoSweep.Ecology.Inspecting;
using EcoSweep.Ecology.Language.Algebra;
using EcoSweep.Ecology.Language.Checking;
using EcoSweep.Ecology.Language.Syntax;
using EcoSweep.Ecology.Models.Equations.Inputs;
using EcoSweep.Ecology.Models.Equations.Results;
using EcoSweep.Ecology.Models.Equations.Running;
using EcoSweep.Ecology.Randomness;
using EcoSweep.Ecology.Simulation.Loop;
using EcoSweep.Numerics.Vectors;

namespace EcoSweep.Ecology.Models.Equations;

/// <summary>A model that a user has written as equations.</summary>
internal sealed class EquationModel : Model
{
    /// <summary>
    /// One for all such models. It is raised whenever a change to the compiler or the solver alters their results.
    /// </summary>
    public const int LanguageRevision = 2;

    private readonly CheckedModel _checked;
    private readonly SharedModel _shared;
    private readonly HashSet<string> _unused;
    private readonly ModelDescription _description;

    /// <exception cref="ModelMistakesException">The text has mistakes.</exception>
    public EquationModel(string text, string name)
    {
        Name = name;
        Text = text;
        _checked = SharedModel.Check(text, name);
        _shared = SharedModel.Of(_checked, name);
        Equations = _checked.Source.Compact;
        var compiled = _shared.Compiled;
        var description = _description = new ModelDescription(_checked.Names, compiled);
        Parameters = description.Parameters();
        Measures = description.Measures();
        SpeciesColumns = description.SpeciesColumns();
        StateVariables = description.StateVariables();
        _unused = [.. compiled.Model.Inputs.Except(compiled.UsedInputs).Select(parameter => parameter.Name)];
        if (compiled.Measures.All is [] && compiled.Peaks.All is [] && compiled.Stages.All(stage => stage.Readings.All is []))
        {
            _unused.Add(EquationRun.AverageFrom);
        }
    }

    public override string Name { get; }

    /// <summary>As it was written.</summary>
    public string Text { get; }

    public override string Summary => _checked.Source.Summary is { Length: > 0 } summary ? summary : "A model from its equations";

    public override int Revision => LanguageRevision;

    public override IReadOnlyList<Parameter> Parameters { get; }

    public override IReadOnlyList<Column> Measures { get; }

    public override IReadOnlyList<Column> SpeciesColumns { get; }

    public override IReadOnlyList<string> Citations => [];

    internal override string Equations { get; }

    internal override string RevisionReason => RevisionReasons.UnitFreeEndings;

    internal override IReadOnlyList<StateVariable> StateVariables { get; }

    public List<StageDescription> Stages => _description.Stages();

    public List<StateVariable> Peaks => _description.Variables(statement => statement.Kind == StatementKind.Peaks);

    /// <summary>The measures without indices that can be recorded over time.</summary>
    public List<StateVariable> Courses => _description.Variables(statement =>
        statement.Indices is [] && _shared.Compiled.Recordable.Any(each => each.All[0].Name == statement.Name));

    /// <summary>All that <c>record_variables</c> can name.</summary>
    public List<StateVariable> Recordable =>
        _description.Variables(statement => statement.IsState || statement.Kind == StatementKind.Measure);

    internal override string Methods =>
        "The equations were integrated with two fifth-order methods: Dormand-Prince and, where the system was stiff, the "
        + "Rosenbrock method Rodas5P with Jacobians from symbolic differentiation. "
        + (_checked.Names.Events is [] ? "" : "A step ended at each event, and the solver started afresh after it. ")
        + (_checked.Names.Stages is [] ? "" : "Each stage was solved as a run of its own, from the end of an earlier one. ")
        + (_shared.Compiled.NeverSettles
            ? "Each run went to its end time, with a step ending at every switch in time."
            : "A run ended at an equilibrium once Newton's method found a linearly stable one beside the trajectory that no rare "
                + "population could invade, or on a cycle once shooting found a periodic orbit with no Floquet multiplier "
                + "outside the unit circle; cycles are reported as averages over one period.");

    private ModelStage? LastOnMainLine => _checked.Names.Stages.LastOrDefault(stage => stage.Origin is null);

    private bool UsesEndTime => LastOnMainLine is null || _checked.Names.Stages.Any(stage => stage.Duration is null);

    private DefaultUses DefaultUses => field ??= new(_checked);

    internal override bool Uses(Scenario scenario, string name) => base.Uses(scenario, name) && !_unused.Contains(name);

    internal override string? WhyIdle(Scenario scenario, string name)
    {
        if (name is "floor" or "survival_threshold")
        {
            return _checked.Names.OfKind(StatementKind.Density).Any() ? null : $"{Name} has no density";
        }

        if (name == "end_time" && !UsesEndTime)
        {
            return "every stage has a length of its own";
        }

        var replaced = DefaultUses.Replaced(name, input => InputsOf(scenario).IsGiven(CompiledInput(input)));
        return replaced is null
            ? null
            : $"it only enters the default of {string.Join(" and ", replaced.Select(input => input.Name))}, which is not needed";
    }

    internal override bool Draws(Scenario scenario) =>
        scenario.Values.Any(given => given.Value.IsRandom() && Uses(scenario, given.Key) && WhyIdle(scenario, given.Key) is null);

    internal override IEnumerable<Problem> Cautions(Scenario scenario)
    {
        var members = new Membership(_shared.Compiled, scenario);
        var starts = new GivenStarts(_shared.Compiled, scenario, members);
        return starts.BelowFloor()
            .Concat(new AbsentMembers(_shared.Compiled, scenario, members).Cautions())
            .Concat(new RecordedVariables(_shared.WithSizes(members.Sizes), scenario).Cautions())
            .Concat(ThresholdNote.For(scenario, starts.Largest() ?? ComputedLargestStart(scenario, members)));
    }

    internal override bool IsForced(Scenario scenario) =>
        LastOnMainLine?.Duration is not null || EquationRun.IsForced(_shared.Compiled, scenario);

    internal override double LatestTime(Scenario scenario) =>
        _checked.Names.Stages.Any(stage => stage.Duration is not null) ? SolverSettings.LatestEndTime : EndTime(scenario);

    internal override double EndTime(Scenario scenario) =>
        (scenario.Find("end_time") as Value.Number)?.Amount ?? ModelDescription.DefaultEndTime;

    internal override double StateCount(Scenario scenario)
    {
        var sizes = new Membership(_shared.Compiled, scenario).Sizes;
        return sizes.Contains(0) ? 0 : new RecordedVariables(_shared.WithSizes(sizes), scenario).StateCount;
    }

    internal override IEnumerable<Problem> Check(Scenario scenario)
    {
        var members = new Membership(_shared.Compiled, scenario);
        var problems = new InputCheck(_shared.Compiled, scenario, members).Problems();
        var sized = members.Sizes.Contains(0) ? null : _shared.WithSizes(members.Sizes);
        if (sized?.Excess is { } excess)
        {
            var largest = _shared.Compiled.Inputs.SetNames.Zip(members.Sizes).DefaultIfEmpty().MaxBy(set => set.Second).First;
            problems.Add(new(largest ?? "model", $"With these sets, {Name} has {excess}. Use fewer members."));
        }
        else if (sized is not null)
        {
            problems.AddRange(new RecordedVariables(sized, scenario).Problems());
            problems.AddRange(sized.Overreaches.Select(found => Explain(found.Reach, found.Position, members)));
        }

        return CheckTimes(scenario, isTooLarge: sized is { Excess: null, HasJacobian: false }) is { } late
            ? [.. problems, late]
            : problems;
    }

    internal override Outcome Run(Scenario scenario, int replicate, CancellationToken cancellation) =>
        WithFineEnoughAverages(scenario, replicate, failure => failure, (_, run) => run.Finish(), cancellation);

    internal override Inspection Inspect(Scenario scenario, int replicate, CancellationToken cancellation) =>
        WithFineEnoughAverages(scenario, replicate, failure => new Inspection(failure, new([], []), []), Inspect, cancellation);

    private static Inspection? Inspect(Workspace workspace, EquationRun run)
    {
        run.Inspector = new(workspace, run.Dynamics);
        return run.Finish() is { } outcome ? run.Inspector.Conclude(outcome) : null;
    }

    /// <summary>Makes a run with ever finer rules, until it gives a result.</summary>
    private T WithFineEnoughAverages<T>(
        Scenario scenario,
        int replicate,
        Func<Outcome, T> fail,
        Func<Workspace, EquationRun, T?> finish,
        CancellationToken cancellation)
        where T : class
    {
        var members = new Membership(_shared.Compiled, scenario);
        for (var sized = _shared.WithSizes(members.Sizes); ; sized = sized.Finer!)
        {
            using var workspace = new Workspace();
            var memory = new RunMemory(workspace, sized, members, new GivenValues(scenario, replicate, members));
            if (memory.Fault is { } fault)
            {
                return fail(new(RunStatus.Failed) { Time = 0, Message = fault });
            }

            if (finish(workspace, new EquationRun(workspace, scenario, memory, cancellation)) is { } result)
            {
                return result;
            }
        }
    }

    /// <summary>That of the first replicate, where formulas give the starts. NaN if that would take long.</summary>
    private double ComputedLargestStart(Scenario scenario, Membership members)
    {
        const double MostEntries = 10_000;
        var sized = _shared.WithSizes(members.Sizes);
        if (sized.InputEntries > MostEntries)
        {
            return double.NaN;
        }

        using var workspace = new Workspace();
        var layout = sized.Slots.Layout;
        var memory = new RunMemory(workspace, sized, members, new GivenValues(scenario, 1, members));
        var values = memory.StartValues(layout.SlotCount);
        return layout.Populations.Max(population => layout.TotalOf(population, values));
    }

    private InputCheck InputsOf(Scenario scenario) => new(_shared.Compiled, scenario, new Membership(_shared.Compiled, scenario));

    /// <summary>The compiled model may come from another text with the same equations.</summary>
    private Statement CompiledInput(Statement input) => _shared.Compiled.Model.Names.Find(input.Name)!;

    private Problem Explain(Reach reach, int position, Membership members)
    {
        // The compiled model may come from another text with the same equations, so the place is found again in this one.
        var set = _shared.Compiled.Inputs.SetNames[reach.Set];
        var place = _checked.Source.PlaceOf(reach.Place, _shared.Compiled.Model.Source);
        return new(
            set,
            $"{Name}:{place.Line}:{place.Column}: {reach.Name} is asked for member {position} of {set}, which has "
                + $"{members.Sizes[reach.Set]}. Prevent that with an if on the index, or give the set more members.");
    }

    private Problem? CheckTimes(Scenario scenario, bool isTooLarge)
    {
        var averageFrom = (scenario.Find(EquationRun.AverageFrom) as Value.Number)?.Amount;
        if (!UsesEndTime)
        {
            return null;
        }

        if (scenario.Find("end_time") is not null)
        {
            return averageFrom >= EndTime(scenario)
                ? new(EquationRun.AverageFrom, $"{EquationRun.AverageFrom} must be before end_time.")
                : null;
        }

        var reason = (_shared.Compiled.UsesTime, isTooLarge, averageFrom) switch
        {
            (true, _, _) => $"The rates of {Name} use t, so it never settles",
            _ when _shared.Compiled.Events.NeverSettles => $"An event of {Name} repeats or waits on t, so it never settles",
            _ when _shared.Compiled.StatisticsUseTime => $"A statistic of {Name} uses t, so the run goes on to its end",
            (_, true, _) => $"With these sets, {Name} is too large to be tested for an equilibrium",
            (_, _, not null) => $"{EquationRun.AverageFrom} averages up to the end",
            _ => null,
        };
        var alternative = LastOnMainLine is null ? "" : ", or give each stage a length with for";
        return reason is null ? null : new("end_time", $"{reason}. Set end_time{alternative}.");
    }
}
