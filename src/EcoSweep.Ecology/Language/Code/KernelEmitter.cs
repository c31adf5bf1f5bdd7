using System.Reflection.Emit;
using EcoSweep.Ecology.Language.Algebra;

namespace EcoSweep.Ecology.Language.Code;

/// <summary>
/// Generates a kernel's loops in .NET's intermediate language, which the runtime compiles to vector instructions.
/// </summary>
internal sealed class KernelEmitter
{
    private readonly Kernel _kernel;
    private readonly int _lastBlock;
    private readonly Loops _loops;
    private readonly Node.Read[] _guards;
    private readonly ILGenerator _code;
    private readonly MemoryEmitter _memory;
    private readonly List<Node> _bodies;
    private readonly List<Node.Read> _reads;

    private KernelEmitter(Kernel kernel, int lastBlock, ILGenerator code)
    {
        _kernel = kernel;
        _lastBlock = lastBlock;
        _loops = kernel.First.Loops;
        _guards = kernel.First.Guards.Items;
        _code = code;
        _memory = new(code, _loops);
        _bodies = [.. kernel.Outputs.Select(output => output.Definition.Body)];
        _reads = [.. _guards.Union(_bodies.SelectMany(body => body.Parts()).OfType<Node.Read>())];
    }

    /// <summary>The loops that take one member at a time.</summary>
    private int ScalarLoops => _loops.Indices.Length - (_loops.EndsInVector ? 1 : 0);

    private bool KeepsTotalsInRegisters => _kernel.VectorsInBlock > 0;

    /// <param name="kernel">What to compute.</param>
    /// <param name="lastBlock">The vectors that are left after its whole blocks, or a whole block.</param>
    public static KernelCode Emit(Kernel kernel, int lastBlock)
    {
        // The name is for profilers. The unused first parameter lets the delegate call the method without moving arguments.
        var name = $"Kernel_{string.Concat(kernel.First.Loops.Indices.Select(index => index.Set))}_cost_{kernel.Cost}";
        var method = new DynamicMethod(name, typeof(void), [typeof(Kernel), typeof(nint)], typeof(Kernel), skipVisibility: true);
        new KernelEmitter(kernel, lastBlock, method.GetILGenerator()).EmitMethod();
        return method.CreateDelegate<KernelCode>(kernel);
    }

    private void EmitMethod()
    {
        foreach (var (tensor, definition) in _kernel.Outputs)
        {
            if (_guards.Length > 0 || (definition.Reduced is not null && !KeepsTotalsInRegisters))
            {
                _memory.Fill(tensor, KernelParts.Identity(definition.Reduced?.Kind ?? Reduction.Sum));
            }
        }

        _memory.ReadSizes();
        EmitLevel(0);
        _code.Emit(OpCodes.Ret);
    }

