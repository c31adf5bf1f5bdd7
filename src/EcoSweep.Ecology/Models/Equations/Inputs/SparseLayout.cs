using System.Runtime.InteropServices;
using EcoSweep.Ecology.Language.Algebra;
using EcoSweep.Ecology.Language.Code;
using EcoSweep.Ecology.Simulation.Populations;
using EcoSweep.Numerics.Sparse;

namespace EcoSweep.Ecology.Models.Equations.Inputs;

/// <param name="Pattern">That of a Jacobian.</param>
/// <param name="Moves">For each part and each of its values that counts: where that lies, and the entry that it adds to.</param>
internal sealed record SparsePlaces(SparsePattern Pattern, (int Source, int Entry)[][] Moves);

/// <summary>
/// The pattern of a run's sparse Jacobian, and where the values of its parts go. Its nodes are the entries that have a rate, and
/// then the shared sums. Runs with the same positions and masks share it, on any thread.
/// </summary>
internal sealed class SparseLayout
{
    /// <summary>Below this, a dense matrix costs little, and all its eigenvalues can be had.</summary>
    public const int LeastUnknowns = 128;

    /// <summary>Of the entries: as a share of a dense matrix's, and in all.</summary>
    private const double LargestShare = 0.1, MostEntries = 10_000_000;

    private readonly StateLayout _states;

    /// <summary>The entries of the positions and masks that it was made for.</summary>
    private readonly double[][] _key;

    /// <summary>Where each state, time and each sum begin in <see cref="NodeAt"/>.</summary>
    private readonly int[] _starts;

    private readonly int _nodeCount, _sumCount;
    private SparsePlaces? _places;

    private SparseLayout(RunMemory memory, StateLayout states, double[][] key)
    {
        var (jacobian, sized) = (memory.Model.SparseJacobian!, memory.Sized);
        _states = states;
        _key = key;
        List<int> starts = [.. sized.Slots.Starts];
        List<int> slots = [.. states.Quantities.Where(each => each.HasRate).SelectMany(each => each.Slots)];
        var end = sized.Slots.TimeSlot + 1;
        foreach (var sum in jacobian.Sums)
        {
            starts.Add(end);
            slots.AddRange(RowOffsets.OffsetsOf(sum.Sets, sized.Sizes).Select(offset => starts[^1] + offset));
            end += (int)RowOffsets.LengthOf(sum.Sets, sized.Sizes);
        }

        (_starts, _sumCount) = ([.. starts], slots.Count - states.EntryCount);
        NodeAt = [.. Enumerable.Repeat(-1, end)];
        for (var node = 0; node < slots.Count; node++)
        {
            NodeAt[slots[node]] = node;
        }

        _nodeCount = slots.Count;
        Entries = jacobian.Parts.Sum(part => sized.EntriesOf(part.Values) * (part.Mask is { } mask ? ShareIn(mask.Tensor) : 1));

        double ShareIn(Tensor mask) =>
            1 - (key[Array.IndexOf(jacobian.Pattern.Tensors, mask)].AsSpan().Count(0.0) / sized.EntriesOf(mask));
    }

    /// <summary>By slot, and then by the entries of the sums; -1 where there is none.</summary>
    public int[] NodeAt { get; }

    /// <summary>Of its parts, that the masks leave.</summary>
    public double Entries { get; }

    public static bool Allows(double entries, double unknowns) =>
        entries <= Math.Min(LargestShare * unknowns * unknowns, MostEntries);

    /// <returns>Null unless the run's Jacobian is sparse.</returns>
    public static SparseLayout? Of(RunMemory memory, StateLayout states)
    {
        if (!memory.Sized.MayBeSparse)
        {
            return null;
        }

        var pattern = memory.Model.SparseJacobian!.Pattern;
        memory.Machine.Run(memory.Prepare(pattern.Routine));
        var key = Array.ConvertAll(pattern.Tensors, memory.EntriesOf);
        var layout = memory.Sized.LastLayout is { } last && last.IsFor(states, key) ? last : new(memory, states, key);
        memory.Sized.LastLayout = layout;
        return Allows(layout.Entries, states.EntryCount) ? layout : null;
    }

    /// <summary>It is found by the first run that asks, since many never take an implicit step.</summary>
    public SparsePlaces PlacesIn(RunMemory memory) => _places ??= Place(memory);

    private bool IsFor(StateLayout states, double[][] key) =>
        states == _states && key.Zip(_key).All(pair => pair.First.AsSpan().SequenceEqual(pair.Second));

    private SparsePlaces Place(RunMemory memory)
    {
        List<int> rows = [], columns = [];
        var sources = Array.ConvertAll(memory.Model.SparseJacobian!.Parts, part => List(part, memory, rows, columns));
        var pattern = new SparsePattern(
            _nodeCount, _sumCount, CollectionsMarshal.AsSpan(rows), CollectionsMarshal.AsSpan(columns));
        var moves = Array.ConvertAll(sources, own => new (int, int)[own.Count]);
        for (int part = 0, listed = 0; part < moves.Length; part++)
        {
            for (var at = 0; at < moves[part].Length; at++, listed++)
            {
                moves[part][at] = (sources[part][at], pattern.Find(rows[listed], columns[listed]));
            }
        }

        return new(pattern, moves);
    }

    /// <summary>Adds the nodes of a part's entries to the lists, and gives where their values lie.</summary>
    private List<int> List(JacobianPart part, RunMemory memory, List<int> rows, List<int> columns)
    {
        var sizes = memory.Sized.Sizes;
        var offsets = part.OffsetsFor(sizes);
        var constants = Array.ConvertAll(part.Constants, constant => memory.Machine[constant.Tensor]);
        var (rowStart, columnStart) = (StartOf(part.RowState), StartOf(part.ColumnState));
        List<int> sources = [];
        int line, at;
        for (line = 0; line < offsets.Rows[0].Length; line++)
        {
            for (at = 0; at < offsets.Length; at++)
            {
                if ((part.Mask is null || Constant(constants.Length - 1) != 0)
                    && ChosenOffset() is { } chosen
                    && NodeAt[columnStart + OffsetIn(2) + chosen] is >= 0 and var column)
                {
                    sources.Add(OffsetIn(0));
                    rows.Add(NodeAt[rowStart + OffsetIn(1)]);
                    columns.Add(column);
                }
            }
        }

        return sources;

        // Time lies between the states and the sums.
        int StartOf(int state) =>
            _starts[state < 0 ? memory.Model.States.Count : state < memory.Model.States.Count ? state : state + 1];

        int OffsetIn(int array) => offsets.Rows[array][line] + (at * offsets.Strides[array]);

        double Constant(int number) => constants[number][OffsetIn(3 + number)];

        int? ChosenOffset()
        {
            int? offset = 0;
            for (var number = 0; number < part.Chosen.Length; number++)
            {
                var axis = part.Chosen[number].Axis;
                var member = Lookup.MemberAt(Constant(number), sizes[part.Columns.Sets[axis]]);
                offset += member < 0 ? null : member * RowOffsets.StrideOf(part.Columns.Sets, axis, sizes);
            }

            return offset;
        }
    }
}
