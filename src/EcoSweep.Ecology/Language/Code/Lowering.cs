using EcoSweep.Ecology.Formulas;
using EcoSweep.Ecology.Language.Algebra;

namespace EcoSweep.Ecology.Language.Code;

/// <summary>
/// Cuts nodes into definitions of tensors. A part gets a tensor of its own if it is a reduction, is constant during a run, or has
/// fewer indices than the loops around it. That tensor is laid out as those loops read it. Vectors never run along a reduction,
/// so every sum is added up in the order of its members, at any vector width.
/// </summary>
/// <param name="graph">The model's.</param>
/// <param name="inputs">Its inputs.</param>
/// <param name="regroups">Whether products may be reordered. Where numbers are counts, floor(N / 49) needs every bit.</param>
internal sealed class Lowering(Graph graph, ModelTensors inputs, bool regroups)
{
    private const int MostGuards = 4;

    /// <summary>Below this cost, a term takes less time than testing a vector for zeros.</summary>
    private const int CostWorthTesting = 8;

    private readonly Dictionary<Definition, Tensor> _tensors = [];
    private readonly Dictionary<Tensor, Definition> _definitions = [];
    private readonly Dictionary<(Node, Loops, bool, bool), Node> _lowered = [];
    private readonly Dictionary<Node, Node[]> _sparseFactors = [];
    private readonly Dictionary<Tensor, Tensor> _rowSums = [];
    private readonly Regrouping _regrouping = new(graph);
    private readonly Dictionary<Sequence<int>, Tensor> _offsets = [];

    public LinkSums Links { get; } = new(graph, inputs);

    private MatrixLowering Matrices => field ??= new(graph, this);

    /// <summary>Null for an input.</summary>
    public Definition? DefinitionOf(Tensor tensor) => _definitions.GetValueOrDefault(tensor);

    public IEnumerable<Procedure> Procedures => _definitions.Values.Select(each => each.Procedure).OfType<Procedure>();

    /// <summary>Whether anything that has been defined so far reads a tensor.</summary>
    public bool IsRead(Tensor tensor) => _definitions.Values.Any(definition => definition.Sources.Contains(tensor));

    /// <summary>
    /// False for a part of an average, which also runs over the points of a rule, or of a search for an unknown.
    /// </summary>
    public bool CanBeOutput(Node node) =>
        !node.Free.Any(index => inputs.IsRule(index.Set)) && !node.Dependence.HasFlag(Dependence.Unknown);

    /// <summary>A tensor that no other shares, with a node's values and these axes.</summary>
    public Tensor Output(Node node, LoopIndex[] axes)
    {
        var body = regroups ? _regrouping.Of(Links.Of(node)) : Links.Of(node);
        var tensor = graph.NewTensor([.. axes.Select(axis => axis.Set)], Dependence.State);
        _definitions[tensor] = Define(body, Loops.Over(axes), isFixed: false, mayBeGuarded: true);
        return tensor;
    }

    /// <summary>The same for a procedure to read. It is computed once if it is constant during a run.</summary>
    public Tensor Argument(Term term)
    {
        var tensor = graph.NewTensor([.. term.Axes.Select(axis => axis.Set)], term.Node.Dependence);
        _definitions[tensor] = Define(Links.Of(term.Node), Loops.Over(term.Axes), term.Node.IsFixed, mayBeGuarded: true);
        return tensor;
    }

    public void Define(Tensor tensor, Definition definition) => _definitions[tensor] = definition;

    public void Define(Tensor tensor, Procedure procedure) =>
        Define(tensor, new Definition(Loops.Over([]), graph.Zero) { Procedure = procedure });

    private Definition Define(Node body, Loops loops, bool isFixed, bool mayBeGuarded)
    {
        var standardise = Standardiser(loops);
        var lowered = Lower(body, loops, isFixed, isWhole: true);
        var guards = mayBeGuarded && !isFixed ? Guards(body, lowered, loops) : [];
        return new(loops.Standard, standardise(lowered)) { Guards = new([.. guards.Select(standardise).Cast<Node.Read>()]) };
    }

    private Node Lower(Node node, Loops loops, bool isFixed, bool isWhole = false)
    {
        graph.CountStep();
        if (!_lowered.TryGetValue((node, loops, isFixed, isWhole), out var lowered))
        {
            var isInPlace = node.IsFixed == isFixed
                && node.Free.Length == loops.Indices.Length
                && (loops.EndsInVector || node.Free.Length == 0);
            _lowered[(node, loops, isFixed, isWhole)] = lowered = node switch
            {
                Node.Constant => node,
                Node.Solved or Node.OfMatrix => Lower(Matrices.ReadOf(node), loops, isFixed),
                Node.Read read when CanBeRead(read, loops) => node,
                Node.Apply when isInPlace && (isWhole || !IsWorthSharing(node)) =>
                    graph.With(node, Array.ConvertAll(node.Operands, operand => Lower(operand, loops, isFixed))),
                _ => Hoist(node, loops),
            };
        }

        return lowered;
    }

    /// <summary>A power of each member of a state takes so long that other kernels should not compute it again.</summary>
    private static bool IsWorthSharing(Node node) =>
        node is Node.Apply { Operation: Operation.Power, Free: [_], IsFixed: false, Operands: [Node.Read, _] };

    /// <summary>
    /// A vector is either one entry for all lanes, or entries that follow each other. Near neighbours are read where they lie.
    /// </summary>
    private static bool CanBeRead(Node.Read read, Loops loops) =>
        read.Subscripts.All(subscript => subscript is { Index: not null, Offset: >= -Group and <= Group })
        && read.Subscripts.SkipLast(1).All(subscript => subscript.Index != loops.Vector);

