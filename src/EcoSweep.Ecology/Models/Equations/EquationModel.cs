using EcoSweep.Ecology.Inspecting;
using EcoSweep.Ecology.Language.Algebra;
using EcoSweep.Ecology.Language.Checking;
using EcoSweep.Ecology.Language.Syntax;
using EcoSweep.Ecology.Models.Equations.Inputs;
using EcoSweep.Ecology.Models.Equations.Results;
using EcoSweep.Ecology.Models.Equations.Running;
using EcoSweep.Ecology.Randomness;
using EcoSweep.Ecology.Simulation.Loop;
using EcoSweep.Ecology.Simulation.Recording;
using EcoSweep.Numerics.Stepping;
using EcoSweep.Numerics.Vectors;

namespace EcoSweep.Ecology.Models.Equations;

/// <summary>A model that a user has written as equations.</summary>
internal sealed class EquationModel : Model
{
    /// <summary>
    /// One for all such models. It is raised whenever a change to the compiler or the solver alters their results.
    /// </summary>
    public const int LanguageRevision = 2;

    /// <summary>A power of 2, so that a check by <c>verify</c> has the same path of noise.</summary>
    private const int NoiseStepsInCheck = 8;

    private readonly CheckedModel _checked;
    private readonly SharedModel _shared;
    private readonly HashSet<string> _unused, _freeNumbers;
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

        SingleInputs =
            [.. _checked.Names.All.Where(each => each is { IsInput: true, Indices: [] } && !_unused.Contains(each.Name))];
        _freeNumbers = [.. SingleInputs.Select(input => input.Name)];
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

    internal override string Methods => MethodsText.Of(_shared.Compiled);

    /// <summary>The parameters and starts without indices that have a part in its runs.</summary>
    public Statement[] SingleInputs { get; }

    private ModelStage? LastOnMainLine => _checked.Names.Stages.LastOrDefault(stage => stage.Origin is null);

    private bool UsesEndTime => LastOnMainLine is null || _checked.Names.Stages.Any(stage => stage.Duration is null);

    private DefaultUses DefaultUses => field ??= new(_checked);

    internal override bool Uses(Scenario scenario, string name) => base.Uses(scenario, name) && !_unused.Contains(name);

    internal override bool IsFreeNumber(string name) => _freeNumbers.Contains(name);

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

        if (!_checked.Names.HasState && _checked.Names.Find(name) is null
            && name is "end_time" or "max_steps" or RecordTimes.Name)
        {
            return $"{Name} has no state";
        }

        if (name == FurtherSettings.ForcingPeriod.Name && _shared.Compiled.Has(FurtherSettings.ForcingPeriod))
        {
            return UsesEndTime && scenario.Find("end_time") is null ? null : "a run that has an end time goes on to it";
        }

