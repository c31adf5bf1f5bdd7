using System.Runtime.CompilerServices;
using EcoSweep.Ecology.Language.Algebra;
using EcoSweep.Ecology.Language.Syntax;
using EcoSweep.Numerics.Vectors;

namespace EcoSweep.Ecology.Language.Code;

/// <summary>The tensors of one run. Its table holds the size of each set, and then each tensor's address and length.</summary>
internal sealed unsafe class Machine
{
    /// <summary>
    /// Follows the declared sets, those of their links, the two quadrature rules and the lanes. It holds the one lookup or
    /// solution that is checked, by the slot of its address, or else 0 for all.
    /// </summary>
    private const int CheckedSlot = (2 * ModelLimits.Sets) + 3;

    private const int FirstTensorSlot = CheckedSlot + 1;

    private readonly Workspace _workspace;
    private readonly nint* _table;

    public Machine(Workspace workspace, int tensorCount, int[] sizes)
    {
        _workspace = workspace;
        Sizes = sizes;
        _table = (nint*)Unsafe.AsPointer(ref workspace.Block(FirstTensorSlot + (2 * tensorCount))[0]);
        for (var set = 0; set < sizes.Length; set++)
        {
            _table[set] = sizes[set];
        }
    }

    public int[] Sizes { get; }

    public Block this[Tensor tensor] => Find((nint)_table, tensor);

    public static int AddressSlot(Tensor tensor) => FirstTensorSlot + (2 * tensor.Id);

    public static int LengthSlot(Tensor tensor) => AddressSlot(tensor) + 1;

    [MethodImpl(Inline)]
    public static Block Find(nint table, Tensor tensor) => new((double*)((nint*)table)[AddressSlot(tensor)]);

    [MethodImpl(Inline)]
    public static bool IsChecked(nint table, Tensor target) =>
        ((nint*)table)[CheckedSlot] is var slot && (slot == 0 || slot == AddressSlot(target));

    public int LengthOf(Tensor tensor) => (int)_table[LengthSlot(tensor)];

    /// <summary>Has a tensor use memory that the caller holds.</summary>
    public void Place(Tensor tensor, Block block, int length)
    {
        _table[AddressSlot(tensor)] = (nint)Unsafe.AsPointer(ref block[0]);
        _table[LengthSlot(tensor)] = length;
    }

    /// <summary>
    /// Gives memory to the routine's tensors that have none yet, and computes its constants. Its inputs are filled in.
    /// </summary>
    public KernelCode[] Prepare(SizedRoutine routine)
    {
        if (HasMemory(routine.Tensors))
        {
            return routine.Steps;
        }

        Span<bool> isKnown = new bool[routine.Setup.Length];
        for (var step = 0; step < isKnown.Length; step++)
        {
            isKnown[step] = HasMemory(routine.Setup[step].Outputs);
        }

        GiveMemory(routine);
        for (var step = 0; step < isKnown.Length; step++)
        {
            if (!isKnown[step])
            {
                routine.Setup[step].Code((nint)_table);
            }
        }

        return routine.Steps;
    }

    /// <summary>Runs a routine with its constants, for inputs that may have been drawn again since it last ran.</summary>
    public void RunAnew(SizedRoutine routine)
    {
        GiveMemory(routine);
        foreach (var (code, _) in routine.Setup)
        {
            code((nint)_table);
        }

        Run(routine.Steps);
    }

    [MethodImpl(Inline)]
    public void Run(KernelCode[] steps)
    {
        foreach (var step in steps)
        {
            step((nint)_table);
        }
    }

    /// <summary>Copies some entries of tensors into a row, and tells whether all are finite.</summary>
    [MethodImpl(Inline)]
    public bool Gather(ReadOnlySpan<(int AddressSlot, int Offset)> places, Span<double> row)
    {
        // A finite number less itself is 0.
        var differences = 0.0;
        var table = _table;
        for (var at = 0; at < places.Length; at++)
        {
            var value = row[at] = ((double*)table[places[at].AddressSlot])[places[at].Offset];
            differences += value - value;
        }

        return differences == 0;
    }

    /// <summary>The computed subscripts of a routine that lay outside their sets when it last ran.</summary>
    public IEnumerable<(Tensor Target, Overreach Found)> Overreaches(SizedRoutine routine) =>
        from lookup in routine.Lookups
        let found = lookup.FindOverreach((nint)_table)
        where found is not null
        select (lookup.Target, found);

    /// <summary>
    /// Finds which of some faults has made a result of a routine NaN. Both sides of an if are computed, so a fault may be
    /// harmless: it counts only if checking it spoils more results than checking none.
    /// </summary>
    /// <param name="routine">It has just run.</param>
    /// <param name="suspects">The tensors that hold a NaN for a fault, each with its description.</param>
    /// <param name="countUndefined">Counts the results that are NaN.</param>
    public string? FindCause(SizedRoutine routine, List<(Tensor Target, string Fault)> suspects, Func<int> countUndefined)
    {
        if (suspects is [])
        {
            return null;
        }

        var withoutChecks = CountWithCheck(slot: -1);
        var found = suspects.Find(each => CountWithCheck(AddressSlot(each.Target)) > withoutChecks).Fault;
        CountWithCheck(slot: 0);
        return found;

        int CountWithCheck(int slot)
        {
            _table[CheckedSlot] = slot;
            Run([.. routine.Setup.Select(step => step.Code), .. routine.Steps]);
            return countUndefined();
        }
    }

    private bool HasMemory(Tensor[] tensors)
    {
        var hasAll = true;
        foreach (var tensor in tensors)
        {
            hasAll &= LengthOf(tensor) > 0;
        }

        return hasAll;
    }

    private void GiveMemory(SizedRoutine routine)
    {
        if (HasMemory(routine.Tensors))
        {
            return;
        }

        var free = _workspace.Block((int)routine.Entries);
        foreach (var tensor in routine.Tensors)
        {
            if (LengthOf(tensor) == 0)
            {
                var length = (int)RowOffsets.LengthOf(tensor.Sets, Sizes);
                Place(tensor, free, length);
                free = free.From(length);
            }
        }
    }
}
