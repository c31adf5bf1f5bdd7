using EcoSweep.Campaigns.Checking;
using EcoSweep.Campaigns.Designs;
using EcoSweep.Campaigns.Diagnostics;
using EcoSweep.Campaigns.Sections;
using EcoSweep.Campaigns.Tables;
using EcoSweep.Campaigns.Text;
using EcoSweep.Campaigns.Toml;
using EcoSweep.Ecology;

namespace EcoSweep.Campaigns.Reading;

/// <summary>Puts the sections of a campaign file together into a design, and has it checked.</summary>
internal sealed class DesignReader(TomlTable document, SettingReader settings, TablesReader tables, Mistakes mistakes)
{
    private readonly TomlTable? _factorSection = document.Table("factors", mistakes);
    private readonly TomlTable? _sampleSection = document.Table(Sample.Key, mistakes);
    private readonly long _seed = document.Whole("seed", long.MinValue, long.MaxValue, mistakes) ?? 1;
    private readonly int _replicates = (int)(document.Whole("replicates", 1, Limits.Runs, mistakes) ?? 1);
    private readonly RuleReader _rules = new(document, settings, mistakes);

    private TomlTable? SampledNames => _sampleSection?["parameters"] as TomlTable;

    /// <summary>The design, and the models that its cells use.</summary>
    public (Design Design, IReadOnlyList<Model> Models) Read()
    {
        var common = CommonSettings.Read(document, settings, mistakes);
        var listedFactors = new FactorReader(settings, mistakes).ReadAll(_factorSection);
        List<Setting> fileSettings = [.. common, .. listedFactors.SelectMany(factor => factor.Settings), .. _rules.Settings];
        var (sample, sampledFactors) = ReadSample(listedFactors, settings.ModelsIn(fileSettings));
        fileSettings.AddRange(sampledFactors.Select(factor => factor.Settings.First()));

        var givenRuns = tables.ReadRuns(fileSettings);
        var tableSettings = givenRuns?.Factors.SelectMany(factor => factor.Settings) ?? [];
        var species = tables.ReadSpecies(fileSettings.Concat(tableSettings));
        var memberTables = tables.ReadOtherSets([.. fileSettings, .. tableSettings]);
        var runs = givenRuns ?? RunsImpliedBy(species);
        CheckRunsTable(runs);

        var factors = runs?.Factors ?? [.. listedFactors, .. sampledFactors];
        var isRunsTableUnreadable = runs is null && tables.RunsPlace is not null;
        _rules.IsUnreadable = key => isRunsTableUnreadable || _factorSection?[key] is not null || SampledNames?[key] is not null;
        var exclusions = _rules.Exclusions(factors);
        var cells = runs is not null ? ListRows(runs, species, exclusions)
            : sample is not null ? CrossSample(sample, listedFactors, species, exclusions)
            : CrossFactors(factors, species, exclusions);
        var design = new Design(factors, cells.Layout)
        {
            Seed = _seed,
            Sample = sample,
            IsPaired = document.Flag("paired", mistakes) ?? true,
            ChecksPerCell = VerifyKey.Read(document, mistakes),
            Common = [.. common.ExceptBy(memberTables.Select(table => table.Name), setting => setting.Name), .. memberTables],
            Constants = settings.Constants,
            Overrides = _rules.Overrides(factors),
            Communities = [.. cells.Communities.Select(community => community.Species)],
        };
        CheckSize(design, hasExclusions: exclusions.Count > 0);

        if (tables.States is { } states && mistakes.Count == 0)
        {
            var goingOn = new GoingOn(states, document, settings, mistakes);
            design = goingOn.Apply(design) ?? throw mistakes.ToException();
            cells =
                cells with { RowPlaces = cells.RowPlaces is { } places ? goingOn.Origins.ConvertAll(row => places[row]) : null };
        }

        var notes = new DesignNotes(design, cells.Communities, tables.OtherSets, document);
        var check = new DesignCheck(design, settings.Catalogue, cells.Communities, notes, document.Place, mistakes)
        {
            HasDropped = settings.HasDropped,
        };
        check.Cells(cells.RowPlaces);
        check.Settings([.. fileSettings, .. memberTables], tableSettings);
        NameCheck.Run(design, check.Models, factor => runs?.Header ?? PlaceOf(factor), mistakes);
        if (design.HasChecks)
        {
            VerifyKey.Check(document, fileSettings.Concat(tableSettings), check.Models, mistakes);
        }

        if (mistakes.Count == 0)
        {
            var rows = sample is null ? runs?.Rows.Select(row => row.Levels) : SampledCells(sample, listedFactors);
            RuleNotes.OfExclusions(exclusions, factors, rows, mistakes);
            notes.Report(mistakes);
        }

        var declaredFactors = factors.Select(factor => AsDeclared(factor, check.Models));
        return (design with { Factors = [.. declaredFactors] }, check.Models);
    }

    /// <summary>
    /// A factor takes its title from its parameter, and is whole only if that is, whatever levels it has today.
    /// </summary>
    private static Factor AsDeclared(Factor factor, IReadOnlyList<Model> models)
    {
        var parameter = models.Select(model => model.FindParameter(factor.Name)).OfType<Parameter>().FirstOrDefault();
        var isReal = factor is { ShowsValues: true, IsNumeric: true } && parameter?.Kind != ParameterKind.Count;
        return factor with { Title = parameter?.Label ?? factor.Name, Kind = isReal ? FactorKind.Number : factor.Kind };
    }

