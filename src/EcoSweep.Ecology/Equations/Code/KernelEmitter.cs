using System.Reflection.Emit;
using EcoSweep.Ecology.Equations.Algebra;

namespace EcoSweep.Ecology.Equations.Code;

/// <summary>
/// Generates a kernel's loops and addresses in .NET's intermediate language. Sizes are read when it runs, so one compilation
/// serves every size of set. No text or number of the user's becomes an address: every index is a loop's own counter.
/// </summary>
internal sealed class KernelEmitter
{
    private readonly Kernel _kernel;
    private readonly Loops _loops;
    private readonly ILGenerator _code;
    private readonly BodyEmitter _bodies;
    private readonly LocalBuilder[] _sizes;
    private readonly LocalBuilder[] _counters;
    private readonly List<Node.Read> _reads;

    /// <summary>For each read or output, the address of its entry or, along the vector's index, of its row.</summary>
    private readonly Dictionary<object, LocalBuilder> _addresses = [];

    private readonly Dictionary<Node.Read, LocalBuilder> _broadcasts = [];

    private KernelEmitter(Kernel kernel, ILGenerator code)
    {
        _kernel = kernel;
        _loops = kernel.First.Loops;
        _code = code;
        _sizes = Array.ConvertAll(_loops.Indices, _ => code.DeclareLocal(typeof(nint)));
        _counters = Array.ConvertAll(_loops.Indices, _ => code.DeclareLocal(typeof(nint)));
        List<Node> bodies = [.. kernel.Outputs.Select(output => output.Definition.Body)];
        _reads = [.. kernel.First.Guards.Items.Union(bodies.SelectMany(body => body.Parts()).OfType<Node.Read>())];
        _bodies = new BodyEmitter(code, bodies, Load);
    }

    /// <summary>The loops that take one member at a time.</summary>
    private int ScalarLoops => _loops.Indices.Length - (_loops.EndsInVector ? 1 : 0);

    public static KernelCode Emit(Kernel kernel)
    {
        // The unused first parameter lets the delegate call the method without moving its arguments.
        var method = new DynamicMethod("Kernel", typeof(void), [typeof(Kernel), typeof(nint)], typeof(Kernel), skipVisibility: true);
        new KernelEmitter(kernel, method.GetILGenerator()).EmitMethod();
        return method.CreateDelegate<KernelCode>(kernel);
    }

    private void EmitMethod()
    {
        foreach (var (tensor, definition) in _kernel.Outputs)
        {
            if (definition.Reduced is not null || definition.Guards.Items.Length > 0)
            {
                LoadFromTable(Machine.AddressSlot(tensor));
                LoadFromTable(Machine.LengthSlot(tensor));
                _code.Emit(OpCodes.Ldc_R8, KernelParts.Identity(definition.Reduced?.Kind ?? Reduction.Sum));
                _code.Call(KernelParts.Fill);
            }
        }

        foreach (var (depth, index) in _loops.Indices.Index())
        {
            LoadFromTable(index.Set);
            _code.Emit(OpCodes.Stloc, _sizes[depth]);
        }

        EmitLevel(0);
        _code.Emit(OpCodes.Ret);
    }

    /// <summary>What stands inside so many loops: the addresses and guards that are known by then, and the rest.</summary>
    private void EmitLevel(int depth)
    {
        var skip = _code.DefineLabel();
        foreach (var read in _reads.Where(read => DepthOf(IndicesOf(read)) == depth))
        {
            EmitRead(read, skip);
        }

        foreach (var (tensor, definition) in _kernel.Outputs.Where(output => DepthOf(output.Definition.Axes) == depth))
        {
            _addresses[tensor] = EmitAddress(tensor, definition.Axes);
        }

        if (depth < ScalarLoops)
        {
            EmitLoop(depth, step: 1, () => EmitLevel(depth + 1));
        }
        else if (_loops.EndsInVector)
        {
            EmitLoop(depth, Width, EmitBodies);
        }
        else
        {
            EmitBodies();
        }

        _code.MarkLabel(skip);
    }

    private void EmitRead(Node.Read read, Label skip)
    {
        var address = _addresses[read] = EmitAddress(read.Tensor, IndicesOf(read));
        if (IsAlongVector(read))
        {
            return;
        }

        if (_kernel.First.Guards.Items.Contains(read))
        {
            _code.Emit(OpCodes.Ldloc, address);
            _code.Emit(OpCodes.Ldind_R8);
            _code.Emit(OpCodes.Ldc_R8, 0.0);
            _code.Emit(OpCodes.Beq, skip);
        }

        _code.Emit(OpCodes.Ldloc, address);
        _code.Emit(OpCodes.Ldind_R8);
        _code.Broadcast();
        _broadcasts[read] = _code.Keep(typeof(Vec));
    }

