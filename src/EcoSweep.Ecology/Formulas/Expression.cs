namespace EcoSweep.Ecology.Formulas;

/// <summary>A parsed formula. It can do arithmetic and nothing else. Columns count from 1.</summary>
internal abstract record Expression
{
    /// <summary>The names it needs values for.</summary>
    public IReadOnlySet<string> Names => Parts().OfType<Symbol>().Select(symbol => symbol.Name).ToHashSet(StringComparer.Ordinal);

    public double Evaluate(Func<string, double> valueOf) => Compiler.Compile(this, [], valueOf).ConstantValue;

    /// <summary>Itself and all that it contains.</summary>
    public IEnumerable<Expression> Parts()
    {
        var pending = new Stack<Expression>([this]);
        while (pending.TryPop(out var part))
        {
            yield return part;
            foreach (var argument in Enumerable.Reverse(part.Children()))
            {
                pending.Push(argument);
            }
        }
    }

    public Expression[] Children() => this switch
    {
        Operator applied => applied.Operands,
        Call call => call.Arguments,
        Indexed indexed => [.. indexed.Subscripts, .. indexed.Arguments ?? []],
        Binding binding => [binding.Value],
        _ => [],
    };

    /// <summary>For a message. Its brackets and spaces are not the user's.</summary>
    public string Spell() => this switch
    {
        Literal literal => Ecology.Value.Spell(literal.Amount),
        Symbol symbol => symbol.Name,
        Operator { Operands: [Literal { Amount: 0 }, var negated], Sign: "-" } => $"-{negated.SpellAsOperand(this)}",
        Operator { Operands: [var left, var right] } applied =>
            $"{left.SpellAsOperand(this)} {(applied.Sign == "pow" ? "^" : applied.Sign)} {right.SpellAsOperand(this)}",
        Call call => $"{call.Function}({Spell(call.Arguments)})",
        Indexed { Arguments: { } arguments } indexed => $"{indexed.Name}[{Spell(indexed.Subscripts)}]({Spell(arguments)})",
        Indexed indexed => $"{indexed.Name}[{Spell(indexed.Subscripts)}]",
        Binding binding => $"{binding.Name} {binding.Sign} {binding.Value.Spell()}",
        _ => throw new InvalidOperationException(),
    };

    private static string Spell(Expression[] list) => string.Join(", ", list.Select(item => item.Spell()));

    private string SpellAsOperand(Expression whole) =>
        this is Operator && whole is not Operator { IsComparison: true } ? $"({Spell()})" : Spell();

    internal sealed record Literal(double Amount) : Expression;

    internal sealed record Symbol(string Name, int Column) : Expression;

    /// <summary>Its sign is one that <see cref="Arithmetic{T}.Call"/> knows.</summary>
    internal sealed record Operator(string Sign, params Expression[] Operands) : Expression
    {
        public bool IsComparison => Sign is "<" or ">" or "<=" or ">=" or "==" or "!=";
    }

    internal sealed record Call(string Function, int Column, params Expression[] Arguments) : Expression;

    /// <summary>In a model: a[i, j], or with arguments a[i, j](z).</summary>
    internal sealed record Indexed(string Name, int Column, Expression[] Subscripts, Expression[]? Arguments) : Expression;

    /// <summary>In a model: an argument that gives a value a new name, with = or ~ as its sign.</summary>
    internal sealed record Binding(string Name, int Column, char Sign, Expression Value) : Expression;
}

/// <summary>A mistake in a formula, at a column counted from 1.</summary>
internal sealed record FormulaError(int Column, string Message)
{
    public (string Given, IReadOnlyList<string> Known)? Misspelling { get; init; }
}
