using EcoSweep.Campaigns.Columns;
using EcoSweep.Campaigns.Diagnostics;
using EcoSweep.Campaigns.Sheets;
using EcoSweep.Contracts;
using EcoSweep.Ecology;

namespace EcoSweep.Campaigns.Tables;

/// <summary>Decides what each column of a set's table gives, and reports those that give nothing.</summary>
internal sealed class MemberColumns
{
    private readonly Sheet _sheet;
    private readonly TableSource _source;
    private readonly IReadOnlyList<Model> _models;
    private readonly Mistakes _mistakes;
    private readonly string[] _parameters;

    /// <summary>The models are those that the campaign names.</summary>
    public MemberColumns(Sheet sheet, TableSource source, IReadOnlyList<Model> models, Mistakes mistakes)
    {
        _sheet = sheet;
        _source = source;
        _models = models;
        _mistakes = mistakes;
        _parameters = CommunityTable.Parameters(Set, models);
        Run = sheet.IndexOf(ColumnNames.Run);
        Trait = source.Trait is { } trait ? sheet.IndexOf(trait.Name) : -1;
        Name = FindNameColumn();
        if (Name >= 0 && Genera.JoinWhereNeeded(sheet, Name, mistakes) is >= 0 and var genus)
        {
            Explained.Add(genus);
        }

        foreach (var (column, header) in sheet.Columns.Index().Where(column => _parameters.Contains(column.Item)))
        {
            Given[header] = column;
        }

        if (Trait < 0)
        {
            TakeOtherSpellingOfSpread();
        }
    }

    /// <summary>The index of the column with the members' names, or -1. So are the next two.</summary>
    public int Name { get; }

    public int Run { get; }

    public int Trait { get; }

    /// <summary>The column of each parameter that has one.</summary>
    public OrderedDictionary<string, int> Given { get; } = [];

    /// <summary>The columns that give nothing, and of which the user has been told.</summary>
    public HashSet<int> Explained { get; } = [];

    private string Set => _source.Role;

    /// <summary>A published table of nodes has many columns, and a model file may want none of them.</summary>
    private bool AreNamesMeant => _source.IsMapped && _models.Any(model => model.FindParameter(Set)?.IsSet == true);

    private Place Header => _sheet.PlaceOf(_sheet.Header);

    /// <summary>The headers of the columns that give nothing.</summary>
    private List<string> Others =>
        [.. _sheet.Columns.Where((_, column) => !IsUsed(column) && !Explained.Contains(column))];

    /// <summary>A column of numbers that may be what was measured, for advice.</summary>
    public string LikelyTrait() =>
        Others.Concat(Given.Values.Select(column => _sheet.Columns[column])).Where(HoldsNumbers)
            .OrderBy(header => _sheet.Rows.All(row => row.Fields[_sheet.IndexOf(header)].All(char.IsAsciiDigit)))
            .FirstOrDefault("COLUMN");

    public void ReportOthers()
    {
        var others = Others;
        var mistakesBefore = _mistakes.Count;
        var reported = _models.SelectMany(model => model.SpeciesColumns).Select(column => column.Name).ToHashSet();
        foreach (var header in others.Where(header => !_source.IsMapped && !reported.Contains(header)))
        {
            if (ReasonToRefuse(header) is { } reason)
            {
                _mistakes.Add(Header, reason);
            }
        }

        var numeric = others.FindAll(HoldsNumbers);
        var givesOnlyNames = Given.Count == 0 && Trait < 0 && _parameters.Length > 0 && !AreNamesMeant;
        if (_mistakes.Count == mistakesBefore && givesOnlyNames && numeric.Count > 0)
        {
            _mistakes.Add(Header, $"This table would give only the names of the {Set}, since no parameter is called "
                + $"{string.Join(" or ", numeric)}. Say what the columns are, as in {Example(numeric)}. "
                + "If the names are all that is meant, remove those columns.");
        }
        else if (others.Count > 0)
        {
            var isOfUse = !_source.IsMapped && (Name < 0 || (numeric.Count > 0 && Unfilled().Count > 0));
            var advice = isOfUse ? $" To use one, map it, as in {Example(others)}." : "";
            _mistakes.Note(
                _sheet.File, $"Ignored, since they are not per-{Set} parameters: {string.Join(", ", others)}.{advice}");
        }
    }

    /// <summary>
    /// The one named as the set. For a model file, the first will do too, unless it is or resembles a parameter.
    /// </summary>
    private int FindNameColumn()
    {
        if (_sheet.IndexOf(Set) >= 0 || !_models.Any(model => model.FindParameter(Set)?.IsSet == true))
        {
            return _sheet.IndexOf(Set);
        }

        var first = Run == 0 ? 1 : 0;
        var isName = Trait < 0 && _sheet.Columns.ElementAtOrDefault(first) is { } header
            && _models.All(model => model.FindParameter(header) is null or { IsSet: true })
            && (Resembled(header) is null || !HoldsNumbers(header));
        return isName ? first : -1;
    }

