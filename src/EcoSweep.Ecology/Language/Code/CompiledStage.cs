using EcoSweep.Ecology.Language.Algebra;
using EcoSweep.Ecology.Language.Checking;

namespace EcoSweep.Ecology.Language.Code;

/// <summary>The routines of a stage, for the one member whose positions the run has written.</summary>
internal sealed class CompiledStage
{
    public CompiledStage(ModelStage source, ModelTensors inputs, ModelNodes nodes, CompiledDraws draws, Lowering lowering)
    {
        Source = source;
        Sets = inputs.SetsOf(source.Source);
        Change = new(source.Change, inputs.StageMembers, nodes, lowering) { Draws = draws.HeldBy(source.Formulas) };
        PlanDraws = draws.HeldBy(source.Plan);
        Plan = new(lowering, source.Plan.Select(formula => nodes.TermOf(formula, Change.Members)));
        var readings = nodes.Readings.All.Where(reading => reading.Stage == source.Source).ToList();
        Readings = new(readings.ConvertAll(each => (source.Name, new Term(each.Formula, each.Axes))), nodes.Statistics, lowering);
        ReadingValues = readings.ConvertAll(each => each.Values);
    }

    public ModelStage Source { get; }

    /// <summary>It runs once for each member of these.</summary>
    public int[] Sets { get; }

    public CompiledChange Change { get; }

    /// <summary>See <see cref="ModelStage.Plan"/>.</summary>
    public Readout Plan { get; }

    /// <summary>Those of its draws that the plan uses. They use no state.</summary>
    public HeldDraw[] PlanDraws { get; }

    /// <summary>What others read of it.</summary>
    public CompiledMeasures Readings { get; }

    /// <summary>Where they read each, for all its members.</summary>
    public IReadOnlyList<Tensor> ReadingValues { get; }

    public IEnumerable<Routine> Routines => [Plan.Routine, Change.Values.Routine, .. Readings.Routines];
}
