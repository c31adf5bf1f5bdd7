using System.Globalization;
using EcoSweep.Campaigns.Designs;
using EcoSweep.Campaigns.Diagnostics;
using EcoSweep.Campaigns.Encodings;
using EcoSweep.Campaigns.Tables;
using EcoSweep.Ecology;

namespace EcoSweep.Campaigns.Checking;

/// <summary>Asks the models about a design's cells, and places what they object to in the user's files.</summary>
internal sealed class DesignCheck(
    Design design, IReadOnlyList<Model> catalogue, IReadOnlyList<Community> communities, DesignNotes notes, Place campaign,
    Mistakes mistakes)
{
    private readonly ScenarioMaker _scenarios = new(design, catalogue);
    private readonly HashSet<Model> _models = [];
    private readonly UsageCheck _usage = new();
    private readonly HashSet<(Place, string)> _reported = [];
    private bool _usesAreKnown = true;

    /// <summary>Whether a value or a file was left out after a mistake.</summary>
    public bool HasDropped { get; init; }

    /// <summary>The models of the cells checked so far, in the catalogue's order.</summary>
    public IReadOnlyList<Model> Models => [.. catalogue.Where(_models.Contains)];

    /// <summary>
    /// Checks every row of a runs table, given their places; or else the cells that <see cref="CellSample"/> chooses.
    /// </summary>
    public void Cells(IReadOnlyList<Place>? rows)
    {
        if (design.Layout is CrossedLayout crossed)
        {
            foreach (var levels in CellSample.Of(design, crossed))
            {
                AddSeries(Cell(levels, design.Settings(levels), crossed.Community, null), levels, crossed.Series(0), null);
            }

            if (design.CellCount > CellSample.Exhaustive)
            {
                // The sample may miss a model that few cells have, and the results need its columns.
                var named = design.Factors.SelectMany(factor => factor.Settings)
                    .Concat(design.Overrides.SelectMany(rule => rule.Settings));
                _models.UnionWith(named.Select(setting => _scenarios.ModelOf([setting])).OfType<Model>());
            }

            return;
        }

        for (var cell = 0; cell < design.CellCount; cell++)
        {
            var levels = design.Levels(cell);
            int? community = null;
            Scenario? scenario = null;
            foreach (var index in design.Layout.SeriesIn(cell))
            {
                var series = design.Series(index);
                var isKnown = series.Community == community && design.Starts is [];
                scenario = isKnown ? scenario : Cell(levels, design.Settings(levels, index), series.Community, rows?[index]);
                community = series.Community;
                AddSeries(scenario, levels, series, rows?[index]);
            }
        }
    }

    /// <summary>After the cells: values that are wrong though no checked cell has them, and names that no cell uses.</summary>
    public void Settings(IEnumerable<Setting> written, IEnumerable<Setting> tabled)
    {
        foreach (var setting in written)
        {
            var verdicts = _models.Select(model => model.FindParameter(setting.Name)).OfType<Parameter>()
                .Select(parameter => ScenarioCheck.Check(parameter, setting.Value)).ToList();
            if (verdicts is [{ } problem, ..] && !verdicts.Contains(null) && _reported.Add((setting.Place, setting.Name)))
            {
                mistakes.Add(setting.Place, Explain(problem, setting));
            }
        }

        if (!HasDropped && _usesAreKnown && _models.Count > 0)
        {
            _usage.Report(design, Models, written.Concat(tabled), communities is [var first, ..] ? first.File : null, mistakes);
        }
    }

    private void AddSeries(Scenario? scenario, int[] levels, Series series, Place? row)
    {
        if (scenario is not null)
        {
            notes.AddSeries(ComputationKey.Of(_scenarios.WithStreams(scenario, levels, series.Name)), levels, series, row);
        }
    }

    /// <summary>Its canonical scenario, or null if it has a mistake.</summary>
    private Scenario? Cell(int[] levels, List<Setting> settings, int community, Place? row)
    {
        if (_scenarios.ModelOf(settings) is not { } model)
        {
            _usesAreKnown = false;
            return null;
        }

        _models.Add(model);
        var faults = Faults(settings, model);
        var sound = faults.Count == 0
            ? settings
            : [.. settings.Where(setting => faults.All(fault => fault.Parameter != setting.Name))];
        var scenario = _scenarios.Make(sound, community)!;
        faults.RemoveAll(fault => !scenario.Uses(fault.Parameter));

        // Stated defaults stay in the check, unlike in the canonical form: species = 40 contradicts a list of three.
        var unused = scenario.Values.Keys.Where(name => !scenario.Uses(name));
        var canonical = scenario.Canonical();
        var found = (canonical with { Values = scenario.Values.RemoveRange(unused) }).Check();
        var cell = new CheckedCell(levels, settings, scenario, row) { IsSound = faults.Count + found.Count == 0 };
        _usage.Add(cell);
        notes.AddCell(cell, community);

        // With a value left out, a clash between the others may be of our own making.
        var problems = found
            .Where(problem => !(problem.IsOmission && HasDropped))
            .Where(problem => faults.Count == 0 || problem.FormulaColumn is not null || problem.SpeciesRow is not null);
        foreach (var problem in faults.Concat(problems))
        {
            _usesAreKnown &= problem.FormulaColumn is null
                && model.FindParameter(problem.Parameter)?.Kind != ParameterKind.Choice;
            Report(problem, settings.Find(setting => setting.Name == problem.Parameter), levels, community, row);
        }

        return cell.IsSound ? canonical : null;
    }

    private static List<Problem> Faults(List<Setting> settings, Model model) =>
    [
        .. settings.Select(
            setting => model.FindParameter(setting.Name) is { } parameter ? ScenarioCheck.Check(parameter, setting.Value) : null)
            .OfType<Problem>(),
    ];

    private void Report(Problem problem, Setting? setting, int[] levels, int community, Place? row)
    {
        var place = problem switch
        {
            { SpeciesRow: { } species } => communities[community].PlaceOf(species),
            _ when row is { } line && setting?.Place.File == line.File => line,
            { FormulaColumn: { } column } when setting?.PlaceInFormula is { } inFormula => inFormula(column),
            _ when setting is not null => setting.Place,
            _ when community != Series.Drawn && IsAboutTable(problem, community) => communities[community].PlaceOf(0),
            _ => row ?? campaign,
        };

        // One message for each place, though a value may be wrong in a thousand cells.
        if (_reported.Add((place, problem.Parameter)))
        {
            var isVague = place == campaign && levels.Length > 0;
            mistakes.Add(place, Explain(problem, setting) + (isVague ? $" This is in the cell {design.Describe(levels)}." : ""));
        }
    }

    private bool IsAboutTable(Problem problem, int community) =>
        problem.Parameter == ScenarioMaker.Species || design.Communities[community].Columns.ContainsKey(problem.Parameter);

    private static string Explain(Problem problem, Setting? setting) => problem.Message + (problem, setting?.Value) switch
    {
        ({ Misspelling: var (given, known) }, _) when Spelling.Nearest(given, known) is { } meant => $" Did you mean '{meant}'?",
        ({ IsWrongKind: true }, Value.List) => " To try several values, put it under [factors].",
        (_, Value.Choice text) when double.TryParse(text.Name, CultureInfo.InvariantCulture, out _) =>
            " Write numbers without quotes.",
        _ => "",
    };
}
