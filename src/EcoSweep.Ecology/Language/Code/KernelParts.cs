using System.Numerics;
using System.Reflection.Emit;
using System.Runtime.CompilerServices;
using EcoSweep.Ecology.Language.Algebra;

namespace EcoSweep.Ecology.Language.Code;

/// <summary>What generated code calls beside arithmetic, and short ways to write its instructions.</summary>
internal static class KernelParts
{
    [MethodImpl(Inline)]
    public static unsafe void Fill(nint address, nint length, double value)
    {
        for (nint at = 0; at < length; at += Width)
        {
            *(Vec*)((double*)address + at) = All(value);
        }
    }

    [MethodImpl(Inline)]
    public static Vec IsNotZero(Vec x) => ~Vector.Equals<double>(x, Vec.Zero);

    [MethodImpl(Inline)]
    public static Vec Both(Vec a, Vec b) => a & b;

    /// <summary>The nearest position that a set of some size has.</summary>
    [MethodImpl(Inline)]
    public static nint Within(nint position, nint size) => Math.Max(Math.Min(position, size - 1), 0);

    /// <summary>The result of a reduction over nothing.</summary>
    public static double Identity(Reduction reduction) => reduction switch
    {
        Reduction.Sum => 0,
        Reduction.Product => 1,
        Reduction.Minimum => double.PositiveInfinity,
        _ => double.NegativeInfinity,
    };

    public static Func<Vec, Vec, Vec> Combining(Reduction reduction) => reduction switch
    {
        Reduction.Sum => Vector.Add,
        Reduction.Product => Vector.Multiply,
        Reduction.Minimum => Vector.Min,
        _ => Vector.Max,
    };

    public static void Call(this ILGenerator code, Delegate function) => code.Emit(OpCodes.Call, function.Method);

    /// <summary>Turns the number on the stack into a vector.</summary>
    public static void Broadcast(this ILGenerator code) => code.Call((Func<double, Vec>)Vector.Create);

    /// <summary>Moves the value on the stack into a new local variable.</summary>
    public static LocalBuilder Keep(this ILGenerator code, Type type)
    {
        var local = code.DeclareLocal(type);
        code.Emit(OpCodes.Stloc, local);
        return local;
    }

    public static void LoadWhole(this ILGenerator code, int number)
    {
        code.Emit(OpCodes.Ldc_I4, number);
        code.Emit(OpCodes.Conv_I);
    }

    /// <summary>Combines the whole number on the stack with another.</summary>
    public static void ApplyWhole(this ILGenerator code, OpCode operation, int number)
    {
        code.LoadWhole(number);
        code.Emit(operation);
    }
}
