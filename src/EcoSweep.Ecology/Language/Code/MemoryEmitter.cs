using System.Reflection.Emit;
using EcoSweep.Ecology.Language.Algebra;

namespace EcoSweep.Ecology.Language.Code;

/// <summary>
/// Generates a kernel's addresses, loads and stores. Sizes are read when it runs, so one compilation serves sets of many sizes.
/// No number of the user's becomes an address: every index is a loop's own counter, or near it. A neighbour beyond the
/// end of its set is some other number nearby, which the model's if then drops.
/// </summary>
internal sealed class MemoryEmitter(ILGenerator code, Loops loops)
{
    /// <summary>For each read or output, the address of its entry or, along the vector's index, of its row.</summary>
    private readonly Dictionary<object, LocalBuilder> _addresses = [];

    private readonly Dictionary<Node.Read, LocalBuilder> _broadcasts = [];

    /// <summary>For each loop.</summary>
    public LocalBuilder[] Sizes { get; } = Array.ConvertAll(loops.Indices, _ => code.DeclareLocal(typeof(nint)));

    public LocalBuilder[] Counters { get; } = Array.ConvertAll(loops.Indices, _ => code.DeclareLocal(typeof(nint)));

    /// <summary>Which of several vectors that follow each other is meant, counted from the one at the counter.</summary>
    public int VectorInBlock { get; set; }

    public static LoopIndex[] IndicesOf(Node.Read read) => Array.ConvertAll(read.Subscripts, subscript => subscript.Index!.Value);

    public bool IsAlongVector(Node.Read read) => loops.Vector is { } vector && read.Free.Contains(vector);

    public void ReadSizes()
    {
        foreach (var (depth, index) in loops.Indices.Index())
        {
            LoadFromTable(index.Set);
            code.Emit(OpCodes.Stloc, Sizes[depth]);
        }
    }

    public void Fill(Tensor tensor, double value)
    {
        LoadFromTable(Machine.AddressSlot(tensor));
        LoadFromTable(Machine.LengthSlot(tensor));
        code.Emit(OpCodes.Ldc_R8, value);
        code.Call(KernelParts.Fill);
    }

    public void Locate(Tensor output, LoopIndex[] axes) => _addresses[output] = AddressOf(output, Entries.Of(axes).Subscripts);

    /// <summary>One entry for all lanes is also loaded now. With a label, an entry of 0 jumps there.</summary>
    public void Locate(Node.Read read, Label? ifZero)
    {
        var address = _addresses[read] = AddressOf(read.Tensor, read.Subscripts);
        if (IsAlongVector(read))
        {
            return;
        }

        if (ifZero is { } label)
        {
            code.Emit(OpCodes.Ldloc, address);
            code.Emit(OpCodes.Ldind_R8);
            code.Emit(OpCodes.Ldc_R8, 0.0);
            code.Emit(OpCodes.Beq, label);
        }

        code.Emit(OpCodes.Ldloc, address);
        code.Emit(OpCodes.Ldind_R8);
        code.Broadcast();
        _broadcasts[read] = code.Keep(typeof(Vec));
    }

    public void Load(Node.Read read)
    {
        if (IsAlongVector(read))
        {
            LoadAddress(read);
            code.Emit(OpCodes.Ldobj, typeof(Vec));
        }
        else
        {
            code.Emit(OpCodes.Ldloc, _broadcasts[read]);
        }
    }

    public void Load(Tensor output)
    {
        LoadAddress(output);
        code.Emit(OpCodes.Ldobj, typeof(Vec));
    }

    public void Store(Tensor output, LocalBuilder value)
    {
        LoadAddress(output);
        code.Emit(OpCodes.Ldloc, value);
        code.Emit(OpCodes.Stobj, typeof(Vec));
    }

    private LocalBuilder AddressOf(Tensor tensor, Subscript[] subscripts)
    {
        LoadFromTable(Machine.AddressSlot(tensor));
        code.LoadWhole(0);
        foreach (var (axis, subscript) in subscripts.Index())
        {
            var index = subscript.Index!.Value;
            code.Emit(OpCodes.Ldloc, Sizes[index.Number]);
            if (axis == subscripts.Length - 1)
            {
                code.ApplyWhole(OpCodes.Add, Group - 1);
                code.ApplyWhole(OpCodes.And, -Group);
            }

            code.Emit(OpCodes.Mul);
            LoadPosition(index, subscript.Offset);
            code.Emit(OpCodes.Add);
        }

        code.ApplyWhole(OpCodes.Mul, sizeof(double));
        code.Emit(OpCodes.Add);
        return code.Keep(typeof(nint));
    }

    /// <summary>Along the vector's index it is that of the first vector, which may reach into the margin of its memory.</summary>
    private void LoadPosition(LoopIndex index, int offset)
    {
        if (index == loops.Vector)
        {
            code.LoadWhole(offset);
            return;
        }

        code.Emit(OpCodes.Ldloc, Counters[index.Number]);
        if (offset != 0)
        {
            code.ApplyWhole(OpCodes.Add, offset);
            code.Emit(OpCodes.Ldloc, Sizes[index.Number]);
            code.Call(KernelParts.Within);
        }
    }

    private void LoadAddress(object owner)
    {
        code.Emit(OpCodes.Ldloc, _addresses[owner]);
        if (loops.EndsInVector)
        {
            code.Emit(OpCodes.Ldloc, Counters[^1]);
            code.ApplyWhole(OpCodes.Mul, sizeof(double));
            code.Emit(OpCodes.Add);
            code.ApplyWhole(OpCodes.Add, VectorInBlock * Width * sizeof(double));
        }
    }

    private void LoadFromTable(int slot)
    {
        code.Emit(OpCodes.Ldarg_1);
        code.ApplyWhole(OpCodes.Add, slot * nint.Size);
        code.Emit(OpCodes.Ldind_I);
    }
}
