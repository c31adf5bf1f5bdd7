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
            .MinBy(mistake => mistake.Column);
        return error is null ? expression : null;
    }

    /// <summary>Checks the syntax alone.</summary>
    public static Expression? Parse(string text, out FormulaError? error)
    {
        error = CheckSize(text);
        if (error is not null)
        {
            return null;
        }

        var result = Grammar.Formula.Parse(text);
        error = result.Success ? null : Explain(text, (int)result.Error!.ErrorOffset);
        return result.Success ? result.Value : null;
    }

    private static FormulaError? CheckSize(string text)
    {
        if (text.Length > MostCharacters)
        {
            return new(MostCharacters + 1, $"A formula may have at most {MostCharacters} characters.");
        }

        var open = new Stack<int>();
        foreach (var (at, letter) in text.Index())
        {
            if (letter == ')' && !open.TryPop(out _))
            {
                return new(at + 1, "This ')' closes nothing. Remove it, or add its '('.");
            }

            if (letter == '(')
            {
                open.Push(at + 1);
            }

            if (open.Count > DeepestNesting)
            {
                return new(at + 1, $"Brackets may nest at most {DeepestNesting} deep.");
            }
        }

        return open.Count > 0 ? new(open.Peek(), "This '(' is never closed. Add its ')'.") : null;
    }

    private static FormulaError Explain(string text, int offset)
    {
        if (offset >= text.Length)
        {
            return new(text.Length + 1, "The formula ends too early. A number, a name or '(' must follow.");
        }

        var letter = text[offset];
        var followsValue =
            text[..offset].TrimEnd() is [.., var last] && (char.IsLetterOrDigit(last) || last is ')' or '_' or '.');
        var fix = letter switch
        {
            _ when !followsValue => "A number, a name or '(' belongs here.",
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
            Expression.Symbol symbol when !names.Contains(symbol.Name) => new(
                symbol.Column,
                $"Unknown name '{symbol.Name}'. Known here are {string.Join(", ", names)} and pi.")
            {
                Misspelling = (symbol.Name, [.. names]),
            },
            Expression.Call { Column: 0 } => null,
            Expression.Call call when !Compiler.Functions.ContainsKey(call.Function) => new(
                call.Column,
                $"Unknown function '{call.Function}'. The functions are {string.Join(", ", Compiler.Functions.Keys)}.")
            {
                Misspelling = (call.Function, [.. Compiler.Functions.Keys]),
            },
            Expression.Call call when Compiler.Functions[call.Function] is var wanted && wanted != call.Arguments.Length => new(
                call.Column,
                $"{call.Function} takes {wanted} argument{(wanted == 1 ? "" : "s")}, not {call.Arguments.Length}."),
            _ => null,
        };
}
