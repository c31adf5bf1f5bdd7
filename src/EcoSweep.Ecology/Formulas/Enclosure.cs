namespace EcoSweep.Ecology.Formulas;

/// <summary>
/// Interval arithmetic: bounds on a value over a range of its input. It is smooth if it has no kink, jump, pole or narrow peak
/// there. Sampling alone could step over any of those.
/// </summary>
internal readonly record struct Enclosure(double Low, double High, bool IsSmooth = true)
{
    private double Extent => High - Low;

    /// <summary>Whether it stays well away from 0, compared with its size.</summary>
    private bool KeepsItsSize => (Low > 0 && High <= 3 * Low) || (High < 0 && Low >= 3 * High) || Low == High;

    /// <summary>Encloses every step of a formula while one variable runs over a range and the others are 0.</summary>
    public static void Fill(Instruction[] steps, int variable, double from, double to, Span<Enclosure> results)
    {
        for (var at = 0; at < steps.Length; at++)
        {
            var step = steps[at];
            results[at] = step.Operation switch
            {
                Operation.Constant => Between(step.Amount, step.Amount),
                Operation.Variable => step.Amount == variable ? Between(from, to) : new(0, 0),
                _ => Of(step, results),
            };
        }
    }

    public static Enclosure Between(double low, double high) => Defined(new(low, high));

    /// <summary>Encloses an operation on the results of earlier steps.</summary>
    public static Enclosure Of(Instruction step, ReadOnlySpan<Enclosure> results) =>
        step.Operation == Operation.Multiply && step.A == step.B
            ? Defined(Square(results[step.A]))
            : Of(step.Operation, results[step.A], results[step.B], results[step.C]);

    public static Enclosure Of(Operation operation, Enclosure a, Enclosure b, Enclosure c) => Defined(Apply(operation, a, b, c));

    private static Enclosure Defined(Enclosure result) =>
        result.Low <= result.High ? result : new(double.NegativeInfinity, double.PositiveInfinity, IsSmooth: false);

    private static Enclosure Apply(Operation operation, Enclosure a, Enclosure b, Enclosure c) =>
        operation switch
        {
            Operation.Add => new(a.Low + b.Low, a.High + b.High, a.IsSmooth && b.IsSmooth),
            Operation.Subtract => new(a.Low - b.High, a.High - b.Low, a.IsSmooth && b.IsSmooth),
            Operation.Multiply => Product(a, b),
            Operation.Divide when b.Low <= 0 && b.High >= 0 => new(double.NaN, double.NaN),
            Operation.Divide => Product(a, new(1 / b.High, 1 / b.Low, b.IsSmooth && b.KeepsItsSize)),
            Operation.IsNegative => a.High < 0 ? new(1, 1)
            : a.Low >= 0 ? new(0, 0)
            : new(0, 1, IsSmooth: false),
            Operation.Select => a.Low > 0 || a.High < 0 ? b
            : a is { Low: 0, High: 0 } ? c
            : new(Math.Min(b.Low, c.Low), Math.Max(b.High, c.High), IsSmooth: false),
            Operation.Floor => new(Math.Floor(a.Low), Math.Floor(a.High), Math.Floor(a.Low) == Math.Floor(a.High)),
            Operation.Exp or Operation.Expm1 => Monotone(operation, a, a.High < -50 || (a.IsSmooth && a.Extent <= 24)),
            Operation.Log or Operation.Sqrt => Monotone(
                operation,
                a with
                {
                    Low = Math.Max(a.Low, 0),
                },
                a.IsSmooth && a.KeepsItsSize),
            Operation.Power => Apply(Operation.Exp, Product(b, Apply(Operation.Log, a, default, default)), default, default),
            Operation.Log1p => Apply(Operation.Log, new(1 + a.Low, 1 + a.High, a.IsSmooth), default, default),
            Operation.Erfc or Operation.Erf => Monotone(operation, a, a.Low > 7 || a.High < -7 || (a.IsSmooth && a.Extent <= 3)),
            Operation.Tanh => Monotone(operation, a, a.Low > 20 || a.High < -20 || (a.IsSmooth && a.Extent <= 2)),
            Operation.Atan => Monotone(operation, a, a.IsSmooth && (a.Extent <= 1 || a.KeepsItsSize)),
            _ => Wave(operation.Apply((a.Low + a.High) / 2), a),
        };

    private static Enclosure Square(Enclosure a)
    {
        var (one, other) = (a.Low * a.Low, a.High * a.High);
        return new(a.Low < 0 && a.High > 0 ? 0 : Math.Min(one, other), Math.Max(one, other), a.IsSmooth);
    }

    private static Enclosure Product(Enclosure a, Enclosure b)
    {
        var (p, q, r, s) = (a.Low * b.Low, a.Low * b.High, a.High * b.Low, a.High * b.High);
        return new(Math.Min(Math.Min(p, q), Math.Min(r, s)), Math.Max(Math.Max(p, q), Math.Max(r, s)), a.IsSmooth && b.IsSmooth);
    }

    private static Enclosure Monotone(Operation operation, Enclosure a, bool isSmooth)
    {
        var ends = operation.Apply(Where(Before(1, 0), All(a.Low), All(a.High)), Vec.Zero, Vec.Zero);
        return new(Math.Min(ends[0], ends[1]), Math.Max(ends[0], ends[1]), isSmooth);
    }

    /// <summary>
    /// A sine or cosine is never steeper than 1, and bends by at most 1. Near a crest the second bound is the closer.
    /// </summary>
    private static Enclosure Wave(double middle, Enclosure a)
    {
        var radius = a.Extent / 2;
        var slope = Math.Sqrt(Math.Max(1 - (middle * middle), 0) + 1e-15);
        var reach = radius * Math.Min(1, slope + (radius / 2));
        return new(Math.Max(middle - reach, -1), Math.Min(middle + reach, 1), a.IsSmooth && a.Extent <= 6);
    }
}
