using EcoSweep.Campaigns.Diagnostics;
using EcoSweep.Ecology.Formulas;

namespace EcoSweep.Campaigns.Designs;

/// <summary>Selects cells: for each factor the levels that match, in ascending order, or null for any.</summary>
internal sealed record Condition(int[]?[] Levels)
{
    /// <summary>What must hold of the cell too, if anything.</summary>
    public FactorFormula? When { get; init; }

    /// <summary>Known only while a file is being read.</summary>
    public Place Place { get; init; }

    public bool Matches(ReadOnlySpan<int> cell)
    {
        for (var factor = 0; factor < Levels.Length; factor++)
        {
            if (!Allows(factor, cell[factor]))
            {
                return false;
            }
        }

        return When?.Holds(cell) ?? true;
    }

    public bool Allows(int factor, int level) => Levels[factor] is not { } allowed || Array.BinarySearch(allowed, level) >= 0;
}

/// <summary>A formula of numeric factors. It holds where it is a number other than 0.</summary>
internal sealed class FactorFormula
{
    private readonly CompiledFormula _formula;
    private readonly double[][] _numbers;

    /// <summary>The text names nothing but numeric factors.</summary>
    public FactorFormula(string text, IReadOnlyList<Factor> factors)
    {
        var expression = FormulaParser.Parse(text, out _) ?? throw new FormatException($"'{text}' is no formula.");
        Text = text;
        Factors = [.. Enumerable.Range(0, factors.Count).Where(factor => expression.Names.Contains(factors[factor].Name))];
        _numbers = Array.ConvertAll(Factors, factor => factors[factor].Levels.Select(level => level.Number).ToArray());
        _formula = Compiler.Compile(expression, [.. Factors.Select(factor => factors[factor].Name)], _ => double.NaN);
    }

    public string Text { get; }

    /// <summary>Those that it names, in ascending order.</summary>
    public int[] Factors { get; }

    /// <summary>Only the levels of its own factors count.</summary>
    public bool Holds(ReadOnlySpan<int> cell)
    {
        Span<double> numbers = stackalloc double[Factors.Length];
        for (var at = 0; at < numbers.Length; at++)
        {
            numbers[at] = _numbers[at][cell[Factors[at]]];
        }

        return Math.Abs(_formula.At(numbers)) > 0;
    }
}

internal sealed record Override(Condition Where, IReadOnlyList<Setting> Settings);
