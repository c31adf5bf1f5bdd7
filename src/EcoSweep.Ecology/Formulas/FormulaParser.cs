using Pidgin;

namespace EcoSweep.Ecology.Formulas;

/// <summary>Reads a formula, or says where it goes wrong.</summary>
internal static class FormulaParser
{
    public const int MostCharacters = 1000;
    public const int DeepestNesting = 30;

    public static Expression? Parse(string text, IReadOnlyCollection<string> names, out FormulaError? error)
    {
        var expression = Parse(text, out error);
        error ??= expression!
            .Parts()
            .Select(part => CheckMeaning(part, names))
            .OfType<FormulaError>()
            .Select(mistake => mistake with { Column = TypesetSigns.ToPlain(text).TypedColumn(mistake.Column) })
            .MinBy(mistake => mistake.Column);
        return error is null ? expression : null;
    }

    /// <summary>Checks the syntax alone.</summary>
    public static Expression? Parse(string text, out FormulaError? error)
    {
        if (text.Length > MostCharacters)
        {
            error = new(MostCharacters + 1, $"A formula may have at most {MostCharacters} characters.");
            return null;
        }

        var plain = TypesetSigns.ToPlain(text);
        var expression = Parse(plain.Text, Grammar.Formula, out error);
        error = error is null ? null : error with { Column = plain.TypedColumn(error.Column) };
        return expression;
    }

    /// <summary>Checks the syntax alone, of a text whose length the caller has limited.</summary>
    public static Expression? Parse(string text, Parser<char, Expression> grammar, out FormulaError? error)
    {
        error = CheckBrackets(text);
        if (error is not null)
        {
            return null;
        }

        var result = grammar.Parse(text);
        error = result.Success ? null : Explain(text, (int)result.Error!.ErrorOffset);
        return result.Success ? result.Value : null;
    }

    /// <summary>What is wrong with the call of a function, if anything.</summary>
    public static FormulaError? CheckArity(Expression.Call call, int wanted) => wanted == call.Arguments.Length
        ? null
        : new(call.Column, $"{call.Function} takes {wanted} argument{(wanted == 1 ? "" : "s")}, not {call.Arguments.Length}.");

    private static FormulaError? CheckBrackets(string text)
    {
        const string Opening = "([", Closing = ")]";
        var open = new Stack<(int Column, int Kind)>();
        foreach (var (at, letter) in text.Index())
        {
            var closed = Closing.IndexOf(letter);
            if (closed >= 0 && open.Count == 0)
            {
                return new(at + 1, $"This '{letter}' closes nothing. Remove it, or add its '{Opening[closed]}'.");
            }

            if (closed >= 0 && open.Peek().Kind != closed)
            {
                break;
            }

            if (closed >= 0)
            {
                open.Pop();
            }
            else if (Opening.Contains(letter))
            {
                open.Push((at + 1, Opening.IndexOf(letter)));
            }

            if (open.Count > DeepestNesting)
            {
                return new(at + 1, $"Brackets may nest at most {DeepestNesting} deep.");
            }
        }

        return open.TryPeek(out var last)
            ? new(last.Column, $"This '{Opening[last.Kind]}' is never closed. Add its '{Closing[last.Kind]}'.")
            : null;
    }

    private static FormulaError Explain(string text, int offset)
    {
        if (offset >= text.Length)
        {
            return new(text.Length + 1, "The formula ends too early. A number, a name or '(' must follow.");
        }

        var letter = text[offset];
        var followsValue =
            text[..offset].TrimEnd() is [.., var last] && (char.IsLetterOrDigit(last) || last is ')' or ']' or '_' or '.');
        var fix = letter switch
        {
            '√' => "Write sqrt(x).",
            '∑' => "Write sum(j, ...).",
            _ when !followsValue => "A number, a name or '(' belongs here.",
            '%' when text.AsSpan(offset).StartsWith("%*%") => "For a matrix product, write sum(j, A[i, j] * x[j]).",
            '%' when text.AsSpan(offset).StartsWith("%/%") => "Write floor(a / b).",
            '%' => "For a remainder, write mod(a, b).",
            '=' => "Write == to compare.",
            '<' or '>' => "Comparisons do not chain; write a < b and b < c.",
            ',' => "Commas separate a function's arguments; decimals take a point.",
            _ when char.IsLetterOrDigit(letter) || letter == '(' => "An operator is missing; write * to multiply.",
            _ => "An operator belongs here: + - * / ^, or a comparison.",
        };
        var shown = char.IsControl(letter) || char.IsSurrogate(letter) ? $"U+{(int)letter:X4}" : $"'{letter}'";
        return new(offset + 1, $"Unexpected {shown}. {fix}");
    }

    private static FormulaError? CheckMeaning(Expression part, IReadOnlyCollection<string> names) =>
        part switch
        {
            Expression.Call call when Functions.OurSpellingOf(call.Function) is { } advice =>
                new(call.Column, $"Unknown function '{call.Function}'. {advice}"),
            Expression.Symbol symbol when !names.Contains(symbol.Name) => new(
                symbol.Column,
                $"Unknown name '{symbol.Name}'. Known here are {string.Join(", ", names)} and pi.")
            {
                Misspelling = (symbol.Name, [.. names]),
            },
            Expression.Call call when !Functions.Arities.ContainsKey(call.Function) => new(
                call.Column,
                $"Unknown function '{call.Function}'. The functions are {string.Join(", ", Functions.Arities.Keys)}.")
            {
                Misspelling = (call.Function, [.. Functions.Arities.Keys]),
            },
            Expression.Call call => CheckArity(call, Functions.Arities[call.Function]),
            _ => null,
        };
}
