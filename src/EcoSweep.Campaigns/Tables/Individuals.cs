using EcoSweep.Campaigns.Diagnostics;
using EcoSweep.Campaigns.Sheets;
using EcoSweep.Campaigns.Text;
using EcoSweep.Contracts;

namespace EcoSweep.Campaigns.Tables;

/// <summary>Makes members of a table that has a row for each individual: each gets the mean and spread of its rows.</summary>
internal sealed class Individuals(Sheet sheet, TableSource source, MemberColumns columns, Mistakes mistakes)
{
    private const int MostNamed = 5;

    private readonly MappedColumn _trait = source.Trait!;
    private readonly SheetNumbers _numbers = new(sheet, [columns.Trait], mistakes);

    /// <summary>Beside a trait, <c>columns</c> may name its statistics as if they were columns.</summary>
    public static bool IsStatistic(TableSource source, MappedColumn column) =>
        source.Trait is not null && Statistics.NamedBy(column.Header) is not null;

    /// <summary>Null after a mistake that leaves nothing to go on with.</summary>
    public List<Community>? Summarise(List<IGrouping<string, SheetRow>> runs, string[] parameters)
    {
        var statistics = ChooseStatistics(parameters);
        if (!CheckRequest(statistics, parameters))
        {
            return null;
        }

        var mistakesBefore = mistakes.Count;
        var samples = runs.ConvertAll(run => (Run: run.Key, Members: Samples(run)));
        List<Sample> all = [.. samples.SelectMany(run => run.Members)];
        if (mistakes.Count > mistakesBefore || !CheckAnyMeasured(samples))
        {
            return null;
        }

        KeepColumnsOfMembers(statistics, all);
        NoteCounts(all, statistics);
        var numbers = new SheetNumbers(sheet, [.. columns.Given.Values, columns.Trait], mistakes);
        return samples.ConvertAll(
            run => ToCommunity(run.Run, run.Members.FindAll(member => member.Values.Length > 0), statistics, numbers));
    }

    private Community ToCommunity(
        string run, List<Sample> members, OrderedDictionary<string, Statistic> statistics, SheetNumbers numbers)
    {
        string[] names = [.. members.Select(member => member.Name)];
        int[] lines = [.. members.Select(member => member.Rows[0].Line)];
        var community = Community.Of(run, sheet.File, names, lines, [.. statistics.Keys, .. columns.Given.Keys], Amounts);
        return community with { IsOfIndividuals = true };

        double[] Amounts(string parameter) => statistics.TryGetValue(parameter, out var statistic)
            ? [.. members.Select(member => member.Value(statistic))]
            : [.. members.Select(member => SharedAmount(member, parameter, numbers))];
    }

    /// <summary>Those that the campaign maps, and then the parameters that are called as a statistic is.</summary>
    private OrderedDictionary<string, Statistic> ChooseStatistics(string[] parameters)
    {
        OrderedDictionary<string, Statistic> chosen = [];
        foreach (var column in source.Columns.Where(column => IsStatistic(source, column) && parameters.Contains(column.Name)))
        {
            chosen[column.Name] = Statistics.NamedBy(column.Header)!.Value;
        }

        var unmapped = parameters.Except(source.Columns.Select(column => column.Name)).OrderBy(Statistics.NamedBy);
        foreach (var parameter in unmapped)
        {
            if (Statistics.NamedBy(parameter) is { } statistic
                && !chosen.Values.Any(other => IsSpread(other) == IsSpread(statistic)))
            {
                chosen[parameter] = statistic;
            }
        }

        return chosen;
    }

    private static bool IsSpread(Statistic statistic) => statistic != Statistic.Mean;

    private bool CheckRequest(OrderedDictionary<string, Statistic> statistics, string[] parameters)
    {
        if (columns.Name < 0)
        {
            mistakes.Add(sheet.PlaceOf(sheet.Header), $"A table of individuals needs a column {source.Role}, to group them by. "
                + $"If it has another header, add columns = {{ {source.Role} = \"HEADER\" }} beside trait.");
        }
        else if (!statistics.ContainsValue(Statistic.Mean))
        {
            mistakes.Add(_trait.Place, "No parameter takes the trait's mean. Say which does, beside trait: "
                + $"columns = {{ PARAMETER = \"mean\", OTHER = \"sd\" }}.{Spelling.Hint("", parameters)}");
        }

        return columns.Name >= 0 && statistics.ContainsValue(Statistic.Mean);
    }

    private List<Sample> Samples(IEnumerable<SheetRow> rows) =>
    [
        .. rows.GroupBy(row => row.Fields[columns.Name]).Where(member => member.Key != "").Select(member => new Sample(
            member.Key,
            [.. member],
            [.. member.Select(TraitOf).Where(double.IsFinite).Order()])),
    ];

    private double TraitOf(SheetRow row) =>
        _numbers.ReadOrReport(row.Fields[columns.Trait], _trait.Name, sheet.PlaceOf(row), mistakes);

