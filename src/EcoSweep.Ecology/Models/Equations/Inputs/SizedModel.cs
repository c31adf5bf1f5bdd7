using System.Collections.Concurrent;
using EcoSweep.Ecology.Language.Algebra;
using EcoSweep.Ecology.Language.Code;
using EcoSweep.Ecology.Language.Syntax;

namespace EcoSweep.Ecology.Models.Equations.Inputs;

/// <summary>A model with the sizes of its sets, and all that follows from those alone. Threads share it.</summary>
internal sealed class SizedModel
{
    private readonly ConcurrentDictionary<Routine, SizedRoutine> _routines = [];
    private readonly ConcurrentDictionary<Readout, SizedReadout> _readouts = [];
    private readonly ConcurrentDictionary<Routine, SizedLanes?> _lanes = [], _lanesWithoutRates = [];
    private SizedModel? _finer;

    public SizedModel(CompiledModel model, int[] setSizes, int fineness = 0)
    {
        Model = model;
        Fineness = fineness;
        Sizes = [.. setSizes, AverageRules.NormalSizes[fineness], AverageRules.IntervalSizes[fineness]];
        StateCount = model.States.Sum(state => EntriesOf(state.Form.Value));
        Routine[] routines =
        [
            model.Rates, model.Probing, model.Peaks.Readout.Routine, .. model.Measures.Routines, .. model.Events.Routines,
            .. model.Defaults.Values.Select(each => each.Routine), .. model.Stages.SelectMany(stage => stage.Routines),
            .. model.Requirements.Select(each => each.Condition.Routine), .. model.Draws.HeldInRun.Select(
                each => each.Fresh.Routine),
            .. new[] { model.Stillness, model.NoiseScheme?.Changes }.Select(each => each?.Routine).OfType<Routine>(),
        ];
        Written =
        [
            .. model.Statistics.Select(each => each.Values), .. model.Stages.SelectMany(stage => stage.ReadingValues),
            .. model.Inputs.EventMembers, .. model.Inputs.StageMembers, .. model.TimeFunctions.Held.Select(each => each.AtZero),
            .. model.Draws.HeldInRun.Select(each => each.Values), .. model.Noises.Select(model.Inputs.ValueOf),
            .. model.Noises is [] ? [] : new[] { model.Inputs.StepLength },
        ];
        var inputs =
            model.WholeInputs.Select(model.Inputs.StartOf).Concat(Written).Concat(model.Draws.Keys.Select(each => each.Keys))
                .Concat(model.Inputs.Links.SelectMany(table => table.Tensors));
        InputEntries = inputs.Sum(input => RowOffsets.LengthOf(input.Sets, Sizes)) + KeptEndEntries();
        var hasMainLine = model.Stages.Any(stage => stage.Source.Origin is null);
        StageCount = model.Stages.Sum(stage => MembersOf(stage.Sets)) + (hasMainLine ? 0 : 1);
        Excess = ExcessOf(InputEntries, routines);
        IsSmallEnoughForDense = model.HasSlopes
            && UnknownsOf(model, Sizes) <= ModelLimits.StatesWithDenseJacobian
            && ExcessOf(InputEntries, [model.Linearisation, .. routines]) is null;
        MayBeSparse = model.SparseJacobian is { } sparse
            && ExcessOf(InputEntries, [sparse.Linearisation, sparse.Pattern.Routine, .. routines]) is null;
    }

    public CompiledModel Model { get; }

    /// <summary>Which of the <see cref="AverageRules"/> it uses.</summary>
    public int Fineness { get; }

    /// <summary>Those of the declared sets, of any links, and of the two rules.</summary>
    public int[] Sizes { get; }

    public double StateCount { get; }

    /// <summary>Each member counts, and so does the model as written if that is the main line.</summary>
    public double StageCount { get; }

    /// <summary>The inputs of the code that a run writes as it goes.</summary>
    public Tensor[] Written { get; }

    public double InputEntries { get; }

    /// <summary>Which limit these sizes pass, if any. Nothing below may be used if they do.</summary>
    public string? Excess { get; }

    public bool IsSmallEnoughForDense { get; }

    /// <summary>Whether the parts of a sparse Jacobian are within the limits. A run's own numbers decide the rest.</summary>
    public bool MayBeSparse { get; }

