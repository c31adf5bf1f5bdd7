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
    Erf,

    /// <summary>e^x - 1</summary>
    Expm1,

    /// <summary>ln(1 + x)</summary>
    Log1p,
}

/// <summary>One step. Its operands are the results of earlier steps; step 0 is the constant 0, and fills unused ones.</summary>
/// <param name="Operation">What to do.</param>
/// <param name="A">The first operand.</param>
/// <param name="B">The second.</param>
/// <param name="C">The third.</param>
/// <param name="Amount">A constant's value, or a variable's position.</param>
internal readonly record struct Instruction(Operation Operation, int A = 0, int B = 0, int C = 0, double Amount = 0);

/// <summary>What each operation computes. Code that is generated for a model calls the methods named after them.</summary>
internal static class Operations
{
    public const int LargestWholePower = 1024;

    [MethodImpl(Inline)]
    public static Vec Apply(this Operation operation, Vec a, Vec b, Vec c) =>
        operation switch
        {
            Operation.Add => a + b,
            Operation.Subtract => a - b,
            Operation.Multiply => a * b,
            Operation.Divide => a / b,
            Operation.IsNegative => IsNegative(a),
            Operation.Select => Select(a, b, c),
            Operation.Sqrt => Sqrt(a),
            _ => Transcendental(operation, a, b),
        };

    public static double Apply(this Operation operation, double a, double b = 0, double c = 0) =>
        operation.Apply(All(a), All(b), All(c))[0];

    public static int Arity(this Operation operation) => operation switch
    {
        Operation.Select => 3,
        Operation.Add or Operation.Subtract or Operation.Multiply or Operation.Divide or Operation.Power => 2,
        _ => 1,
    };

    [MethodImpl(Inline)]
    public static Vec IsNegative(Vec a) => UnlessUndefined(a, Less(a, Vec.Zero) & Vec.One);

    [MethodImpl(Inline)]
    public static Vec Select(Vec a, Vec b, Vec c) => UnlessUndefined(a, Where(Less(Vec.Zero, Abs(a)), b, c));

    /// <summary>The same as Select(IsNegative(a), b, c), in fewer instructions.</summary>
    [MethodImpl(Inline)]
    public static Vec SelectIfNegative(Vec a, Vec b, Vec c) => UnlessUndefined(a, Where(Less(a, Vec.Zero), b, c));

    [MethodImpl(Inline)]
    public static Vec Exp(Vec x) => Where(Less(All(709), x), All(double.PositiveInfinity), Elementary.Exp(x));

    [MethodImpl(Inline)]
    public static Vec Log(Vec x)
    {
        var isOrdinary = Less(All(2.3e-308), x) & Less(x, All(double.PositiveInfinity));
        var otherwise = Where(Less(x, Vec.Zero), All(double.NaN), Where(Less(x, Vec.One), All(double.NegativeInfinity), x));
        return Where(isOrdinary, Elementary.Log(x), otherwise);
    }

    /// <summary>Whole powers are products, which also take negative bases.</summary>
    [MethodImpl(Hot)]
    public static Vec Power(Vec basis, Vec exponent)
    {
        var isWhole = AreWholePowers(exponent);
        var general = AllSet(isWhole) ? Vec.Zero : Exp(exponent * Log(basis));
        if (!AnySet(isWhole))
        {
            return general;
        }

        Vec product = Vec.One, square = basis;
        for (var rest = isWhole & Abs(exponent); AnySet(rest);)
        {
            var half = Vector.Floor(rest * 0.5);
            product = Where(Less(half + half, rest), product * square, product);
            square *= square;
            rest = half;
        }

        product = Where(Less(exponent, Vec.Zero), Vec.One / product, product);
        return Where(isWhole, product, general);
    }

    /// <summary>The same, with a call only for whole powers.</summary>
    [MethodImpl(Inline)]
    public static Vec InlinePower(Vec basis, Vec exponent) =>
        !AnySet(AreWholePowers(exponent)) ? Exp(exponent * Log(basis)) : Power(basis, exponent);

    [MethodImpl(Inline)]
    public static Vec Erfc(Vec a) => 2 * Elementary.Sigmoid(-a, out _);

    /// <summary>Near 0, where 1 - erfc would cancel, by its Taylor series.</summary>
    [MethodImpl(Inline)]
    public static Vec Erf(Vec a)
    {
        var square = -a * a;
        var series = Fma(Fma(Fma(All(1.0 / 9360), square, All(1.0 / 1320)), square, All(1.0 / 216)), square, All(1.0 / 42));
        series = Fma(Fma(Fma(series, square, All(1.0 / 10)), square, All(1.0 / 3)), square, Vec.One);
        return Where(Less(Abs(a), All(0.15)), 2 / Elementary.SqrtPi * a * series, Vec.One - Erfc(a));
    }

    [MethodImpl(Inline)]
    public static Vec Expm1(Vec x) => Where(Less(All(709), x), All(double.PositiveInfinity), Elementary.ExpMinusOne(x));

    /// <summary>The last factor makes up for what rounding has done to 1 + x.</summary>
    [MethodImpl(Inline)]
    public static Vec Log1p(Vec x)
    {
        var sum = Vec.One + x;
        var correction = Where(Less(Abs(x), Vec.One), x / (sum - Vec.One), Vec.One);
        return Where(Vector.Equals<double>(sum, Vec.One), x, Log(sum) * correction);
    }

    [MethodImpl(Inline)]
    public static Vec Tanh(Vec a)
    {
        var rise = Elementary.ExpMinusOne(2 * a);
        return rise / (rise + All(2));
    }

    [MethodImpl(Inline)]
    public static Vec Sin(Vec a) => Trigonometry.Turn(a).Imaginary;

    [MethodImpl(Inline)]
    public static Vec Cos(Vec a) => Trigonometry.Turn(a).Real;

    [MethodImpl(Inline)]
    public static Vec Atan(Vec a) => Trigonometry.Atan(a);

    [MethodImpl(Hot)]
    private static Vec Transcendental(Operation operation, Vec a, Vec b) =>
        operation switch
        {
            Operation.Exp => Exp(a),
            Operation.Log => Log(a),
            Operation.Power => Power(a, b),
            Operation.Erfc => Erfc(a),
            Operation.Tanh => Tanh(a),
            Operation.Floor => Vector.Floor(a),
            Operation.Sin => Sin(a),
            Operation.Cos => Cos(a),
            Operation.Atan => Atan(a),
            _ => NearZero(operation, a),
        };

    /// <summary>Apart from the others, since one method cannot inline them all.</summary>
    [MethodImpl(MethodImplOptions.NoInlining)]
    private static Vec NearZero(Operation operation, Vec a) =>
        operation switch
        {
            Operation.Erf => Erf(a),
            Operation.Expm1 => Expm1(a),
            Operation.Log1p => Log1p(a),
            _ => throw new ArgumentOutOfRangeException(nameof(operation)),
        };

    [MethodImpl(Inline)]
    private static Vec AreWholePowers(Vec exponent) =>
        Vector.Equals<double>(Vector.Floor(exponent), exponent) & Less(Abs(exponent), All(LargestWholePower + 1));

    /// <summary>A comparison with an undefined value is undefined, rather than quietly false.</summary>
    [MethodImpl(Inline)]
    private static Vec UnlessUndefined(Vec operand, Vec result) => Where(Vector.IsNaN(operand), operand, result);
}
