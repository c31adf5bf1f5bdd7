using System.Runtime.CompilerServices;
using EcoSweep.Ecology.Formulas;
using EcoSweep.Ecology.Language.Algebra;
using EcoSweep.Ecology.Language.Code;
using EcoSweep.Ecology.Models.Equations.Inputs;

namespace EcoSweep.Ecology.Models.Equations.Forcing;

/// <summary>
/// Interval arithmetic on a function of time alone, for one of its entries at a time. Sums stay loops, so its size does not grow
/// with the sets.
/// </summary>
internal sealed class TimeFunction
{
    /// <summary>In radians. Powers and exponentials can sharpen a wave into a train of pulses.</summary>
    private const double LongestTurn = 1;

    /// <summary>Of a function whose entries are all tested at once, with no budget.</summary>
    private const double MostEntriesOfWaves = 10_000;

    private readonly RunMemory _memory;

    /// <summary>The position of each index, which the bodies of its reductions share.</summary>
    private readonly Dictionary<LoopIndex, StrongBox<int>> _positions;

    private readonly (StrongBox<int> Position, int Size)[] _axes;
    private readonly List<Step> _steps = [];
    private readonly Enclosure[] _bounds;

    public TimeFunction(Node node, RunMemory memory)
        : this(node, memory, [])
    {
    }

    private TimeFunction(Node node, RunMemory memory, Dictionary<LoopIndex, StrongBox<int>> positions)
    {
        _memory = memory;
        _positions = positions;
        _axes = Array.ConvertAll(node.Free, index => (PositionOf(index), SizeOf(index)));
        Add(node, []);
        _bounds = new Enclosure[_steps.Count];
        Entries = _axes.Aggregate(1.0, (product, axis) => product * axis.Size);
    }

    public double Entries { get; }

    /// <summary>The operations in one test of one entry.</summary>
    public double Work { get; private set; }

    public void ChooseEntry(int entry)
    {
        foreach (var (position, size) in _axes)
        {
            (entry, position.Value) = Math.DivRem(entry, size);
        }
    }

    /// <summary>Whether the chosen entry has no switch, kink or narrow peak between two times.</summary>
    public bool IsSmooth(double from, double to) => Enclose(from, to) is { IsSmooth: true };

    /// <summary>For waves that turn at steady speeds: the time in which the fastest turns as far as a step may.</summary>
    /// <returns>Null unless all entries are smooth between two times, whatever the phases of their waves.</returns>
    public double? LongestStepOverWaves(double from, double to)
    {
        var widest = 0.0;
        for (var entry = 0; entry < Entries; entry++)
        {
            ChooseEntry(entry);
            if (Entries > MostEntriesOfWaves || Enclose(from, to, takesAnyPhase: true) is not { IsSmooth: true })
            {
                return null;
            }

            _steps.ForEach(step => widest = Math.Max(widest, TurnOf(step)));
        }

        return widest > LongestTurn ? LongestTurn * (to - from) / widest : double.PositiveInfinity;
    }

    /// <summary>In the last enclosure; 0 unless it is a wave.</summary>
    private double TurnOf(Step step) => step.Instruction is { Operation: Operation.Sin or Operation.Cos, A: var angle }
        ? _bounds[angle].High - _bounds[angle].Low
        : 0;

    /// <returns>Null if a wave turns too far.</returns>
    private Enclosure? Enclose(double from, double to, bool takesAnyPhase = false)
    {
        for (var at = 0; at < _bounds.Length; at++)
        {
            var step = _steps[at];
            var isLongTurn = TurnOf(step) > LongestTurn;
            if (isLongTurn && takesAnyPhase)
            {
                _bounds[at] = new(-1, 1, _bounds[step.Instruction.A].IsSmooth);
                continue;
            }

            var bounds = step.Enclose is null ? Enclosure.Of(step.Instruction, _bounds) : step.Enclose(from, to);
            if (isLongTurn || bounds is null || (step.IsHighPower && IsSteep(bounds.Value)))
            {
                return null;
            }

            _bounds[at] = bounds.Value;
        }

        return _bounds[^1];
    }

    /// <summary>By the rule for exponentials, since a high power is one.</summary>
    private static bool IsSteep(Enclosure power) => power.High > 1e-22 && power.High > 1e5 * power.Low;

