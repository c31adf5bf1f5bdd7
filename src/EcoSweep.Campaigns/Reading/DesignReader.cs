using EcoSweep.Campaigns.Checking;
using EcoSweep.Campaigns.Designs;
using EcoSweep.Campaigns.Diagnostics;
using EcoSweep.Campaigns.Sheets;
using EcoSweep.Ecology;

namespace EcoSweep.Campaigns.Reading;

/// <summary>Puts the sections of a campaign file together into a design, and has it checked.</summary>
internal sealed class DesignReader(TomlTable document, SettingReader settings, TablesReader tables, Mistakes mistakes)
{
    private readonly TomlTable? _factorSection = document.Table("factors", mistakes);
    private readonly int _replicates = (int)(document.Whole("replicates", 1, Limits.Runs, mistakes) ?? 1);
    private readonly RuleReader _rules = new(document, settings, mistakes);

    /// <summary>The design, and the models that its cells use.</summary>
    public (Design Design, IReadOnlyList<Model> Models) Read()
    {
        var common = CommonSettings.Read(document, settings, mistakes);
        var crossed = new FactorReader(settings, mistakes).ReadAll(_factorSection);
        List<Setting> written = [.. common, .. crossed.SelectMany(factor => factor.Settings), .. _rules.Settings];
        var runs = tables.ReadRuns(written);
        var tabled = runs?.Factors.SelectMany(factor => factor.Settings) ?? [];
        var species = tables.ReadSpecies(written.Concat(tabled));
        runs ??= ImpliedRuns(species);
        CheckRunsTable(runs);

        var factors = runs?.Factors ?? crossed;
        _rules.IsUnreadable = key => _factorSection?[key] is not null || (runs is null && tables.RunsPlace is not null);
        var exclusions = _rules.Exclusions(factors);
        var join = runs is null ? null : new TableJoin(runs, species, exclusions, _replicates, mistakes);
        var communities = join?.Communities ?? [.. species?.Communities.Take(1) ?? []];
        var design = new Design(factors, join?.Layout ?? Cross(factors, exclusions, communities.Count - 1))
        {
            Seed = document.Whole("seed", long.MinValue, long.MaxValue, mistakes) ?? 1,
            IsPaired = document.Flag("paired", mistakes) ?? true,
            Common = common,
            Constants = settings.Constants,
            Overrides = _rules.Overrides(factors),
            Communities = [.. communities.Select(community => community.Species)],
        };
        CheckSize(design, exclusions.Count > 0);

        var check = new DesignCheck(design, settings.Catalogue, document.Place, mistakes)
        {
            SpeciesPlace = (community, row) => species!.Header with { Line = communities[community].Lines[row] },
        };
        check.Cells(join?.Places);
        check.Settings(written, tabled, isComplete: !settings.HasDropped);
        NameCheck.Run(design, check.Models, factor => runs?.Header ?? _factorSection!.PlaceOf(factor.Name), mistakes);
        return (design with { Factors = [.. factors.Select(factor => AsDeclared(factor, check.Models))] }, check.Models);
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

    /// <summary>Without a runs table or factors, each community of the species table is a run.</summary>
    private RunsTable? ImpliedRuns(CommunityTable? species)
    {
        if (species is not { HasRuns: true } || tables.RunsPlace is not null)
        {
            return null;
        }

        if (_factorSection is not { Entries.Count: > 0 })
        {
            return new RunsTable(species.Header, [], [.. species.Communities.Select(community =>
                new RunsRow(species.Header with { Line = community.Lines[0] }, community.Run, null, []))]);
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

    private ILayout Cross(IReadOnlyList<Factor> factors, IReadOnlyList<Condition> exclusions, int community)
    {
        var cells = factors.Aggregate(1.0, (product, factor) => product * factor.Levels.Count);
        if (cells <= Limits.Cells)
        {
            return new CrossedLayout(factors, exclusions, _replicates, community);
        }

        mistakes.Add(_factorSection!.Place, $"The factors make {Numbers.Grouped(cells)} cells, "
            + $"and the limit is {Numbers.Grouped(Limits.Cells)}. Use fewer levels.");
        return new RowLayout([], []);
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
}
