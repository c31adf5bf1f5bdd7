using static EcoSweep.Ecology.Formulas.Operation;

namespace EcoSweep.Ecology.Formulas;

/// <summary>Lowers an expression to a straight list of instructions, with constants folded and repeated parts shared.</summary>
internal sealed class Compiler
{
    private const int LargestWholePower = 1024;

    private readonly List<Instruction> _steps = [];
    private readonly Dictionary<Instruction, int> _known = [];
    private readonly IReadOnlyList<string> _variables;
    private readonly Func<string, double> _valueOf;

    private Compiler(IReadOnlyList<string> variables, Func<string, double> valueOf)
    {
        (_variables, _valueOf) = (variables, valueOf);
        Number(0);
    }

    /// <summary>The functions that a formula may call, and how many arguments each takes.</summary>
    public static IReadOnlyDictionary<string, int> Functions { get; } =
        "abs atan ceil cos cosh erf erfc exp floor log log10 sign sin sinh sqrt tan tanh"
            .Split(' ')
            .Select(name => (name, 1))
            .Concat([("max", 2), ("min", 2), ("pow", 2), ("if", 3)])
            .ToDictionary(StringComparer.Ordinal);

    /// <summary>Every name that is not one of the variables takes its value now.</summary>
    public static CompiledFormula Compile(Expression expression, IReadOnlyList<string> variables, Func<string, double> valueOf)
    {
        var compiler = new Compiler(variables, valueOf);
        var result = compiler.Lower(expression);
        return new CompiledFormula([.. compiler._steps.Take(result + 1)], variables.Count);
    }

    private int Lower(Expression expression) =>
        expression switch
        {
            Expression.Literal literal => Number(literal.Amount),
            Expression.Symbol symbol when _variables.Contains(symbol.Name) => Share(
                new(Variable, Amount: _variables.ToList().IndexOf(symbol.Name))),
            Expression.Symbol symbol => Number(_valueOf(symbol.Name)),
            Expression.Call call => Lower(call.Function, [.. call.Arguments.Select(Lower), 0, 0]),
            _ => throw new ArgumentOutOfRangeException(nameof(expression)),
        };

    private int Lower(string function, int[] arguments)
    {
        var (a, b) = (arguments[0], arguments[1]);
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
            "==" => Not(Lower("!=", arguments)),
            "&" => Emit(Select, a, Not(Not(b)), Number(0)),
            "|" => Emit(Select, a, Number(1), Not(Not(b))),
            "if" => Emit(Select, a, b, arguments[2]),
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
            "erf" => Emit(Subtract, Number(1), Emit(Erfc, a)),
            "sinh" or "cosh" => Emit(
                Multiply,
                Number(0.5),
                Emit(function == "sinh" ? Subtract : Add, Emit(Exp, a), Emit(Exp, Negate(a)))),
            "tanh" => Emit(Tanh, a),
            "sin" => Emit(Sin, a),
            "cos" => Emit(Cos, a),
            "tan" => Emit(Divide, Emit(Sin, a), Emit(Cos, a)),
            "atan" => Emit(Atan, a),
            _ => throw new ArgumentOutOfRangeException(nameof(function)),
        };
    }

    /// <summary>Whole powers are products, which also take negative bases.</summary>
    private int Raise(int basis, int exponent)
    {
        if (
            _steps[exponent] is not { Operation: Constant, Amount: var power }
            || !double.IsInteger(power)
            || Math.Abs(power) > LargestWholePower)
        {
            return Emit(Power, basis, exponent);
        }

        // An even power of abs(x) has no kink, and knowing that saves looking for one.
        var isAbs =
            _steps[basis] is { Operation: Select } choice
            && _steps[choice.A] == new Instruction(IsNegative, choice.C)
            && _steps[choice.B] == new Instruction(Subtract, 0, choice.C);
        basis = isAbs && double.IsEvenInteger(power) ? _steps[basis].C : basis;
        var product = Number(1);
        for (var rest = (int)Math.Abs(power); rest > 0; rest /= 2)
        {
            product =
                rest % 2 == 0 ? product
                : product == Number(1) ? basis
                : Emit(Multiply, product, basis);
            basis = rest > 1 ? Emit(Multiply, basis, basis) : basis;
        }

        return power < 0 ? Emit(Divide, Number(1), product) : product;
    }

    private int Below(int a, int b) => Emit(IsNegative, Emit(Subtract, a, b));

    private int Not(int truth) => Emit(Select, truth, Number(0), Number(1));

    private int Negate(int a) => Emit(Subtract, Number(0), a);

    private int Number(double amount) => Share(new(Constant, Amount: amount));

    private int Emit(Operation operation, int a, int b = 0, int c = 0) =>
        (_steps[a].Operation, _steps[b].Operation, _steps[c].Operation) switch
        {
            (Constant, Constant, Constant) => Number(operation.Apply(_steps[a].Amount, _steps[b].Amount, _steps[c].Amount)),
            (Constant, _, _) when operation == Select && !double.IsNaN(_steps[a].Amount) => _steps[a].Amount != 0 ? b : c,
            _ => Share(new(operation, a, b, c)),
        };

    private int Share(Instruction step)
    {
        if (_known.TryAdd(step, _steps.Count))
        {
            _steps.Add(step);
        }

        return _known[step];
    }
}