    private static IEnumerable<int[]> SampledCells(Sample sample, List<Factor> others)
    {
        var crossed = new CrossedLayout(others, exclusions: [], replicates: 1, Series.Drawn);
        return Enumerable.Range(0, crossed.CellCount).Select(crossed.Levels).SelectMany(sample.CellsWith);
    }

    private Place PlaceOf(Factor factor) =>
        (_factorSection?[factor.Name] is null ? SampledNames : _factorSection)!.PlaceOf(factor.Name);

    private (Sample? Sample, List<Factor> Factors) ReadSample(List<Factor> others, List<Model> models)
    {
        if (_sampleSection is not null && tables.RunsPlace is { } place)
        {
            mistakes.Add(place, "[sample] is crossed with [factors], and not with a runs table. Keep one of the two.");
            settings.HasDropped = true;
            return (null, []);
        }

        return new SampleReader(settings, mistakes).Read(_sampleSection, others, models, _seed);
    }

    /// <summary>Without a runs table or factors, each community of the species table is a run.</summary>
    private RunsTable? RunsImpliedBy(CommunityTable? species)
    {
        if (species is not { HasRuns: true } || tables.RunsPlace is not null)
        {
            return null;
        }

        if (_factorSection is not { Entries.Count: > 0 } && _sampleSection is null)
        {
            var rows = species.Communities.Select(community =>
                new RunsRow(community.PlaceOf(0), community.Run, Replicate: null, Levels: []));
            return new RunsTable(species.Header, Factors: [], [.. rows]);
        }

        if (species.Communities.Count > 1)
        {
            mistakes.Add(species.Header,
                $"This table holds {Numbers.Counted(species.Communities.Count, "run")}, and [factors] starts from one community. "
                + "Keep the rows of one run; "
                + "or in place of [factors] give a runs table, such as the runs.csv that came with it.");
        }

        return null;
    }

    private void CheckRunsTable(RunsTable? runs)
    {
        if (tables.RunsPlace is { } place && _factorSection is { Entries.Count: > 0 })
        {
            mistakes.Add(
                place, "A runs table takes the place of [factors]. Keep one, and make any factor a column of the table.");
            settings.HasDropped = true;
        }

        if (_replicates > 1 && runs is { Rows: [{ Replicate: not null }, ..] })
        {
            mistakes.Add(document["replicates"]!.Place,
                $"{runs.Header.File} gives each row's replicate. Remove either that column or this key.");
        }
    }

    private Cells ListRows(RunsTable runs, CommunityTable? species, IReadOnlyList<Condition> exclusions)
    {
        var join = new TableJoin(runs, species, exclusions, _replicates, mistakes);
        return new Cells(join.Layout, join.Communities, join.Places);
    }

    /// <summary>Every cell starts from the same community, if there is one.</summary>
    private Cells CrossFactors(IReadOnlyList<Factor> factors, CommunityTable? species, IReadOnlyList<Condition> exclusions)
    {
        List<Community> communities = [.. species?.Communities.Take(1) ?? []];
        var cellCount = factors.Aggregate(1.0, (product, factor) => product * factor.Levels.Count);
        if (cellCount > Limits.Cells)
        {
            mistakes.Add(_factorSection!.Place, $"The factors make {Numbers.Grouped(cellCount)} cells, "
                + $"and the limit is {Numbers.Grouped(Limits.Cells)}. Use fewer levels.");
            return new Cells(new RowLayout([], []), communities, RowPlaces: null);
        }

        var community = communities.Count > 0 ? 0 : Series.Drawn;
        return new Cells(new CrossedLayout(factors, exclusions, _replicates, community), communities, RowPlaces: null);
    }

    private Cells CrossSample(Sample sample, List<Factor> others, CommunityTable? species, List<Condition> exclusions)
    {
        foreach (var rule in exclusions.Where(rule => sample.HasSensitivity && NamesSampled(rule)))
        {
            mistakes.Add(rule.Place, "Sensitivity indices need parameters that are sampled independently, so an [[exclude]] "
                + "cannot name them. Sample a ratio or a difference in place of one, or remove sensitivity.");
        }

        List<Community> communities = [.. species?.Communities.Take(1) ?? []];
        var community = communities.Count > 0 ? 0 : Series.Drawn;
        List<int[]> cells = [.. SampledCells(sample, others).Where(cell => !exclusions.Exists(rule => rule.Matches(cell)))];
        List<Series> rows =
            [.. cells.Select((_, cell) => new Series(cell, FirstReplicate: 1, _replicates, Name: null, community))];
        return new Cells(new RowLayout(cells, rows), communities, RowPlaces: null);

        bool NamesSampled(Condition rule) =>
            rule.When?.Factors[^1] >= others.Count || rule.Levels.Skip(others.Count).Any(levels => levels is not null);
    }

    private void CheckSize(Design design, bool hasExclusions)
    {
        if (design.RunCount > Limits.Runs)
        {
            mistakes.Add(document["replicates"]!.Place,
                $"This makes {Numbers.Grouped(design.RunCount)} runs, and the limit is {Numbers.Grouped(Limits.Runs)}. "
                    + "Use fewer replicates or levels.");
        }

        if (design.RunCount == 0 && mistakes.Count == 0)
        {
            mistakes.Add(hasExclusions ? document.PlaceOf("exclude") : document.Place, "No run is left to do.");
        }
    }

    /// <summary>The cells, the communities that they start from, and the place of each row if they come from a table.</summary>
    private sealed record Cells(ILayout Layout, IReadOnlyList<Community> Communities, IReadOnlyList<Place>? RowPlaces);
}