    private Node Hoist(Node node, Loops around)
    {
        var axes = AxesOf(node, around);
        if (node is Node.Reduce { Reduction: Reduction.Sum, Body: Node.Read { Subscripts: [var row, var column] } read } sum
            && axes is [var axis] && row == new Subscript(axis) && column == new Subscript(sum.Index))
        {
            return graph.Read(RowSumsOf(read.Tensor), axes);
        }

        var definition = node switch
        {
            Node.Read or Node.Chosen => DefineCopy(node, Loops.Over(axes)),
            Node.Reduce reduce => DefineReduction(reduce, axes),
            _ => Define(node, Loops.Over(axes), node.IsFixed, mayBeGuarded: true),
        };
        return graph.Read(TensorFor(definition, node.Dependence), axes);
    }

    /// <summary>A copy whose members are chosen once for a run finds their places once, and then only gathers.</summary>
    private Tensor TensorFor(Definition definition, Dependence dependence)
    {
        if (_tensors.TryGetValue(definition, out var tensor))
        {
            return tensor;
        }

        _tensors[definition] = tensor = graph.NewTensor([.. definition.Axes.Select(axis => axis.Set)], dependence);
        _definitions[tensor] = definition;
        if (definition is { Body: Node.Read { IsFixed: false } read, Chosen.Items: [_, ..] chosen }
            && chosen.All(axis => axis.Position.IsFixed))
        {
            var places = definition with { Body = graph.Read(OffsetsIn(read.Tensor.Sets), read.Subscripts) };
            Define(tensor, new Gathering(read.Tensor, TensorFor(places, Dependence.None), tensor));
        }

        return tensor;
    }

    private Tensor OffsetsIn(int[] sets)
    {
        if (!_offsets.TryGetValue(new(sets), out var offsets))
        {
            _offsets[new(sets)] = offsets = graph.NewTensor(sets, Dependence.None);
            Define(offsets, new Numbering(offsets));
        }

        return offsets;
    }

    private Tensor RowSumsOf(Tensor matrix)
    {
        if (!_rowSums.TryGetValue(matrix, out var sums))
        {
            _rowSums[matrix] = sums = graph.NewTensor(matrix.Sets[..1], matrix.Dependence);
            Define(sums, new RowSums(matrix, sums));
        }

        return sums;
    }

    /// <summary>In the order of the loops around it. If their vector is not among them, a declared set takes its place.</summary>
    private LoopIndex[] AxesOf(Node node, Loops around)
    {
        LoopIndex[] axes = [.. around.Indices.Where(index => node.Free.Contains(index))];
        return axes.Length == 0 || axes[^1] == around.Vector ? axes : [.. axes.OrderBy(axis => inputs.IsDeclared(axis.Set))];
    }

    private Definition DefineCopy(Node node, Loops loops)
    {
        List<Node.Chosen> choices = [];
        while (node is Node.Chosen chosen && !choices.Exists(outer => chosen.Position.Free.Contains(outer.Choice.Index)))
        {
            choices.Add(chosen);
            node = chosen.Body;
        }

        var (read, standardise) = (ReadToChooseFrom(node, [.. choices.Select(each => each.Choice.Index)]), Standardiser(loops));
        var axes = choices.ConvertAll(each => new ChosenAxis(
            Array.IndexOf(read.Subscripts, new Subscript(each.Choice.Index)),
            (Node.Read)standardise(each.Position is Node.Read { Subscripts: [] } ? each.Position : Hoist(each.Position, loops)),
            each.Choice));
        Subscript[] atFirst = [.. read.Subscripts.Select((each, axis) => axes.Exists(one => one.Axis == axis) ? default : each)];
        return new(loops.Standard, standardise(graph.Read(read.Tensor, atFirst))) { IsCopy = true, Chosen = new([.. axes]) };
    }

    /// <summary>A read with one plain subscript for each of some indices. Anything else gets a tensor first.</summary>
    private Node.Read ReadToChooseFrom(Node node, LoopIndex[] chosen)
    {
        node = node is Node.Solved or Node.OfMatrix ? Matrices.ReadOf(node) : node;
        var isReady = node is Node.Read read
            && chosen.All(index => read.Subscripts.Where(each => each.Index == index).SequenceEqual([new Subscript(index)]));
        return (Node.Read)(isReady ? node : Hoist(node, Loops.Over([.. node.Free.OrderBy(index => index.Number)])));
    }

    private Definition DefineReduction(Node.Reduce node, LoopIndex[] axes)
    {
        var loops = axes is [.. var outer, var vector]
            ? Loops.Over([.. outer, node.Index, vector])
            : new Loops(new([node.Index]), EndsInVector: false);
        return Define(node.Body, loops, node.IsFixed, mayBeGuarded: node.Reduction == Reduction.Sum) with
        {
            Reduced = (loops.Standardise(node.Index), node.Reduction),
        };
    }

    /// <summary>A factor that only the vector's index chooses is left out: whole vectors of it are seldom 0.</summary>
    private IEnumerable<Node> Guards(Node body, Node lowered, Loops loops)
    {
        var cost = Kernel.CostOf([lowered]);
        return Factors.SparseFactors(body, _sparseFactors)
            .Where(factor => loops.Vector is { } vector && factor.Free.Any(index => index != vector))
            .Where(factor => cost >= CostWorthTesting || !factor.Free.Contains(loops.Vector!.Value))
            .Select(factor => Lower(factor, loops, isFixed: false))
            .OfType<Node.Read>()
            .Take(MostGuards)
            .OrderBy(guard => guard.Tensor.Id);
    }

    private Func<Node, Node> Standardiser(Loops loops) => graph.Rewriter((node, _) =>
        node is Node.Read read ? graph.Read(read.Tensor, Rewriting.Rename(read.Subscripts, loops.Standardise)) : null);
}
