using EcoSweep.Campaigns.Designs;
using EcoSweep.Campaigns.Diagnostics;
using EcoSweep.Campaigns.Encodings;
using EcoSweep.Campaigns.Text;

namespace EcoSweep.Campaigns.Checking;

/// <summary>Names the runs that are copies of one computation, once for each cause.</summary>
internal sealed class CopyNotes(Design design)
{
    private const int MostCauses = 5;
    private const int MostNamed = 4;
    private const string CountOnce = "Statistics and figures count them once.";

    private readonly Dictionary<ulong, Copy> _first = [];

    /// <summary>The first set of copies for each cause, which is the factors in which they differ.</summary>
    private readonly OrderedDictionary<string, Copies> _causes = [];

    private int[]? _cellWithoutDraws;

    /// <summary>Whether any replicate differs from another.</summary>
    public bool AnyDraws { get; private set; }

    public void Add(ComputationKey key, int[] levels, Series series, Place? row)
    {
        AnyDraws |= key.Draws;
        _cellWithoutDraws ??= !key.Draws && series.Replicates > 1 ? levels : null;
        var copy = new Copy(levels, series.Name, series.FirstReplicate, row);
        var computation = key.OfReplicate(series.FirstReplicate);
        if (_first.TryAdd(computation, copy))
        {
            return;
        }

        var original = _first[computation];
        List<Factor> differing = [.. design.Factors.Where((_, factor) => levels[factor] != original.Levels[factor])];
        if (row is null && differing.Count == 0)
        {
            return;
        }

        var cause = $"{original.Replicate == copy.Replicate} {string.Join('\0', differing.Select(factor => factor.Name))}";
        if (!_causes.TryGetValue(cause, out var copies))
        {
            copies = _causes[cause] = new(computation, key.Draws, differing, [original]);
        }

        if (copies.Computation == computation
            && (row is not null || !copies.Members.Exists(known => known.Levels.SequenceEqual(levels))))
        {
            copies.Members.Add(copy);
        }
    }

    /// <summary>Nothing more is said of factors whose lack of effect has its own note.</summary>
    public void Report(Place replicates, Place factors, IReadOnlySet<string> notedFactors, Mistakes mistakes)
    {
        if (_cellWithoutDraws is { } levels)
        {
            var where = AnyDraws && levels.Length > 0 ? $" in some cells, such as {design.Describe(levels)}" : "";
            mistakes.Note(replicates, $"Nothing is drawn at random{where}, so the replicates are copies of one run. {CountOnce} "
                + "Draw some value, as in density = { uniform = [0.1, 1] }, or remove replicates.");
        }

        var unexplained = _causes.Values.Where(copies => !copies.Differing.Exists(factor => notedFactors.Contains(factor.Name)));
        foreach (var copies in unexplained.Take(MostCauses))
        {
            mistakes.Note(
                copies.Members[1].Row ?? factors, $"{Subject(copies)} are copies of one run. {CountOnce} {Advice(copies)}");
        }
    }

    private string Subject(Copies copies)
    {
        var (kind, names) = copies.Members[0] switch
        {
            { Row: null } => ("cells", copies.Members.Select(copy => $"({design.Describe(copy.Levels)})")),
            { Name: null } => ("rows on lines", copies.Members.Select(copy => $"{copy.Row!.Value.Line}")),
            _ => ("runs", copies.Members.Select(copy => copy.Name!)),
        };
        var more = copies.Members.Count - MostNamed;
        return $"The {kind} {string.Join(", ", names.Take(MostNamed))}{(more > 0 ? $" and {Numbers.Grouped(more)} more" : "")}";
    }

    private static string Advice(Copies copies)
    {
        var counter = copies.Differing.Find(factor => factor is { ShowsValues: false, Kind: FactorKind.Count });
        return copies switch
        {
            { Members: [{ Row: null }, ..] } => "If they should differ, let their levels set something that the model uses.",
            { Draws: false } => "Nothing is drawn at random in them. Draw some value, or keep one.",
            _ when counter is not null =>
                $"If {counter.Name} numbers repeats, call that column replicate: each then has its own draws.",
            _ => "For repeats with their own draws, give them different numbers in a column replicate.",
        };
    }

    private readonly record struct Copy(int[] Levels, string? Name, int Replicate, Place? Row);

    private sealed record Copies(ulong Computation, bool Draws, List<Factor> Differing, List<Copy> Members);
}
