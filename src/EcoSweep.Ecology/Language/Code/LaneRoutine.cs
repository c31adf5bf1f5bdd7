using EcoSweep.Ecology.Language.Algebra;

namespace EcoSweep.Ecology.Language.Code;

/// <summary>
/// Computes some outputs for runs side by side. Each tensor has a twin with one more axis, the last, whose members are the runs.
/// What is constant during a run is an input, and is copied from the run's own machine.
/// </summary>
internal sealed class LaneRoutine
{
    /// <summary>Beyond these, a run that is alone in the lanes would be slower than with vectors along its sets.</summary>
    public const double MostEntries = 16, MostWork = 2000;

    private readonly Graph _graph = new();
    private readonly Dictionary<Tensor, Tensor> _twins = [];
    private readonly int _laneSet;

    private LaneRoutine(ModelTensors inputs, List<(Tensor Tensor, Definition Definition)> steps, Tensor[] outputs)
    {
        _laneSet = inputs.LaneSet;
        var inLanes = new Lowering(_graph, inputs, regroups: false);
        steps.ForEach(step => inLanes.Define(TwinOf(step.Tensor), InLanes(step.Definition)));
        Routine = new(inLanes, outputs.Select(TwinOf));
        Inputs = [.. _twins.Keys.Except(steps.Select(step => step.Tensor))];
    }

    public Routine Routine { get; }

    /// <summary>The run's own tensors that it reads.</summary>
    public Tensor[] Inputs { get; }

    /// <returns>Null if a joint draw, a solve, a function of a matrix or a computed subscript has a part in each step.</returns>
    public static LaneRoutine? Of(ModelTensors inputs, Routine[] routines, Tensor[] outputs)
    {
        var steps = routines.SelectMany(routine => routine.Steps).SelectMany(kernel => kernel.Outputs).ToList();
        return steps.TrueForAll(step => step.Definition is { Procedure: null or RowSums or SingleDrawing, Chosen.Items: [] })
            ? new(inputs, steps, outputs)
            : null;
    }

    /// <summary>It has the same place in a machine's table.</summary>
    private Tensor TwinOf(Tensor tensor) => _twins.TryGetValue(tensor, out var twin)
        ? twin
        : _twins[tensor] = new(tensor.Id, [.. tensor.Sets, _laneSet], Dependence.State);

    private Definition InLanes(Definition definition)
    {
        if (definition.Procedure is SingleDrawing drawing)
        {
            return definition with { Procedure = drawing.InLanes(TwinOf) };
        }

        definition = definition.Procedure is RowSums sums ? sums.AsLoops(_graph) : definition;
        var reduced = definition.Reduced?.Index;
        var lane = new LoopIndex(_laneSet, definition.Loops.Indices.Length);
        var loops = Loops.Over(reduced is { } last ? [.. definition.Axes, last, lane] : [.. definition.Axes, lane]);
        var rewrite = _graph.Rewriter((node, _) => node is Node.Read read
            ? _graph.Read(TwinOf(read.Tensor), Rewriting.Rename([.. read.Subscripts, new(lane)], loops.Standardise))
            : null);
        return new(loops.Standard, rewrite(definition.Body))
        {
            Reduced = definition.Reduced is var (index, kind) ? (loops.Standardise(index), kind) : null,
            Guards = new([.. definition.Guards.Items.Select(rewrite).Cast<Node.Read>()]),
            IsCopy = definition.IsCopy,
        };
    }
}