    private int Add(Node node, Dictionary<Node, int> known)
    {
        if (!known.TryGetValue(node, out var at))
        {
            var operands = node is Node.Apply ? Array.ConvertAll(node.Operands, operand => Add(operand, known)) : [];
            _steps.Add(node switch
            {
                Node.Apply apply =>
                    new(new(apply.Operation, operands[0], operands.ElementAtOrDefault(1), operands.ElementAtOrDefault(2)))
                    {
                        IsHighPower = apply.IsHighPower,
                    },
                Node.Constant constant => new(default, (_, _) => Enclosure.Between(constant.Amount, constant.Amount)),
                Node.Read read when read.Tensor == _memory.Model.Inputs.Time => new(default, (from, to) => new(from, to)),
                Node.Read read => new(default, Reader(read)),
                Node.Chosen chosen => new(default, Chooser(chosen)),
                _ => new(default, Reducer((Node.Reduce)node)),
            });
            Work++;
            known[node] = at = _steps.Count - 1;
        }

        return at;
    }

    /// <summary>An entry outside its set is not a number.</summary>
    private Func<double, double, Enclosure?> Reader(Node.Read read)
    {
        var entries = _memory.Machine[read.Tensor];
        var axes = read.Subscripts.Zip(read.Tensor.Sets, (subscript, set) => (
            Size: _memory.Sized.Sizes[set],
            First: subscript.FirstPosition(_memory.Sized.Sizes[set]),
            Position: subscript.Index is { } index ? PositionOf(index) : new(0))).ToArray();
        return (_, _) =>
        {
            var (offset, isInside) = (0, true);
            for (var axis = 0; axis < axes.Length; axis++)
            {
                var (size, position) = (axes[axis].Size, axes[axis].First + axes[axis].Position.Value);
                offset = (offset * (axis == axes.Length - 1 ? Padded(size) : size)) + position;
                isInside &= (uint)position < (uint)size;
            }

            var value = isInside ? entries[offset] : double.NaN;
            return Enclosure.Between(value, value);
        };
    }

    private Func<double, double, Enclosure?> Reducer(Node.Reduce reduce)
    {
        var body = new TimeFunction(reduce.Body, _memory, _positions);
        var (position, size) = (PositionOf(reduce.Index), SizeOf(reduce.Index));
        Work += size * body.Work;
        return (from, to) =>
        {
            var outer = position.Value;
            position.Value = 0;
            var total = body.Enclose(from, to);
            while (total is { } sofar && ++position.Value < size)
            {
                total = body.Enclose(from, to) is { } term ? Combine(reduce.Reduction, sofar, term) : null;
            }

            position.Value = outer;
            return total;
        };
    }

    /// <summary>A position that moves has a switch on its way.</summary>
    private Func<double, double, Enclosure?> Chooser(Node.Chosen chosen)
    {
        var body = new TimeFunction(chosen.Body, _memory, _positions);
        var position = new TimeFunction(chosen.Position, _memory, _positions);
        var (member, size) = (PositionOf(chosen.Choice.Index), SizeOf(chosen.Choice.Index));
        Work += body.Work + position.Work;
        return (from, to) =>
        {
            var bounds = position.Enclose(from, to);
            var asked = bounds is { IsSmooth: true, Low: var low, High: var high } && low == high ? low : double.NaN;
            member.Value = Lookup.MemberAt(asked, size);
            if (member.Value >= 0)
            {
                return body.Enclose(from, to);
            }

            // One that stays outside its set is of no use, or else fails the run, so any constant will do for it.
            return double.IsNaN(asked) ? Enclosure.Between(asked, asked) : Enclosure.Between(1, 1);
        };
    }

    private static Enclosure Combine(Reduction reduction, Enclosure a, Enclosure b)
    {
        if (reduction is Reduction.Sum or Reduction.Product)
        {
            return Enclosure.Of(reduction == Reduction.Sum ? Operation.Add : Operation.Multiply, a, b, default);
        }

        var isBelow = Enclosure.Of(Operation.IsNegative, Enclosure.Of(Operation.Subtract, a, b, default), default, default);
        return reduction == Reduction.Minimum
            ? Enclosure.Of(Operation.Select, isBelow, a, b)
            : Enclosure.Of(Operation.Select, isBelow, b, a);
    }

    private StrongBox<int> PositionOf(LoopIndex index) =>
        _positions.TryGetValue(index, out var known) ? known : _positions[index] = new();

    private int SizeOf(LoopIndex index) => _memory.Sized.Sizes[index.Set];

    /// <summary>An operation on earlier steps, or else something that encloses itself.</summary>
    private sealed record Step(Instruction Instruction, Func<double, double, Enclosure?>? Enclose = null)
    {
        public bool IsHighPower { get; init; }
    }
}
