using EcoSweep.Ecology.Formulas;
using EcoSweep.Ecology.Language.Syntax;

namespace EcoSweep.Ecology.Language.Algebra;

internal enum Reduction
{
    Sum,
    Product,
    Minimum,
    Maximum,
}

/// <summary>A number that depends on some indices. A <see cref="Graph"/> makes equal nodes one object.</summary>
internal abstract class Node
{
    private Node(Node[] operands, IEnumerable<LoopIndex> free, Dependence dependence = Dependence.None)
    {
        Operands = operands;
        Free = [.. free.Distinct()];
        Dependence = operands.Aggregate(dependence, (all, operand) => all | operand.Dependence);
        Dependence &= this is Solution ? ~Dependence.Unknown : Dependence;
        HasChangingMatrix = this is OfMatrix or Solution ? !IsFixed : operands.Any(operand => operand.HasChangingMatrix);
        Depth = 1 + operands.Select(operand => operand.Depth).DefaultIfEmpty().Max();
        HasNotes = this is Marked or Checked || operands.Any(operand => operand.HasNotes);
    }

    public Node[] Operands { get; }

    /// <summary>The indices that its value depends on.</summary>
    public LoopIndex[] Free { get; }

    public Dependence Dependence { get; }

    public bool IsFixed => Dependence == Dependence.None;

    public int Depth { get; }

    /// <summary>Whether it is or holds a node that only annotates its operand.</summary>
    public bool HasNotes { get; }

    /// <summary>Whether it holds a solution or a function of a matrix that is not constant during a run.</summary>
    public bool HasChangingMatrix { get; }

    /// <summary>The indices that have a meaning only within its operands.</summary>
    public virtual LoopIndex[] Bound => [];

    public bool IsZero => this is Constant { Amount: 0 };

    public bool IsOne => this is Constant { Amount: 1 };

    /// <summary>Whether it is an eighth or higher power. Whole powers are nested squares.</summary>
    public bool IsHighPower => IsSquare && Operands[0].IsSquare && Operands[0].Operands[0].IsSquare;

    private bool IsSquare => this is Apply { Operation: Operation.Multiply, Operands: [var a, var b] } && a == b;

    public bool DependsOnAll(IEnumerable<LoopIndex> indices) => indices.All(index => Free.Contains(index));

    /// <summary>Itself and what it holds, each once, without looking inside the nodes that the test refuses.</summary>
    public IEnumerable<Node> Parts(Func<Node, bool>? enters = null)
    {
        HashSet<Node> seen = [this];
        var pending = new Stack<Node>([this]);
        while (pending.TryPop(out var part))
        {
            yield return part;
            foreach (var operand in enters?.Invoke(part) == false ? [] : part.Operands.Where(seen.Add))
            {
                pending.Push(operand);
            }
        }
    }

    public static IEnumerable<Tensor> TensorsIn(IEnumerable<Node> formulas) =>
        formulas.SelectMany(formula => formula.Parts()).OfType<Read>().Select(part => part.Tensor);

    private static IEnumerable<LoopIndex> IndicesIn(params Subscript[] subscripts) =>
        subscripts.Select(subscript => subscript.Index).OfType<LoopIndex>();

    internal sealed class Constant(double amount) : Node([], [])
    {
        public double Amount => amount;
    }

    /// <summary>One entry of an array.</summary>
    internal abstract class Entry(Node[] operands, Subscript[] subscripts, Dependence dependence)
        : Node(operands, IndicesIn(subscripts), dependence)
    {
        public Subscript[] Subscripts { get; } = subscripts;
    }

    internal sealed class Read(Tensor tensor, Subscript[] subscripts) : Entry([], subscripts, tensor.Dependence)
    {
        public Tensor Tensor { get; } = tensor;
    }

    internal sealed class Solved(Solution solution, Subscript[] subscripts) : Entry([solution], subscripts, Dependence.None)
    {
        public Solution Whole => (Solution)Operands[0];
    }

    /// <summary>The array that solves some equations. It is no number itself, and stands only within its entries.</summary>
    internal sealed class Solution(SystemShape shape, Node[] operands) : Node(operands, [])
    {
        public SystemShape Shape => shape;

        public override LoopIndex[] Bound => [.. shape.Axes.Items, .. shape.Columns];

        /// <summary>The difference of the sides. If that is linear, it is taken with the unknown at 0.</summary>
        public Node Residual => Operands[0];

        /// <summary>Its derivatives; null if they pass through a function of a matrix.</summary>
        public Node? Coefficient => Operands.Length == 3 ? null : Operands[^1];

        /// <summary>Where the search starts, and the residual's <see cref="RoundingBounds"/>; null if it is linear.</summary>
        public (Node Guess, Node Rounding)? Search => Operands.Length > 2 ? (Operands[1], Operands[2]) : null;
    }

    /// <summary>A function of the matrix of those members for which a formula of the row is not 0.</summary>
    internal sealed class OfMatrix(MatrixFunction function, LoopIndex[] rowAndColumn, Node entry, Node isKept)
        : Node([entry, isKept], entry.Free.Concat(isKept.Free).Except(rowAndColumn))
    {
        public MatrixFunction Function => function;

        public override LoopIndex[] Bound { get; } = rowAndColumn;
    }

    internal sealed class Apply(Operation operation, Node[] operands) : Node(operands, operands.SelectMany(each => each.Free))
    {
        public Operation Operation => operation;
    }

    internal sealed class Reduce(Reduction reduction, LoopIndex index, Node body) : Node([body], body.Free.Except([index]))
    {
        public Reduction Reduction => reduction;

        public LoopIndex Index { get; } = index;

        public override LoopIndex[] Bound => [Index];

        public Node Body => Operands[0];
    }

    /// <summary>
    /// Its body, with one index at the member whose position is computed. NaN if there is none.
    /// </summary>
    internal sealed class Chosen(Choice choice, Node body, Node position)
        : Node([body, position], body.Free.Except([choice.Index]).Concat(position.Free))
    {
        public Choice Choice { get; } = choice;

        public Node Body => Operands[0];

        public Node Position => Operands[1];
    }

    /// <summary>Its operand, under a new name that one can differentiate by.</summary>
    internal sealed class Marked(int id, Node value) : Node([value], value.Free)
    {
        public int Id => id;
    }

    /// <summary>Its operand, which the user's text reaches through a subscript that may lie outside its set.</summary>
    internal sealed class Checked(Subscript subscript, Reach reach, Node value)
        : Node([value], value.Free.Concat(IndicesIn(subscript)))
    {
        public Subscript Subscript { get; } = subscript;

        public Reach Reach => reach;
    }
}

/// <summary>Where a model's text uses a name with a subscript of a set.</summary>
internal sealed record Reach(string Name, int Set, TextPlace Place);
