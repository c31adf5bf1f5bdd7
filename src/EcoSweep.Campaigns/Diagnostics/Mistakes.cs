using EcoSweep.Contracts;

namespace EcoSweep.Campaigns.Diagnostics;

/// <summary>Collects everything that is wrong with a campaign, so that one attempt shows it all.</summary>
internal sealed class Mistakes
{
    private const int MostShown = 50;
    private const int LongestExcerpt = 160;

    private readonly HashSet<Mistake> _seen = [];
    private readonly List<Mistake> _found = [];
    private readonly List<string> _notes = [];
    private readonly OrderedDictionary<string, string[]> _quoted = [];

    public int Count => _found.Count;

    /// <summary>What the user should hear once, though it is no mistake.</summary>
    public IReadOnlyList<string> Notes => [.. _notes.Distinct()];

    public void Add(Place place, string message)
    {
        var mistake = new Mistake(place, message);
        if (_seen.Add(mistake))
        {
            _found.Add(mistake);
        }
    }

    /// <summary>Reports "Unknown <paramref name="what"/> 'x'", with the word that was probably meant.</summary>
    public void Unknown(Place place, string what, string given, IReadOnlyCollection<string> known, string advice = "") =>
        Add(place, $"Unknown {what} {Printable.Quoted(given)}.{Spelling.Hint(given, known)}{advice}");

    public void Note(string file, string message) => _notes.Add(Printable.Text($"{file}: {message}"));

    public void Note(Place place, string message) => Note(place.ToString(), message);

    /// <summary>Mistakes in this file are shown with their line, and come before those in tables.</summary>
    public void Quote(string file, string text) => _quoted[file] = text.Split('\n');

    public void ThrowIfAny()
    {
        if (_found.Count > 0)
        {
            throw ToException();
        }
    }

    public MistakesException ToException()
    {
        var ordered = SameCause.Merge([.. _found
            .OrderBy(mistake => (uint)_quoted.IndexOf(mistake.Place.File))
            .ThenBy(mistake => mistake.Place.File, StringComparer.Ordinal)
            .ThenBy(mistake => (mistake.Place.Line, mistake.Place.Column))]);
        var lines = ordered.Take(MostShown).SelectMany(Show).ToList();
        if (ordered.Count > 1)
        {
            lines.Add($"{ordered.Count} mistakes{(ordered.Count > MostShown ? $"; these are the first {MostShown}" : "")}.");
        }

        return new MistakesException(string.Join('\n', lines), ordered);
    }

    private IEnumerable<string> Show(Mistake mistake)
    {
        yield return Printable.Text(mistake.ToString());
        var (file, line, column) = mistake.Place;
        if (column > 0
            && _quoted.GetValueOrDefault(file)?.ElementAtOrDefault(line - 1) is { Length: > 0 and <= LongestExcerpt } text)
        {
            text = text.Replace('\t', ' ');
            yield return "    " + Printable.Text(text);
            yield return "    " + new string(' ', Printable.Text(text[..Math.Min(column - 1, text.Length)]).Length) + "^";
        }
    }
}