        var replaced = DefaultUses.Replaced(name, input => InputsOf(scenario).IsGiven(CompiledInput(input)));
        return replaced is null
            ? null
            : $"it only enters the default of {string.Join(" and ", replaced.Select(input => input.Name))}, which is not needed";
    }

    internal override bool Draws(Scenario scenario) =>
        _shared.Compiled.IsNoisy || _shared.Compiled.Draws.AreAnyInRun
        || scenario.Values.Any(
            given => given.Value.IsRandom() && Uses(scenario, given.Key) && WhyIdle(scenario, given.Key) is null)
        || _shared.Compiled.UsedInputs.Any(input => input.Draw is not null && !InputsOf(scenario).IsGiven(input));

    internal override IEnumerable<Problem> Cautions(Scenario scenario)
    {
        var members = new Membership(_shared.Compiled, scenario);
        var starts = new GivenStarts(_shared.Compiled, scenario, members);
        return starts.BelowFloor()
            .Concat(new AbsentMembers(_shared.Compiled, scenario, members).Cautions())
            .Concat(new RecordedVariables(_shared.For(members), scenario).Cautions())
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
        var members = new Membership(_shared.Compiled, scenario);
        return members.Sizes.Contains(0) ? 0 : new RecordedVariables(_shared.For(members), scenario).StateCount;
    }

    internal override IEnumerable<Problem> Check(Scenario scenario)
    {
        var members = new Membership(_shared.Compiled, scenario);
        var problems = new InputCheck(_shared.Compiled, scenario, members).Problems();
        var sized = members.Sizes.Contains(0) ? null : _shared.For(members);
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

        // A period that repeats is tested with a dense matrix.
        var isTooLarge = sized is { Excess: null, IsSmallEnoughForDense: false }
            && (!sized.IsSurelySparse || EquationRun.IsForced(_shared.Compiled, scenario));
        return new TimeCheck(_shared.Compiled, scenario).Problem(UsesEndTime, isTooLarge) is { } late
            ? [.. problems, late]
            : problems;
    }

    internal override IReadOnlyList<Column> DrawnColumns(Scenario scenario) =>
        Array.ConvertAll(Array.FindAll(SingleInputs, input => IsDrawn(scenario, input)), ModelDescription.ColumnOf);

    /// <summary>Noise is followed along the same path, in shorter steps.</summary>
    internal override Scenario WithShorterSteps(Scenario scenario) => _shared.Compiled.Has(FurtherSettings.TimeStep)
        ? scenario.With(FurtherSettings.TimeStep.Name, scenario.Number(FurtherSettings.TimeStep.Name) / NoiseStepsInCheck)
        : scenario;

    internal override Outcome Run(Scenario scenario, int replicate, CancellationToken cancellation) =>
        RunAsync(scenario, replicate, companions: null, cancellation).Completed();

    internal override ValueTask<Outcome> RunAsync(
        Scenario scenario, int replicate, LanePool? companions, CancellationToken cancellation) =>
        AttemptsAt(scenario, replicate, companions).FinishAsync(isInspected: false, cancellation);

    internal override Inspection Inspect(Scenario scenario, int replicate, CancellationToken cancellation)
    {
        var attempts = AttemptsAt(scenario, replicate, companions: null);
        var outcome = attempts.FinishAsync(isInspected: true, cancellation).Completed();
        return attempts.Inspector?.Conclude(outcome) ?? new(outcome, new([], []), []);
    }

    private RunAttempts AttemptsAt(Scenario scenario, int replicate, LanePool? companions)
    {
        var (compiled, members) = (_shared.Compiled, new Membership(_shared.Compiled, scenario));
        var onlyTry = (int?)compiled.ValueOf(FurtherSettings.OnlyTry, scenario);
        var canRetry = onlyTry is null && compiled.Requirements.Count > 0 && Draws(scenario);
        var most = canRetry ? (int?)compiled.ValueOf(FurtherSettings.MaxTries, scenario) : null;
        var sized = _shared.For(members);
        var tries = new Tries(sized.Model.Requirements, most, first: onlyTry ?? 1);
        return new(scenario, replicate, members, sized, tries)
        {
            TriesColumn = _description.TriesColumn,
            DrawnColumns = DrawnColumns(scenario),
            Companions = companions,
        };
    }

    private static bool IsDrawn(Scenario scenario, Statement input) =>
        scenario.Values.GetValueOrDefault(input.Name)?.IsRandom() ?? input.Draw is not null;

    /// <summary>That of the first replicate, where formulas give the starts. NaN if that would take long.</summary>
    private double ComputedLargestStart(Scenario scenario, Membership members)
    {
        const double MostEntries = 10_000;
        var sized = _shared.For(members);
        if (sized.InputEntries > MostEntries)
        {
            return double.NaN;
        }

        using var workspace = new Workspace();
        var layout = sized.Slots.Layout;
        var memory = new RunMemory(workspace, sized, members, new GivenValues(scenario, 1, members));
        new InputFiller(memory).Fill(new([], most: null), CancellationToken.None);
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
}
