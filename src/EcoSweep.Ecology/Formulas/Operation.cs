using System.Numerics;
using System.Runtime.CompilerServices;
using EcoSweep.Numerics.Vectors;

namespace EcoSweep.Ecology.Formulas;

/// <summary>All that a compiled formula can do.</summary>
internal enum Operation
{
    Constant,
    Variable,
    Add,
    Subtract,
    Multiply,
    Divide,

    /// <summary>
    /// 1 where the operand is below 0, else 0. Every kink and jump comes from this or from <see cref="Floor"/>.
    /// </summary>
    IsNegative,

    /// <summary>The second operand where the first is not 0, else the third.</summary>
    Select,
    Floor,
    Exp,
    Log,
    Sqrt,
    Power,
    Erfc,
    Tanh,
    Sin,
    Cos,
    Atan,
}

/// <summary>One step. Its operands are the results of earlier steps; step 0 is the constant 0, and fills unused ones.</summary>
/// <param name="Operation">What to do.</param>
/// <param name="A">The first operand.</param>
/// <param name="B">The second.</param>
/// <param name="C">The third.</param>
/// <param name="Amount">A constant's value, or a variable's position.</param>
internal readonly record struct Instruction(Operation Operation, int A = 0, int B = 0, int C = 0, double Amount = 0);

internal static class Operations
{
    [MethodImpl(Inline)]
    public static Vec Apply(this Operation operation, Vec a, Vec b, Vec c) =>
        operation switch
        {
            Operation.Add => a + b,
            Operation.Subtract => a - b,
            Operation.Multiply => a * b,
            Operation.Divide => a / b,
            Operation.IsNegative => UnlessUndefined(a, Less(a, Vec.Zero) & Vec.One),
            Operation.Select => UnlessUndefined(a, Where(Less(Vec.Zero, Abs(a)), b, c)),
            Operation.Sqrt => Sqrt(a),
            _ => Transcendental(operation, a, b),
        };

    public static double Apply(this Operation operation, double a, double b = 0, double c = 0) =>
        operation.Apply(All(a), All(b), All(c))[0];

    [MethodImpl(Hot)]
    private static Vec Transcendental(Operation operation, Vec a, Vec b) =>
        operation switch
        {
            Operation.Exp => Exp(a),
            Operation.Log => Log(a),
            Operation.Power => Where(Less(Vec.Zero, Abs(b)), Exp(b * Log(a)), Vec.One),
            Operation.Erfc => 2 * Elementary.Sigmoid(-a, out _),
            Operation.Tanh => Vec.One - (All(2) / (Elementary.Exp(2 * a) + Vec.One)),
            Operation.Floor => Vector.Floor(a),
            Operation.Sin => Trigonometry.Turn(a).Imaginary,
            Operation.Cos => Trigonometry.Turn(a).Real,
            Operation.Atan => Trigonometry.Atan(a),
            _ => throw new ArgumentOutOfRangeException(nameof(operation)),
        };

    /// <summary>A comparison with an undefined value is undefined, rather than quietly false.</summary>
    [MethodImpl(Inline)]
    private static Vec UnlessUndefined(Vec operand, Vec result) => Where(Vector.IsNaN(operand), operand, result);

    [MethodImpl(Inline)]
    private static Vec Exp(Vec x) => Where(Less(All(709), x), All(double.PositiveInfinity), Elementary.Exp(x));

    [MethodImpl(Inline)]
    private static Vec Log(Vec x)
    {
        var isOrdinary = Less(All(2.3e-308), x) & Less(x, All(double.PositiveInfinity));
        var otherwise = Where(Less(x, Vec.Zero), All(double.NaN), Where(Less(x, Vec.One), All(double.NegativeInfinity), x));
        return Where(isOrdinary, Elementary.Log(x), otherwise);
    }
}
