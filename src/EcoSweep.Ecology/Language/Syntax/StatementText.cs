using System.Text;
using EcoSweep.Ecology.Formulas;

namespace EcoSweep.Ecology.Language.Syntax;

/// <summary>The lines of one statement, with the comments taken out.</summary>
/// <param name="Code">The lines, joined by line breaks.</param>
/// <param name="Lines">Where each stands in the file.</param>
/// <param name="Comment">The first comment on them.</param>
internal sealed record StatementText(string Code, IReadOnlyList<CodeLine> Lines, string Comment)
{
    /// <summary>The code with no white space but what keeps two words apart.</summary>
    public string Compact
    {
        get
        {
            var compact = new StringBuilder();
            foreach (var word in Code.Split((char[]?)null, StringSplitOptions.RemoveEmptyEntries))
            {
                var wouldJoin = compact.Length > 0 && IsWordLetter(compact[^1]) && IsWordLetter(word[0]);
                compact.Append(wouldJoin ? " " : "").Append(word);
            }

            return compact.ToString();
        }
    }

    /// <summary>What stands right of the first = or ~, on one line.</summary>
    public string Formula =>
        string.Join(' ', Code.Split(['=', DrawParser.Sign], 2)[^1].Split((char[]?)null, StringSplitOptions.RemoveEmptyEntries));

    /// <summary>An indented line continues the statement before it.</summary>
    public static List<StatementText> Split(string text)
    {
        List<List<CodeLine>> statements = [];
        foreach (var line in text.Split('\n').SelectMany((line, index) => CodeLine.AllIn(line, index + 1)))
        {
            if (statements.Count == 0 || !char.IsWhiteSpace(line.Code.Text[0]))
            {
                statements.Add([]);
            }

            statements[^1].Add(line);
        }

        return statements.ConvertAll(lines => new StatementText(
            string.Join('\n', lines.Select(line => line.Code.Text)),
            lines,
            lines.Select(line => line.Comment).FirstOrDefault(comment => comment != "", "")));
    }

    /// <summary>Where a character of the code, counted from 1, stands in the file.</summary>
    public TextPlace PlaceOf(int column)
    {
        var before = Code.AsSpan(0, Math.Clamp(column - 1, 0, Code.Length));
        var line = Lines[before.Count('\n')];
        return new(line.Number, line.Code.TypedColumn(before.Length - before.LastIndexOf('\n')));
    }

    public bool IsOutsideBrackets(int at)
    {
        var before = Code.AsSpan(0, at);
        return before.CountAny('(', '[') <= before.CountAny(')', ']');
    }

    /// <summary>The places of the characters that are not white space.</summary>
    public IEnumerable<TextPlace> Places() =>
        Enumerable.Range(1, Code.Length).Where(column => !char.IsWhiteSpace(Code[column - 1])).Select(PlaceOf);

    private static bool IsWordLetter(char letter) => Grammar.IsNameLetter(letter) || letter == '.';
}
