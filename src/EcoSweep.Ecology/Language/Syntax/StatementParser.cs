using System.Text.RegularExpressions;
using EcoSweep.Ecology.Formulas;

namespace EcoSweep.Ecology.Language.Syntax;

/// <summary>Reads one statement. Both of its sides go through the grammar of formulas.</summary>
internal sealed partial class StatementParser(StatementText text, List<ModelMistake> mistakes)
{
    private static readonly Dictionary<string, StatementKind> Keywords = new()
    {
        ["set"] = StatementKind.Set,
        ["parameter"] = StatementKind.Parameter,
        ["density"] = StatementKind.Density,
        ["variable"] = StatementKind.Variable,
        ["measure"] = StatementKind.Measure,
    };

    /// <returns>Null if not even the name that it declares can be told.</returns>
    public Statement? Parse()
    {
        var words = LeadingWords().Match(text.Code);
        if (!words.Success)
        {
            Report(1, "A statement starts with a name. To continue the line before, indent this one.");
            return null;
        }

        var hasKeyword = words.Groups["keyword"].Success;
        var kind = hasKeyword ? KindOf(words.Groups["keyword"]) : StatementKind.Helper;
        var name = new Expression.Symbol(words.Groups["name"].Value, words.Groups["name"].Index + 1);
        if (!hasKeyword && RateHead().IsMatch(text.Code))
        {
            kind = StatementKind.Rate;
            name = new(name.Name[1..], name.Column + 1);
        }

        var start = words.Groups["name"].Index;
        return ParseAs(kind, name, start) ?? new Statement(kind, name, text) { IsUnreadable = true };
    }

    private Statement? ParseAs(StatementKind kind, Expression.Symbol name, int start)
    {
        if (text.Code.Length > ModelLimits.StatementCharacters)
        {
            Report(1, $"A statement may have at most {ModelLimits.StatementCharacters} characters. Split it into helpers.");
            return null;
        }

        return kind == StatementKind.Set ? ParseSet(name) : ParseEquation(kind, name, start);
    }

    /// <summary>
    /// An unknown word is read as the keyword that was probably meant, which spares mistakes that follow from it.
    /// </summary>
    private StatementKind KindOf(Group word)
    {
        if (Keywords.TryGetValue(word.Value, out var kind))
        {
            return kind;
        }

        var meant = NearestWord.To(word.Value, Keywords.Keys);
        Report(word.Index + 1, $"Unknown kind of statement '{word.Value}'. "
            + (meant is null ? $"The kinds are {string.Join(", ", Keywords.Keys)}." : $"Did you mean '{meant}'?"));
        return meant is null ? StatementKind.Parameter : Keywords[meant];
    }

    private Statement? ParseSet(Expression.Symbol name)
    {
        var list = IndexList().Match(text.Code, name.Column - 1 + name.Name.Length);
        if (!list.Success)
        {
            Report(name.Column, $"A set lists the indices that range over it, as in set {name.Name}: i, j");
            return null;
        }

        return new(StatementKind.Set, name, text)
        {
            Indices = [.. list.Groups["index"].Captures.Select(index => new Expression.Symbol(index.Value, index.Index + 1))],
        };
    }

    private Statement? ParseEquation(StatementKind kind, Expression.Symbol name, int start)
    {
        var equals = text.Code.IndexOf('=');
        var head = ParsePart(start, equals < 0 ? text.Code.Length : equals);
        var body = equals < 0 ? null : ParsePart(equals + 1, text.Code.Length);
        if (head is null)
        {
            return null;
        }

        if (equals < 0 && kind is StatementKind.Helper or StatementKind.Rate or StatementKind.Measure)
        {
            Report(name.Column, "This statement needs = and a formula. To continue the line before, indent this one.");
        }

        if (kind == StatementKind.Rate && head is Expression.Operator { Sign: "/", Operands: [var change, Expression.Symbol] })
        {
            head = change;
        }

        (Expression[]? Indices, Expression[] Arguments) parts = head switch
        {
            Expression.Symbol or Expression.Literal { Amount: Math.PI } => ([], []),
            Expression.Indexed indexed => (indexed.Subscripts, indexed.Arguments ?? []),
            Expression.Call call => ([], call.Arguments),
            _ => (null, []),
        };
        if (parts.Indices is null || !parts.Indices.Concat(parts.Arguments).All(part => part is Expression.Symbol))
        {
            Report(name.Column, "Left of = stand only names, as in V[i, j], fitness[i](z) or dN[i]/dt.");
            return null;
        }

        return new(kind, name, text)
        {
            Indices = [.. parts.Indices.Cast<Expression.Symbol>()],
            Arguments = [.. parts.Arguments.Cast<Expression.Symbol>()],
            Body = body,
        };
    }

    /// <summary>Spaces stand in for what comes before, so that columns count from the start of the statement.</summary>
    private Expression? ParsePart(int start, int end)
    {
        var expression = FormulaParser.Parse(new string(' ', start) + text.Code[start..end], Grammar.Equation, out var error);
        if (error is not null)
        {
            Report(error.Column, error.Message);
        }
        else if (DepthOf(expression!) > ModelLimits.Depth)
        {
            Report(start + 1, $"A formula may chain at most {ModelLimits.Depth} operations. Use a set and a sum.");
            return null;
        }

        return expression;
    }

    private static int DepthOf(Expression expression)
    {
        var depth = 0;
        for (Expression[] level = [expression]; level.Length > 0; level = [.. level.SelectMany(part => part.Children())])
        {
            depth++;
        }

        return depth;
    }

    private void Report(int column, string message) => mistakes.Add(new(text.PlaceOf(column), message));

    [GeneratedRegex(@"^\s*(?:(?<keyword>\p{L}+)\s+)?(?<name>[\p{L}_][\p{L}\p{Nd}_]*)")]
    private static partial Regex LeadingWords();

    [GeneratedRegex(@"^\s*d[\p{L}_][\p{L}\p{Nd}_]*\s*(\[[^\]=]*\]\s*)?/\s*dt\s*(=|$)")]
    private static partial Regex RateHead();

    [GeneratedRegex(@"\G\s*:\s*(?<index>[\p{L}_][\p{L}\p{Nd}_]*)(\s*,\s*(?<index>[\p{L}_][\p{L}\p{Nd}_]*))*\s*$")]
    private static partial Regex IndexList();
}