    /// <summary>What stands inside so many loops: the addresses and guards that are known by then, and the rest.</summary>
    private void EmitLevel(int depth)
    {
        var skip = _code.DefineLabel();
        Locate(depth, skip);
        if (depth == ScalarLoops - 1 && KeepsTotalsInRegisters)
        {
            EmitBlocks();
        }
        else if (depth < ScalarLoops)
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

    private void Locate(int depth, Label ifGuardIsZero)
    {
        foreach (var read in _reads.Where(read => DepthOf(MemoryEmitter.IndicesOf(read)) == depth))
        {
            _memory.Locate(read, _guards.Contains(read) ? ifGuardIsZero : null);
        }

        foreach (var (tensor, definition) in _kernel.Outputs.Where(output => DepthOf(output.Definition.Axes) == depth))
        {
            _memory.Locate(tensor, definition.Axes);
        }
    }

    /// <summary>No set is empty, so the test can come last.</summary>
    private void EmitLoop(int depth, int step, Action emitInside)
    {
        var start = _code.DefineLabel();
        Reset(depth);
        _code.MarkLabel(start);
        emitInside();
        Advance(depth, step);
        _code.Emit(OpCodes.Ldloc, _memory.Counters[depth]);
        _code.Emit(OpCodes.Ldloc, _memory.Sizes[depth]);
        _code.Emit(OpCodes.Blt, start);
    }

    /// <summary>Goes along the vector's index in whole blocks, until only the last is left.</summary>
    private void EmitBlocks()
    {
        var (start, end) = (_code.DefineLabel(), _code.DefineLabel());
        var length = _kernel.VectorsInBlock * Width;
        Reset(ScalarLoops);
        _code.MarkLabel(start);
        _code.Emit(OpCodes.Ldloc, _memory.Counters[^1]);
        _code.ApplyWhole(OpCodes.Add, length);
        _code.Emit(OpCodes.Ldloc, _memory.Sizes[^1]);
        _code.Emit(OpCodes.Bge, end);
        EmitBlock(_kernel.VectorsInBlock);
        Advance(ScalarLoops, length);
        _code.Emit(OpCodes.Br, start);
        _code.MarkLabel(end);
        EmitBlock(_lastBlock);
    }

    private void EmitBlock(int vectors)
    {
        var totals = Enumerable.Range(0, vectors)
            .Select(_ => _kernel.Outputs.Select(output => NewTotal(output.Definition)).ToArray()).ToArray();
        EmitLoop(ScalarLoops - 1, step: 1, () =>
        {
            var skip = _code.DefineLabel();
            Locate(ScalarLoops, skip);
            ForEachVector(totals, AddTerms);
            _code.MarkLabel(skip);
        });
        ForEachVector(totals, StoreTotals);
    }

    private void ForEachVector(LocalBuilder[][] totals, Action<LocalBuilder[]> emit)
    {
        foreach (var (vector, ofOutputs) in totals.Index())
        {
            _memory.VectorInBlock = vector;
            emit(ofOutputs);
        }
    }

    private LocalBuilder NewTotal(Definition definition)
    {
        _code.Emit(OpCodes.Ldc_R8, KernelParts.Identity(definition.Reduced!.Value.Kind));
        _code.Broadcast();
        return _code.Keep(typeof(Vec));
    }

    private void AddTerms(LocalBuilder[] totals)
    {
        var bodies = new BodyEmitter(_code, _bodies, _memory.Load);
        foreach (var (total, output) in totals.Zip(_kernel.Outputs))
        {
            bodies.Emit(output.Definition.Body);
            _code.Emit(OpCodes.Ldloc, total);
            _code.Call(KernelParts.Combining(output.Definition.Reduced!.Value.Kind));
            _code.Emit(OpCodes.Stloc, total);
        }
    }

    private void StoreTotals(LocalBuilder[] totals)
    {
        foreach (var (total, output) in totals.Zip(_kernel.Outputs))
        {
            _memory.Store(output.Tensor, total);
        }
    }

    private void EmitBodies()
    {
        var skip = _code.DefineLabel();
        var mask = EmitMask(skip);
        var bodies = new BodyEmitter(_code, _bodies, _memory.Load);
        foreach (var (tensor, definition) in _kernel.Outputs)
        {
            bodies.Emit(definition.Body);
            if (mask is not null)
            {
                _code.Emit(OpCodes.Ldloc, mask);
                _code.Call(KernelParts.Both);
            }

            if (definition.Reduced is { Kind: var reduction })
            {
                _memory.Load(tensor);
                _code.Call(KernelParts.Combining(reduction));
            }

            _memory.Store(tensor, _code.Keep(typeof(Vec)));
        }

        _code.MarkLabel(skip);
    }

    /// <summary>The lanes in which no guard is 0. Skipping a vector without any gives what masking it would.</summary>
    private LocalBuilder? EmitMask(Label skip)
    {
        var guards = Array.FindAll(_guards, _memory.IsAlongVector);
        if (guards.Length == 0)
        {
            return null;
        }

        foreach (var guard in guards)
        {
            _memory.Load(guard);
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

    private void Reset(int depth)
    {
        _code.LoadWhole(0);
        _code.Emit(OpCodes.Stloc, _memory.Counters[depth]);
    }

    private void Advance(int depth, int step)
    {
        _code.Emit(OpCodes.Ldloc, _memory.Counters[depth]);
        _code.ApplyWhole(OpCodes.Add, step);
        _code.Emit(OpCodes.Stloc, _memory.Counters[depth]);
    }

    private int DepthOf(LoopIndex[] indices) =>
        indices.Where(index => index != _loops.Vector).Select(index => index.Number + 1).DefaultIfEmpty().Max();
}
