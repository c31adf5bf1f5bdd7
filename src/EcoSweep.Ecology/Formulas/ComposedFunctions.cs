namespace EcoSweep.Ecology.Formulas;

/// <summary>Functions that are built from others, and so need no rules of their own for derivatives or intervals.</summary>
internal sealed class ComposedFunctions<T>(Arithmetic<T> arithmetic)
    where T : notnull
{
    /// <summary>From here on, Stirling's series is right to rounding.</summary>
    private const int LeastForStirling = 10;

    private static readonly double[] Stirling = [-691.0 / 360360, 1.0 / 1188, -1.0 / 1680, 1.0 / 1260, -1.0 / 360, 1.0 / 12];

    /// <summary>A half goes to the even neighbour, as in R and NumPy.</summary>
    public T Round(T x)
    {
        var below = Call("floor", x);
        var isOdd = Call("mod", below, Of(2));
        var rest = Call("-", x, below);
        return Call("+", below, Call("if", isOdd, Call(">=", rest, Of(0.5)), Call(">", rest, Of(0.5))));
    }

    public T Asin(T x)
    {
        var cosine = Call("sqrt", Call("*", Call("-", Of(1), x), Call("+", Of(1), x)));
        return Call("*", Of(2), Call("atan", Call("/", x, Call("+", Of(1), cosine))));
    }

    public T Acos(T x) => Call("*", Of(2), Call("atan", Call("sqrt", Call("/", Call("-", Of(1), x), Call("+", Of(1), x)))));

    /// <summary>Of the point (x, y), from -π to π. It divides by the larger of the two.</summary>
    public T Angle(T y, T x)
    {
        var halfTurn = Call("if", Call("<", y, Of(0)), Of(-Math.PI), Of(Math.PI));
        var flat = Call("+", Call("atan", Call("/", y, x)), Call("if", Call("<", x, Of(0)), halfTurn, Of(0)));
        var steep = Call("-", Call("/", halfTurn, Of(2)), Call("atan", Call("/", x, y)));
        return Call("if", Call("<", Call("abs", x), Call("abs", y)), steep, Call("if", x, flat, Of(0)));
    }

    /// <summary>ln |Γ(x)|. Below 0, Γ(x) Γ(1 - x) = π / sin(πx).</summary>
    public T LogGamma(T x)
    {
        var isReflected = Call("<", x, Of(0));
        var positive = Call("if", isReflected, Call("-", Of(1), x), x);
        var isSmall = Call("<", positive, Of(LeastForStirling));
        var value = Call("if", isSmall, LogGammaOfSmall(positive), LogGammaOfLarge(positive));
        var sine = Call("abs", Call("sin", Call("*", Of(Math.PI), Call("-", x, Round(x)))));
        return Call("if", isReflected, Call("-", Call("log", Call("/", Of(Math.PI), sine)), value), value);
    }

    /// <summary>Rounding leaves a little at 1 and 2, where it is 0. A line through those two takes that out.</summary>
    private T LogGammaOfSmall(T x)
    {
        var line = Call("+", Call("*", Shifted(Of(1)), Call("-", Of(2), x)), Call("*", Shifted(Of(2)), Call("-", x, Of(1))));
        return Call("-", Shifted(x), line);

        T Shifted(T z)
        {
            var factors = Enumerable.Range(1, LeastForStirling - 1).Select(step => Call("+", z, Of(step)));
            var product = factors.Aggregate(z, (sofar, factor) => Call("*", sofar, factor));
            return Call("-", LogGammaOfLarge(Call("+", z, Of(LeastForStirling))), Call("log", product));
        }
    }

    private T LogGammaOfLarge(T x)
    {
        var inverse = Call("/", Of(1), x);
        var square = Call("*", inverse, inverse);
        var series = Stirling.Select(Of).Aggregate((sum, coefficient) => Call("+", Call("*", sum, square), coefficient));
        var leading = Call("-", Call("*", Call("-", x, Of(0.5)), Call("log", x)), x);
        return Call("+", leading, Call("+", Call("log", Of(Math.Sqrt(Math.Tau))), Call("*", series, inverse)));
    }

    private T Of(double amount) => arithmetic.Number(amount);

    private T Call(string function, params T[] arguments) => arithmetic.Call(function, arguments);
}