    private bool IsUsed(int column) => column == Name || column == Run || column == Trait || Given.ContainsValue(column);

    /// <summary>A column sd gives sigma, unless another gives the spread.</summary>
    private void TakeOtherSpellingOfSpread()
    {
        if (Given.Keys.Any(IsSpread))
        {
            return;
        }

        var found = Others.FindAll(header => IsSpread(header) && ParameterFor(Statistics.NamedBy(header)) is not null
            && _models.All(model => model.FindParameter(header) is null));
        if (found.MinBy(Statistics.NamedBy) is not { } best)
        {
            return;
        }

        var parameter = ParameterFor(Statistics.NamedBy(best))!;
        if (found.FindAll(header => Statistics.NamedBy(header) == Statistics.NamedBy(best)) is [_, _, ..] rivals)
        {
            _mistakes.Add(Header, $"The columns {string.Join(" and ", rivals)} could each be {parameter}. "
                + $"Say which, as in {_source.WithColumns((parameter, best))}.");
        }

        Given[parameter] = _sheet.IndexOf(best);
        _mistakes.Note(_sheet.File, $"The column {best} is taken for {parameter}.");
    }

    private static bool IsSpread(string name) => Statistics.NamedBy(name) is Statistic.Deviation or Statistic.Variance;

    private string? ParameterFor(Statistic? statistic) =>
        statistic is null ? null : Array.Find(_parameters, name => Statistics.NamedBy(name) == statistic);

    private string? ReasonToRefuse(string header)
    {
        var parameter = _models.Select(model => model.FindParameter(header))
            .FirstOrDefault(found => found is { YieldsItsName: false });
        if (parameter is not null)
        {
            return parameter.Sets.Count == 0
                ? $"{header} is the same for all {Set}. Set it in the runs table or under [parameters]."
                : $"{header} has a value for each of {string.Join(" and ", parameter.Sets)}, and this is the table of {Set}. "
                    + $"Give it under [parameters], as {header} = {{ file = \"...\" }}.";
        }

        // Beside the column that it resembles, as species_id beside species, it is no slip.
        var meant = Resembled(header) ?? HeaderFinder.NearMiss(header, [Set, ColumnNames.Run]);
        return meant is null || !(Unfilled().Contains(meant) || (meant == ColumnNames.Run && Run < 0))
            ? null
            : $"Unknown column {Printable.Quoted(header)}. Did you mean '{meant}'? "
                + $"Then write {_source.WithColumns((meant, header))}. If not, give it a name less alike.";
    }

    /// <summary>Of two parameters that differ only in case, a header that is neither resembles both.</summary>
    private string? Resembled(string header) =>
        HeaderFinder.NearMiss(header, _parameters)
            ?? Array.Find(_parameters, name => Spelling.Fold(name) == Spelling.Fold(header))
            ?? ParameterFor(Statistics.NamedBy(header.Split('(', '[')[0]));

    /// <summary>What the table could give, and does not.</summary>
    private List<string> Unfilled() =>
    [
        .. Name < 0 ? [Set] : Array.Empty<string>(),
        .. _parameters.Where(name => !Given.ContainsKey(name) && !(IsSpread(name) && Given.Keys.Any(IsSpread))),
    ];

    /// <summary>A map for the headers that say what they are, or else for the first that may be of use.</summary>
    private string Example(List<string> headers)
    {
        var unfilled = Unfilled();
        List<(string Name, string Header)> guesses =
        [
            .. headers.Where(header => Name < 0 && !HoldsNumbers(header)).Take(1).Select(header => (Set, header)),
            .. headers.Select(header => (Name: ParameterFor(Statistics.MentionedIn(header)) ?? "", Header: header))
                .Where(guess => unfilled.Contains(guess.Name)).DistinctBy(guess => guess.Name),
        ];
        var usual = unfilled.Find(name => Statistics.NamedBy(name) == Statistic.Mean) ?? "PARAMETER";
        var mapped = _source.Columns.Select(column => (column.Name, column.Header));
        return _source.WithColumns(mapped.Concat(guesses.DefaultIfEmpty((usual, headers.Find(HoldsNumbers) ?? headers[0]))));
    }

    private bool HoldsNumbers(string header)
    {
        var column = _sheet.IndexOf(header);
        var filled = _sheet.Rows.Select(row => row.Fields[column]).Where(text => !SheetNumbers.IsMissing(text));
        return 2 * filled.Count(SheetNumbers.IsNumber) > filled.Count();
    }
}