    /// <summary>Whether those parts are few enough even if none of their entries is 0.</summary>
    public bool IsSurelySparse => MayBeSparse
        && SparseLayout.Allows(Model.SparseJacobian!.Parts.Sum(part => EntriesOf(part.Values)), UnknownsOf(Model, Sizes));

    /// <summary>That of the last run which needed one. Most runs of a campaign have the same.</summary>
    public SparseLayout? LastLayout { get; set; }

    /// <summary>The same with the next rule for averages; null if there is none, or it passes a limit.</summary>
    public SizedModel? Finer =>
        Fineness + 1 < AverageRules.Count && (_finer ??= new(Model, Sizes[..^2], Fineness + 1)) is { Excess: null }
            ? _finer
            : null;

    public (Reach Reach, int Position)[] Overreaches =>
        field ??= [.. new ReachCheck(Model.Inputs, Sizes).Overreaches(Model.NodesWithReaches)];

    public StateSlots Slots => field ??= new(Model, Sizes);

    /// <summary>For each part of the Jacobian: its values, its rows and its columns.</summary>
    public RowOffsets[] JacobianOffsets => field ??= [.. Model.JacobianParts.Select(part => part.OffsetsFor(Sizes))];

    public SizedReadout this[Readout readout] => _readouts.GetOrAdd(readout, static (each, sized) => new(each, sized), this);

    public SizedRoutine this[Routine routine] => _routines.GetOrAdd(routine, static (each, sizes) => new(each, sizes), Sizes);

    /// <summary>The entries of the states that have a rate.</summary>
    public static double UnknownsOf(CompiledModel model, int[] sizes) =>
        model.States.Where(state => state.Form.HasRate).Sum(state => RowOffsets.CountOf(state.Form.Value.Sets, sizes));

    /// <summary>For the rates, and perhaps some formulas to integrate; null if its runs cannot go side by side.</summary>
    public SizedLanes? InLanes(Readout? integrands) => _lanes.GetOrAdd(
        integrands?.Routine ?? Model.Rates,
        static (_, wanted) => SizedLanes.Of(wanted.Sized, wanted.Integrands, withRates: true),
        (Sized: this, Integrands: integrands));

    /// <summary>The same without the rates.</summary>
    public SizedLanes? InLanesAlone(Readout formulas) => _lanesWithoutRates.GetOrAdd(
        formulas.Routine,
        static (_, wanted) => SizedLanes.Of(wanted.Sized, wanted.Formulas, withRates: false),
        (Sized: this, Formulas: formulas));

    /// <summary>Whether a routine that the limits have not counted is within them by itself, and has its inputs.</summary>
    public bool Allows(Routine routine) =>
        ExcessOf(inputEntries: 0, [routine]) is null && !Array.Exists(Model.UnreadNetworks, routine.Reads);

    public double EntriesOf(Tensor tensor) => MembersOf(tensor.Sets);

    /// <summary>The combinations of some sets' members.</summary>
    public double MembersOf(int[] sets) => RowOffsets.CountOf(sets, Sizes);

    /// <summary>The end of every member is kept of a stage from whose members others start.</summary>
    private double KeptEndEntries()
    {
        const int NumbersForState = 16;
        var origins = Model.Model.Names.Stages.Where(stage => stage.OriginPositions is not []).Select(each => each.Origin!.Name);
        var kept = Model.Stages.Where(stage => origins.Contains(stage.Source.Name)).Sum(stage => MembersOf(stage.Sets));
        return kept * StateCount * NumbersForState;
    }

    private string? ExcessOf(double inputEntries, Routine[] routines)
    {
        var sized = Array.ConvertAll(routines, routine => this[routine]);
        var entries = inputEntries + sized.Sum(routine => routine.Entries) + sized.Max(routine => routine.WorkspaceEntries);
        var work = sized.Max(routine => routine.Work + routine.SetupWork);
        if (StateCount > ModelLimits.States)
        {
            return Passing(StateCount, "states", ModelLimits.States);
        }

        if (StageCount > ModelLimits.Stages)
        {
            return Passing(StageCount, "stages", ModelLimits.Stages);
        }

        return entries > ModelLimits.ArrayEntries
            ? Passing(entries, "array entries", ModelLimits.ArrayEntries)
            : work > ModelLimits.Work ? Passing(work, "operations in one evaluation", ModelLimits.Work) : null;

        static string Passing(double amount, string what, double limit) =>
            FormattableString.Invariant($"{amount:N0} {what}, and the limit is {limit:N0}");
    }
}
