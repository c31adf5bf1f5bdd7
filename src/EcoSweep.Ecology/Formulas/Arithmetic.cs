using static EcoSweep.Ecology.Formulas.Operation;

namespace EcoSweep.Ecology.Formulas;

/// <summary>What each operator and function means, in terms of <see cref="Operation"/>s on values of any kind.</summary>
internal abstract class Arithmetic<T>
    where T : notnull
{
    public abstract T Number(double amount);

    /// <summary>Operands that the operation does not take are the number 0.</summary>
    public abstract T Emit(Operation operation, T a, T b, T c);

    public T Emit(Operation operation, T a, T b) => Emit(operation, a, b, Number(0));

    public T Emit(Operation operation, T a) => Emit(operation, a, Number(0));

    /// <summary>A function, or an operator under its sign.</summary>
    public T Call(string function, params T[] arguments)
    {
        var (a, b) = (arguments[0], arguments[^1]);
        return function switch
        {
            "+" => Emit(Add, a, b),
            "-" => Emit(Subtract, a, b),
            "*" => Emit(Multiply, a, b),
            "/" => Emit(Divide, a, b),
            "pow" => Raise(a, b),
            "<" => Below(a, b),
            ">" => Below(b, a),
            "<=" => Not(Below(b, a)),
            ">=" => Not(Below(a, b)),
            "!=" => Emit(Add, Below(a, b), Below(b, a)),
            "==" => Not(Call("!=", arguments)),
            "&" => Emit(Select, a, Not(Not(b)), Number(0)),
            "|" => Emit(Select, a, Number(1), Not(Not(b))),
            "if" => Emit(Select, a, arguments[1], arguments[2]),
            "abs" => Emit(Select, Emit(IsNegative, a), Negate(a), a),
            "sign" => Emit(Subtract, Below(Number(0), a), Emit(IsNegative, a)),
            "min" => Emit(Select, Below(a, b), a, b),
            "max" => Emit(Select, Below(a, b), b, a),
            "floor" => Emit(Floor, a),
            "ceil" => Negate(Emit(Floor, Negate(a))),
            "sqrt" => Emit(Operation.Sqrt, a),
            "exp" => Emit(Exp, a),
            "log" => Emit(Log, a),
            "log10" => Emit(Divide, Emit(Log, a), Emit(Log, Number(10))),
            "erfc" => Emit(Erfc, a),
            "erf" => Emit(Erf, a),
            "sinh" => Emit(Multiply, Number(0.5), Emit(Subtract, Emit(Expm1, a), Emit(Expm1, Negate(a)))),
            "cosh" => Emit(Multiply, Number(0.5), Emit(Add, Emit(Exp, a), Emit(Exp, Negate(a)))),
            "tanh" => Emit(Tanh, a),
            "sin" => Emit(Sin, a),
            "cos" => Emit(Cos, a),
            "tan" => Emit(Divide, Emit(Sin, a), Emit(Cos, a)),
            "atan" => Emit(Atan, a),
            "ramp" => Ramp(a),
            "log1p" => Emit(Log1p, a),
            "expm1" => Emit(Expm1, a),
            "mod" => Emit(Subtract, a, Emit(Multiply, b, Emit(Floor, Emit(Divide, a, b)))),
            "round" => new ComposedFunctions<T>(this).Round(a),
            "asin" => new ComposedFunctions<T>(this).Asin(a),
            "acos" => new ComposedFunctions<T>(this).Acos(a),
            "atan2" => new ComposedFunctions<T>(this).Angle(a, b),
            "lgamma" => new ComposedFunctions<T>(this).LogGamma(a),
            _ => throw new ArgumentOutOfRangeException(nameof(function)),
        };
    }

    public T Below(T a, T b) => Emit(IsNegative, Emit(Subtract, a, b));

    public T Not(T truth) => Emit(Select, truth, Number(0), Number(1));

    public T Negate(T a) => Emit(Subtract, Number(0), a);

    /// <summary>10x³ - 15x⁴ + 6x⁵, with x held between 0 and 1.</summary>
    public virtual T Ramp(T a)
    {
        var x = Call("min", Number(1), Call("max", Number(0), a));
        var factor = Emit(Add, Number(10), Emit(Multiply, x, Emit(Subtract, Emit(Multiply, Number(6), x), Number(15))));
        return Emit(Multiply, Raise(x, Number(3)), factor);
    }

    /// <summary>Null unless the value is a number that is known now.</summary>
    protected abstract double? AmountOf(T value);

    /// <summary>x where the value is abs(x), or else the value.</summary>
    protected abstract T WithoutAbs(T value);

    /// <summary>Whole powers are products.</summary>
    private T Raise(T basis, T exponent)
    {
        if (AmountOf(exponent) is not { } power || !double.IsInteger(power) || Math.Abs(power) > Operations.LargestWholePower)
        {
            return Emit(Power, basis, exponent);
        }

        // An even power of abs(x) has no kink, and knowing that saves looking for one.
        basis = double.IsEvenInteger(power) ? WithoutAbs(basis) : basis;
        var product = Number(1);
        for (var rest = (int)Math.Abs(power); rest > 0; rest /= 2)
        {
            if (rest % 2 == 1)
            {
                product = AmountOf(product) == 1 ? basis : Emit(Multiply, product, basis);
            }

            basis = rest > 1 ? Emit(Multiply, basis, basis) : basis;
        }

        return power < 0 ? Emit(Divide, Number(1), product) : product;
    }
}
