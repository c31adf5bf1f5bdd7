using static EcoSweep.Ecology.Formulas.Operation;

namespace EcoSweep.Ecology.Formulas;

/// <summary>Lowers an expression to a straight list of instructions, with constants folded and repeated parts shared.</summary>
internal sealed class Compiler : Arithmetic<int>
{
    private readonly List<Instruction> _steps = [];
    private readonly Dictionary<Instruction, int> _known = [];

    public Compiler() => Number(0);

    /// <summary>Every name that is not one of the variables takes its value now.</summary>
    public static CompiledFormula Compile(Expression expression, IReadOnlyList<string> variables, Func<string, double> valueOf)
    {
        var compiler = new Compiler();
        return compiler.Finish(Lower(expression), variables.Count);

        int Lower(Expression part) =>
            part switch
            {
                Expression.Literal literal => compiler.Number(literal.Amount),
                Expression.Symbol symbol when variables.Contains(symbol.Name) =>
                    compiler.VariableAt(variables.ToList().IndexOf(symbol.Name)),
                Expression.Symbol symbol => compiler.Number(valueOf(symbol.Name)),
                Expression.Operator applied => compiler.Call(applied.Sign, [.. applied.Operands.Select(Lower)]),
                Expression.Call call => compiler.Call(call.Function, [.. call.Arguments.Select(Lower)]),
                _ => throw new ArgumentOutOfRangeException(nameof(expression)),
            };
    }

    public CompiledFormula Finish(int result, int variables) => new([.. _steps.Take(result + 1)], variables);

    public int VariableAt(int position) => Share(new(Variable, Amount: position));

    public override int Number(double amount) => Share(new(Constant, Amount: amount));

    public override int Emit(Operation operation, int a, int b, int c) =>
        (_steps[a].Operation, _steps[b].Operation, _steps[c].Operation) switch
        {
            (Constant, Constant, Constant) => Number(operation.Apply(_steps[a].Amount, _steps[b].Amount, _steps[c].Amount)),
            (Constant, _, _) when operation == Select && !double.IsNaN(_steps[a].Amount) => _steps[a].Amount != 0 ? b : c,
            _ => Share(new(operation, a, b, c)),
        };

    protected override double? AmountOf(int value) => _steps[value].Operation == Constant ? _steps[value].Amount : null;

    protected override int WithoutAbs(int value) =>
        _steps[value] is { Operation: Select } choice
        && _steps[choice.A] == new Instruction(IsNegative, choice.C)
        && _steps[choice.B] == new Instruction(Subtract, 0, choice.C)
            ? choice.C
            : value;

    private int Share(Instruction step)
    {
        if (_known.TryAdd(step, _steps.Count))
        {
            _steps.Add(step);
        }

        return _known[step];
    }
}
