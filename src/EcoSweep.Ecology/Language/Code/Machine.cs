using System.Runtime.CompilerServices;
using EcoSweep.Ecology.Language.Algebra;
using EcoSweep.Ecology.Language.Syntax;
using EcoSweep.Numerics.Vectors;

namespace EcoSweep.Ecology.Language.Code;

/// <summary>The tensors of one run. Its table holds the size of each set, and then each tensor's address and length.</summary>
internal sealed unsafe class Machine
{
    /// <summary>Room for the declared sets, and those of the two quadrature rules.</summary>
    private const int SetSlots = ModelLimits.Sets + 2;

    private readonly Workspace _workspace;
    private readonly nint* _table;

    public Machine(Workspace workspace, int tensorCount, int[] sizes)
    {
        _workspace = workspace;
        Sizes = sizes;
        _table = (nint*)Unsafe.AsPointer(ref workspace.Block(SetSlots + (2 * tensorCount))[0]);
        for (var set = 0; set < sizes.Length; set++)
        {
            _table[set] = sizes[set];
        }
    }

    public int[] Sizes { get; }

    public Block this[Tensor tensor] => Find((nint)_table, tensor);

    public static int AddressSlot(Tensor tensor) => SetSlots + (2 * tensor.Id);

    public static int LengthSlot(Tensor tensor) => AddressSlot(tensor) + 1;

    [MethodImpl(Inline)]
    public static Block Find(nint table, Tensor tensor) => new((double*)((nint*)table)[AddressSlot(tensor)]);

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
        Span<bool> isKnown = new bool[routine.Setup.Length];
        for (var step = 0; step < isKnown.Length; step++)
        {
            isKnown[step] = Array.TrueForAll(routine.Setup[step].Outputs, tensor => LengthOf(tensor) > 0);
        }

        var free = _workspace.Block((int)routine.Entries);
        foreach (var (tensor, length) in routine.Tensors)
        {
            if (LengthOf(tensor) == 0)
            {
                Place(tensor, free, length);
                free = free.From(length);
            }
        }

        for (var step = 0; step < isKnown.Length; step++)
        {
            if (!isKnown[step])
            {
                routine.Setup[step].Code((nint)_table);
            }
        }

        return routine.Steps;
    }

    [MethodImpl(Inline)]
    public void Run(KernelCode[] steps)
    {
        foreach (var step in steps)
        {
            step((nint)_table);
        }
    }
}
