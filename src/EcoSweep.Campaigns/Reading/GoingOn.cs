using EcoSweep.Campaigns.Designs;
using EcoSweep.Campaigns.Diagnostics;
using EcoSweep.Campaigns.Sections;
using EcoSweep.Campaigns.Sheets;
using EcoSweep.Campaigns.Tables;
using EcoSweep.Campaigns.Text;
using EcoSweep.Campaigns.Toml;
using EcoSweep.Ecology;
using EcoSweep.Ecology.Models.Equations.Inputs;

namespace EcoSweep.Campaigns.Reading;

/// <summary>Has each run of a design start where the same run of an earlier campaign ended.</summary>
/// <param name="entry">The value of <see cref="Key"/> under [tables].</param>
/// <param name="document">The campaign file.</param>
/// <param name="settings">Its reader.</param>
/// <param name="mistakes">Where to report.</param>
internal sealed class GoingOn(TomlNode entry, TomlTable document, SettingReader settings, Mistakes mistakes)
{
    public const string Key = "states";

    public const string Advice =
        "To go on from a model file's results, with all members and their draws, copy its campaign and add "
        + "states = \".../states.csv\" under [tables].";

    private readonly List<Series> _series = [];
    private readonly List<IReadOnlyList<Setting>> _starts = [];
    private readonly SortedSet<string> _taken = new(StringComparer.Ordinal), _lacking = new(StringComparer.Ordinal);

    /// <summary>For each series of the new design, the one of the given design that it is a replicate of.</summary>
    public List<int> Origins { get; } = [];

    /// <returns>With a series for each run; null after a mistake.</returns>
    public Design? Apply(Design design)
    {
        var mistakesBefore = mistakes.Count;
        (entry as TomlTable)?.AllowOnly(["file", "stage"], mistakes);
        if ((entry as TomlText ?? (entry as TomlTable)?["file"]) is not TomlText path)
        {
            mistakes.Add(entry.Place, $"{Key} must be the path of a states.csv in quotes, or a table that has one as its file.");
            return null;
        }

        var beside = path.Text[..(path.Text.LastIndexOfAny(['/', '\\']) + 1)];
        if (Read(path.Text, EarlierStates.Headers) is not { } ofStates
            || Read(beside + "runs.csv", EarlierRuns.Headers) is not { } ofRuns)
        {
            return null;
        }

        var states = new EarlierStates(ofStates, (entry as TomlTable)?.Text("stage", mistakes), entry.Place, mistakes);
        var runs = new EarlierRuns(ofRuns, design);
        if (mistakes.Count > mistakesBefore || !TryJoin(design, runs, states))
        {
            return null;
        }

        Report(path.Text, design.RunCount - _series.Count);
        if (settings.Folder.ReadIfThere(beside + "provenance.json") is { } provenance)
        {
            var hasSameCells = runs.Factors.ToHashSet().SetEquals(design.Factors.Select(factor => factor.Name))
                && _series.Zip(Origins).All(each => each.First.Name == design.Series(each.Second).Name);
            EarlierCampaign.Read(provenance)?.Compare(design, hasSameCells, IsOfEquations, document, mistakes);
        }

        return mistakes.Count > mistakesBefore ? null : WithStarts(design);
    }

    private bool IsOfEquations(string name) => !_taken.Contains(name) && settings.Catalogue.Any(model =>
        model.Equations is not null
            && model.FindParameter(name)?.Kind is ParameterKind.Distribution or ParameterKind.PerSpecies or ParameterKind.Array);

    private Sheet? Read(string path, string[] headers)
    {
        var sheet = settings.Folder.Read(Key, path, Limits.TableBytes, entry.Place) is { } file
            ? new SheetReader(file.Path, Key, headers, mistakes) { IsResult = true }.Read(file.Bytes)
            : null;
        if (sheet is not null && Array.Find(headers, header => sheet.IndexOf(header) < 0) is { } missing)
        {
            mistakes.Add(
                sheet.PlaceOf(sheet.Header), $"This table has no column {missing}. {Advice} Its runs.csv must lie beside it.");
            return null;
        }

        return sheet;
    }

