using System.Text.RegularExpressions;
using EcoSweep.Ecology.Formulas;

namespace EcoSweep.Ecology.Language.Syntax;

/// <summary>Reads one statement. Both of its sides go through the grammar of formulas.</summary>
internal sealed partial class StatementParser(StatementText text, List<ModelMistake> mistakes)
{
    private static readonly Dictionary<string, StatementKind> Keywords = new()
    {
        ["set"] = StatementKind.Set,
        [Vocabulary.Ring] = StatementKind.Set,
        ["parameter"] = StatementKind.Parameter,
        ["density"] = StatementKind.Density,
        ["resource"] = StatementKind.Resource,
        ["variable"] = StatementKind.Variable,
        ["measure"] = StatementKind.Measure,
        ["peaks"] = StatementKind.Peaks,
        [Vocabulary.Stage] = StatementKind.Stage,
        [Vocabulary.Next] = StatementKind.Rate,
        ["random"] = StatementKind.Random,
        ["noise"] = StatementKind.Noise,
        [Vocabulary.Require] = StatementKind.Requirement,
        [Vocabulary.Solve] = StatementKind.Helper,
    };

    private readonly FormulaReader _reader = new(text, mistakes);

    /// <returns>Null if not even the name that it declares can be told.</returns>
    public Statement? Parse()
    {
        if (RequireWord().Match(text.Code) is { Success: true } require)
        {
            return ParseRequirement(new(Vocabulary.Require, require.Length - Vocabulary.Require.Length + 1), require.Length);
        }

        var words = LeadingWords().Match(text.Code);
        if (words.Groups["keyword"].Value != Vocabulary.Stage && EventParser.KeywordOf(text) is { } keyword)
        {
            var parts = IsShortEnough() ? new EventParser(text, _reader).Parse(keyword) : null;
            return new(StatementKind.Event, keyword, text) { Event = parts, IsUnreadable = parts is null };
        }

        if (!words.Success)
        {
            _reader.Report(1, "A statement starts with a name. To continue the line before, indent this one.");
            return null;
        }

        var hasKeyword = words.Groups["keyword"].Success;
        var kind = hasKeyword ? KindOf(words.Groups["keyword"]) : StatementKind.Helper;
        var name = new Expression.Symbol(words.Groups["name"].Value, words.Groups["name"].Index + 1);
        var isNext = kind == StatementKind.Rate;
        if (!hasKeyword && RateHead().IsMatch(text.Code))
        {
            kind = StatementKind.Rate;
            name = new(name.Name[1..], name.Column + 1);
        }

        var start = words.Groups["name"].Index;
        var statement = !IsShortEnough() ? null : kind switch
        {
            StatementKind.Set => ParseSet(name, isRing: words.Groups["keyword"].Value == Vocabulary.Ring),
            StatementKind.Stage => new StageParser(text, _reader).Parse(name),
            StatementKind.Requirement => null,
            StatementKind.Helper when hasKeyword => new SolveParser(text, _reader).Parse(name),
            _ => ParseEquation(kind, name, start, isNext),
        };
        return statement ?? new(kind, name, text) { IsUnreadable = true, IsNext = isNext };
    }

    private Statement ParseRequirement(Expression.Symbol keyword, int start)
    {
        var condition = IsShortEnough() ? _reader.Read(start, text.Code.Length) : null;
        return new(StatementKind.Requirement, keyword, text) { Body = condition, IsUnreadable = condition is null };
    }

    private bool IsShortEnough()
    {
        var isShortEnough = text.Code.Length <= ModelLimits.StatementCharacters;
        if (!isShortEnough)
        {
            _reader.Report(
                1, $"A statement may have at most {ModelLimits.StatementCharacters} characters. Split it into helpers.");
        }

        return isShortEnough;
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
        _reader.Report(word.Index + 1, $"Unknown kind of statement '{word.Value}'. "
            + (meant is null ? $"The kinds are {string.Join(", ", Keywords.Keys)}." : $"Did you mean '{meant}'?"));
        return meant is null ? StatementKind.Parameter : Keywords[meant];
    }