    private bool CheckAnyMeasured(List<(string Run, List<Sample> Members)> samples)
    {
        var empty = samples.FindAll(run => run.Members.TrueForAll(member => member.Values.Length == 0));
        foreach (var (run, _) in empty)
        {
            mistakes.Add(
                new Place(sheet.File), $"No row{(run == "" ? "" : $" of the run {Printable.Quoted(run)}")} has both a name "
                + $"and a value of {_trait.Name}. Fill those in, or choose another trait.");
        }

        return empty.Count == 0;
    }

    /// <summary>A column that differs among a member's individuals is no parameter of it, whatever it is called.</summary>
    private void KeepColumnsOfMembers(OrderedDictionary<string, Statistic> statistics, List<Sample> members)
    {
        foreach (var (parameter, column) in columns.Given.ToList())
        {
            var mixed = members.Find(member => Filled(member, column).Select(row => row.Fields[column]).Distinct().Skip(1).Any());
            var isMapped = source.Columns.Any(mapped => mapped.Name == parameter && !IsStatistic(source, mapped));
            if (mixed is not null && isMapped)
            {
                mistakes.Add(
                    sheet.PlaceOf(mixed.Rows[0]), $"{parameter} differs among the rows of {Printable.Quoted(mixed.Name)}. "
                    + "Give them one value, or take it out of columns.");
            }
            else if (!isMapped
                && (mixed is not null || statistics.ContainsKey(parameter) || Statistics.NamedBy(parameter) is not null))
            {
                columns.Given.Remove(parameter);
                columns.Explained.Add(column);
                mistakes.Note(sheet.File, $"The column {parameter} is ignored, since " + (mixed is null
                    ? "trait takes its place."
                    : $"it differs among the rows of {Printable.Quoted(mixed.Name)}. To use it, give them one value."));
            }
        }
    }

    private static IEnumerable<SheetRow> Filled(Sample member, int column) =>
        member.Rows.Where(row => !SheetNumbers.IsMissing(row.Fields[column]));

    private double SharedAmount(Sample member, string parameter, SheetNumbers numbers)
    {
        var column = columns.Given[parameter];
        var row = Filled(member, column).FirstOrDefault(member.Rows[0]);
        return numbers.ReadOrReport(row.Fields[column], parameter, sheet.PlaceOf(row), mistakes);
    }

    private void NoteCounts(List<Sample> members, OrderedDictionary<string, Statistic> statistics)
    {
        var used = members.Sum(member => member.Values.Length);
        var named = members.Sum(member => member.Rows.Length);
        var counts = members.Where(member => member.Values.Length > 0)
            .GroupBy(
                member => member.Name, (name, same) => $"{name} {Numbers.Grouped(same.Sum(member => member.Values.Length))}");
        mistakes.Note(sheet.File, $"{string.Join(" and ", statistics.Keys)} from {_trait.Name}: "
            + $"used {Numbers.Counted(used, "row")} ({Listed([.. counts])}) "
            + $"and skipped {Numbers.Grouped(sheet.Rows.Count - used)}"
            + $"{Reasons(unmeasured: named - used, unnamed: sheet.Rows.Count - named)}.{sheet.AdviceOnNa(columns.Name)}");
        if (members.Where(member => member.Values.Length == 0).Select(member => member.Name).Distinct().ToList() is [_, ..] lost)
        {
            mistakes.Note(sheet.File, $"Left out, since none of their rows has a value of {_trait.Name}: {Listed(lost)}.");
        }

        var names = members.Select(member => member.Name).Distinct();
        if (names.GroupBy(Spelling.Fold).FirstOrDefault(same => same.Skip(1).Any()) is { } alike)
        {
            mistakes.Note(sheet.File, $"{string.Join(" and ", alike.Select(Printable.Quoted))} count as different {source.Role}. "
                + "If they are one, spell them alike.");
        }

        if (!statistics.Values.Any(IsSpread))
        {
            mistakes.Note(sheet.File, "No parameter takes the trait's standard deviation. "
                + "If one should, add columns = { PARAMETER = \"sd\" } beside trait.");
        }
    }

    private static string Reasons(int unmeasured, int unnamed) => (unmeasured, unnamed) switch
    {
        (0, 0) => "",
        (_, 0) => " without a value",
        (0, _) => " without a name",
        _ => $", {Numbers.Grouped(unmeasured)} without a value and {Numbers.Grouped(unnamed)} without a name",
    };

    private static string Listed(List<string> items) =>
        string.Join(", ", items.Take(MostNamed))
            + (items.Count > MostNamed ? $" and {Numbers.Grouped(items.Count - MostNamed)} more" : "");

    /// <summary>The values ascend, so that the order of the rows changes no digit.</summary>
    private sealed record Sample(string Name, SheetRow[] Rows, double[] Values)
    {
        /// <summary>One individual has no spread, which leaves that to the parameters.</summary>
        public double Value(Statistic statistic)
        {
            var mean = Values[0] == Values[^1] ? Values[0] : Values.Sum() / Values.Length;
            var variance = Values.Sum(value => (value - mean) * (value - mean)) / (Values.Length - 1);
            return statistic switch
            {
                Statistic.Mean => mean,
                Statistic.Deviation => Math.Sqrt(variance),
                _ => variance,
            };
        }
    }
}