    private bool TryJoin(Design design, EarlierRuns runs, EarlierStates states)
    {
        var scenarios = new ScenarioMaker(design, settings.Catalogue);
        for (var index = 0; index < design.SeriesCount; index++)
        {
            var series = design.Series(index);
            var levels = design.Levels(series.Cell);
            var model = scenarios.ModelOf(design.Settings(levels));
            for (var replicate = series.FirstReplicate; replicate < series.FirstReplicate + series.Replicates; replicate++)
            {
                var name = series is { Name: not null, Replicates: > 1 } ? $"{series.Name}-{replicate}" : series.Name;
                var found = runs.Find(name, levels, replicate);
                if (found is not [var run] || model?.Equations is null)
                {
                    mistakes.Add(entry.Place, model is { Equations: null }
                        ? $"Only a model file goes on from states.csv. For {model.Name}, give its runs.csv and species.csv."
                        : WhyNotOne(
                            found, runs, $"replicate {replicate}{(levels is [] ? "" : $" of {design.Describe(levels)}")}"));
                    return false;
                }

                if (states.Has(run.Name))
                {
                    _series.Add(series with { FirstReplicate = replicate, Replicates = 1, Name = name });
                    _starts.Add(StartsOf(run, model, states));
                    Origins.Add(index);
                }
            }
        }

        return true;
    }

    private static string WhyNotOne(List<EarlierRun> found, EarlierRuns runs, string run)
    {
        if (found is [])
        {
            return $"The earlier campaign has no {run}. Keep to its levels and replicates, or exclude this cell.";
        }

        var differing =
            runs.Factors.Where((_, at) => found.Exists(other => other.Labels[at] != found[0].Labels[at])).DefaultIfEmpty("run");
        return $"The earlier campaign has {found.Count} runs for {run}, which differ in {string.Join(" and ", differing)}. "
            + "Give this campaign that too, with the levels to go on from.";
    }

    private List<Setting> StartsOf(EarlierRun run, Model model, EarlierStates states)
    {
        var hasTries = run.Try > 1 || model.FindParameter(FurtherSettings.MaxTries.Name) is { YieldsItsName: true };
        List<Setting> starts = hasTries ? [new(FurtherSettings.OnlyTry.Name, run.Try, entry.Place)] : [];
        foreach (var state in model.Parameters.Where(parameter => parameter.IsStart))
        {
            var end = states.EndOf(run.Name, state);
            (end is null ? _lacking : _taken).Add(state.Name);
            starts.AddRange(end is null ? [] : [new(state.Name, end, entry.Place)]);
        }

        return starts;
    }

    private void Report(string path, long leftOut)
    {
        if (_taken.Count == 0)
        {
            mistakes.Add(entry.Place, $"{path} has no state of this model for any of its runs. "
                + "Give the results of a model with the same states.");
            return;
        }

        settings.Readings.Add(
            $"{Key}: {Numbers.Counted(_series.Count, "run")} go on from the end of {string.Join(", ", _taken)} in {path}.");
        if (_lacking.Count > 0)
        {
            mistakes.Note(entry.Place, $"{path} has no end of {string.Join(", ", _lacking)}, which so starts afresh.");
        }

        if (leftOut > 0)
        {
            mistakes.Note(entry.Place, $"Left out, since they failed and have no end: {Numbers.Counted(leftOut, "run")}.");
        }
    }

    /// <summary>A table of members would win over the starts, and so loses its columns for them.</summary>
    private Design WithStarts(Design design)
    {
        List<int> cells = [.. _series.Select(series => series.Cell).Distinct()];
        var places = cells.Index().ToDictionary(cell => cell.Item, cell => cell.Index);
        return design with
        {
            Layout = new RowLayout(
                cells.ConvertAll(design.Levels), _series.ConvertAll(series => series with { Cell = places[series.Cell] })),
            Starts = _starts,
            Communities = [.. design.Communities.Select(WithoutStarts)],
            Common = [.. design.Common.Select(Trimmed)],
        };

        Setting Trimmed(Setting setting) => setting.Value is Value.Members { Table: var table }
            ? setting with { Value = new Value.Members(WithoutStarts(table)) }
            : setting;

        SpeciesTable WithoutStarts(SpeciesTable table) =>
            table with { Columns = table.Columns.Where(column => !_taken.Contains(column.Key)).ToDictionary() };
    }
}