    private Statement? ParseSet(Expression.Symbol name, bool isRing)
    {
        var list = IndexList().Match(text.Code, name.Column - 1 + name.Name.Length);
        if (!list.Success)
        {
            _reader.Report(name.Column, $"A set lists the indices that range over it, as in set {name.Name}: i, j");
            return null;
        }

        return new(StatementKind.Set, name, text)
        {
            Indices = [.. list.Groups["index"].Captures.Select(index => new Expression.Symbol(index.Value, index.Index + 1))],
            IsRing = isRing,
        };
    }

    private Statement? ParseEquation(StatementKind kind, Expression.Symbol name, int start, bool isNext)
    {
        var equals = text.Code.IndexOfAny(['=', DrawParser.Sign]);
        var isDrawn = equals >= 0 && text.Code[equals] == DrawParser.Sign;
        var head = _reader.Read(start, equals < 0 ? text.Code.Length : equals);
        var body = equals < 0 || isDrawn ? null : _reader.Read(equals + 1, text.Code.Length);
        var draw = isDrawn ? new DrawParser(text, _reader).Parse(kind, name, equals) : null;
        if (head is null)
        {
            return null;
        }

        if ((kind == StatementKind.Helper || isNext) && ForeignSpellings.ForHead(head) is { } advice)
        {
            // It is meant as the state's rate, which is then not missed as well.
            _reader.Report(name.Column, advice);
            return new(StatementKind.Rate, name, text) { IsUnreadable = true, IsNext = true };
        }

        if (FaultOfSign(kind, name.Name, equals < 0 ? null : text.Code[equals]) is { } fault)
        {
            _reader.Report(name.Column, fault);
        }

        if (kind == StatementKind.Rate && !isNext
            && head is Expression.Operator { Sign: "/", Operands: [var change, Expression.Symbol] })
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
            _reader.Report(name.Column, "Left of = stand only names, as in V[i, j], fitness[i](z) or dN[i]/dt.");
            return null;
        }

        return new(kind, name, text)
        {
            Indices = [.. parts.Indices.Cast<Expression.Symbol>()],
            Arguments = [.. parts.Arguments.Cast<Expression.Symbol>()],
            Body = kind is StatementKind.Random or StatementKind.Noise ? null : body,
            Draw = draw,
            IsNext = isNext,
        };
    }

    private static string? FaultOfSign(StatementKind kind, string name, char? sign) => (kind, sign) switch
    {
        (StatementKind.Helper or StatementKind.Rate or StatementKind.Measure or StatementKind.Peaks, null) =>
            "This statement needs = and a formula. To continue the line before, indent this one.",
        (StatementKind.Random, not DrawParser.Sign) =>
            $"A random number has ~ and a distribution, as in random {name} ~ normal(0, 1)",
        (StatementKind.Noise, '=') =>
            $"White noise has no formula. Write noise {name} alone, and give it its strength in the rate.",
        _ => null,
    };

    /// <summary>Before brackets and a single =, it is a helper's name.</summary>
    [GeneratedRegex(@"^\s*require(?=\s+[\p{L}\p{Nd}_.!+-]|\s*\((?![^()]*\)\s*=(?!=)))")]
    private static partial Regex RequireWord();

    [GeneratedRegex(@"^\s*(?:(?<keyword>\p{L}+)\s+)?(?<name>[\p{L}_][\p{L}\p{Nd}_]*)")]
    private static partial Regex LeadingWords();

    [GeneratedRegex(@"^\s*d[\p{L}_][\p{L}\p{Nd}_]*\s*(\[[^\]=]*\]\s*)?/\s*dt\s*(=|$)")]
    private static partial Regex RateHead();

    [GeneratedRegex(@"\G\s*:\s*(?<index>[\p{L}_][\p{L}\p{Nd}_]*)(\s*,\s*(?<index>[\p{L}_][\p{L}\p{Nd}_]*))*\s*$")]
    private static partial Regex IndexList();
}