    /// <summary>No set is empty, so the test can come last.</summary>
    private void EmitLoop(int depth, int step, Action emitInside)
    {
        var start = _code.DefineLabel();
        _code.LoadWhole(0);
        _code.Emit(OpCodes.Stloc, _counters[depth]);
        _code.MarkLabel(start);
        emitInside();
        _code.Emit(OpCodes.Ldloc, _counters[depth]);
        _code.ApplyWhole(OpCodes.Add, step);
        _code.Emit(OpCodes.Stloc, _counters[depth]);
        _code.Emit(OpCodes.Ldloc, _counters[depth]);
        _code.Emit(OpCodes.Ldloc, _sizes[depth]);
        _code.Emit(OpCodes.Blt, start);
    }

    private void EmitBodies()
    {
        var skip = _code.DefineLabel();
        var mask = EmitMask(skip);
        foreach (var (tensor, definition) in _kernel.Outputs)
        {
            _bodies.Emit(definition.Body);
            if (mask is not null)
            {
                _code.Emit(OpCodes.Ldloc, mask);
                _code.Call(KernelParts.Both);
            }

            if (definition.Reduced is { Kind: var reduction })
            {
                LoadAddress(tensor, _loops.EndsInVector);
                _code.Emit(OpCodes.Ldobj, typeof(Vec));
                _code.Call(KernelParts.Combining(reduction));
            }

            var value = _code.Keep(typeof(Vec));
            LoadAddress(tensor, _loops.EndsInVector);
            _code.Emit(OpCodes.Ldloc, value);
            _code.Emit(OpCodes.Stobj, typeof(Vec));
        }

        _code.MarkLabel(skip);
    }

    /// <summary>The lanes in which no guard is 0. Skipping a vector without any gives what masking it would.</summary>
    private LocalBuilder? EmitMask(Label skip)
    {
        Node.Read[] guards = [.. _kernel.First.Guards.Items.Where(IsAlongVector)];
        if (guards.Length == 0)
        {
            return null;
        }

        foreach (var guard in guards)
        {
            Load(guard);
            _code.Call(KernelParts.IsNotZero);
            if (guard != guards[0])
            {
                _code.Call(KernelParts.Both);
            }
        }

        var mask = _code.Keep(typeof(Vec));
        _code.Emit(OpCodes.Ldloc, mask);
        _code.Call((Func<Vec, bool>)AnySet);
        _code.Emit(OpCodes.Brfalse, skip);
        return mask;
    }

    private LocalBuilder EmitAddress(Tensor tensor, LoopIndex[] indices)
    {
        LoadFromTable(Machine.AddressSlot(tensor));
        _code.LoadWhole(0);
        foreach (var (axis, index) in indices.Index())
        {
            _code.Emit(OpCodes.Ldloc, _sizes[index.Number]);
            if (axis == indices.Length - 1)
            {
                _code.ApplyWhole(OpCodes.Add, Group - 1);
                _code.ApplyWhole(OpCodes.And, -Group);
            }

            _code.Emit(OpCodes.Mul);
            if (index != _loops.Vector)
            {
                _code.Emit(OpCodes.Ldloc, _counters[index.Number]);
                _code.Emit(OpCodes.Add);
            }
        }

        _code.ApplyWhole(OpCodes.Mul, sizeof(double));
        _code.Emit(OpCodes.Add);
        return _code.Keep(typeof(nint));
    }

    private void Load(Node.Read read)
    {
        if (IsAlongVector(read))
        {
            LoadAddress(read, isAlongVector: true);
            _code.Emit(OpCodes.Ldobj, typeof(Vec));
        }
        else
        {
            _code.Emit(OpCodes.Ldloc, _broadcasts[read]);
        }
    }

    private void LoadAddress(object owner, bool isAlongVector)
    {
        _code.Emit(OpCodes.Ldloc, _addresses[owner]);
        if (isAlongVector)
        {
            _code.Emit(OpCodes.Ldloc, _counters[^1]);
            _code.ApplyWhole(OpCodes.Mul, sizeof(double));
            _code.Emit(OpCodes.Add);
        }
    }

    private void LoadFromTable(int slot)
    {
        _code.Emit(OpCodes.Ldarg_1);
        _code.ApplyWhole(OpCodes.Add, slot * nint.Size);
        _code.Emit(OpCodes.Ldind_I);
    }

    private bool IsAlongVector(Node.Read read) => _loops.Vector is { } vector && read.Free.Contains(vector);

    private int DepthOf(LoopIndex[] indices) =>
        indices.Where(index => index != _loops.Vector).Select(index => index.Number + 1).DefaultIfEmpty().Max();

    private static LoopIndex[] IndicesOf(Node.Read read) => Array.ConvertAll(read.Subscripts, subscript => subscript.Index!.Value);
}
