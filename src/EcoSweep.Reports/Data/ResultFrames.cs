using EcoSweep.Campaigns.Columns;
using EcoSweep.Campaigns.Designs;
using EcoSweep.Campaigns.Presentation;
using EcoSweep.Campaigns.Results;
using EcoSweep.Campaigns.Text;
using EcoSweep.Ecology;

namespace EcoSweep.Reports.Data;

/// <summary>A campaign's results as frames: one with a row for each run, and one with a row for each survivor.</summary>
internal sealed class ResultFrames
{
    private readonly CampaignResults _results;
    private readonly List<int> _cells = [];

    public ResultFrames(CampaignResults results)
    {
        _results = results;
        var (design, measures) = (results.Design, results.Campaign.Measures.Concat(results.Campaign.DrawnColumns).ToList());
        List<int> replicates = [], series = [];
        List<double> statuses = [], times = [];
        List<bool> unsettled = [];
        var values = measures.Select(_ => new List<double>()).ToList();
        foreach (var (cell, run) in Rows())
        {
            _cells.Add(cell);
            series.Add(run?.Run.Series ?? design.Layout.SeriesIn(cell).First());
            replicates.Add(run?.Replicate ?? design.Series(series[^1]).FirstReplicate);
            statuses.Add(run is null ? double.NaN : (int)run.Status);
            unsettled.Add(run is not null && results.IsUnsettled(run));
            times.Add(Counts(run) ? run!.Time : double.NaN);
            for (var index = 0; index < values.Count; index++)
            {
                values[index].Add(Counts(run) ? run!.Measures[index] : double.NaN);
            }
        }

        Runs = new Frame(_cells.Count,
        [
            .. DesignVariables.Of(design, _cells).Select(factor => DesignVariables.Loosened(factor, design.Sample)),
            FromNumbers(ColumnNames.Replicate, "Replicate", replicates),
            new(ColumnNames.Status, "Status", row => statuses[row])
            {
                Levels = [.. Enum.GetValues<RunStatus>().Select(status => status.Name())],
            },
            new(ColumnNames.Time, "Time at the end of the run", row => times[row]),
            .. measures.Select((measure, index) => FromColumn(measure.Name, measure, values[index])),
        ])
        {
            IsListed = design.IsListed,
            IsUnsettled = row => unsettled[row],
            Origins = new(row => row, row => results.Campaign.ComputationOf(series[row], replicates[row])),
        };
    }

    public Frame Runs { get; }

    /// <summary>A run without survivors keeps one row, without values. Made at the first call.</summary>
    public Frame Survivors => field ??= ReadSurvivors(Runs);

    /// <summary>The runs at the first points of the sample, without their variants. Those are an even sample too.</summary>
    public Frame FirstPoints()
    {
        const int MostPoints = 1024;
        var design = _results.Design;
        return Runs.Take(
            [.. Runs.Rows.Where(row => design.Sample!.PlaceOf(design.Levels(_cells[row])) is ( < MostPoints, Sample.Own))]);
    }

    /// <summary>The frame that has all that a figure names.</summary>
    public Frame For(FigureRequest request)
    {
        var columns = Runs.Variables.Where(variable => variable.IsNumeric).Select(variable => variable.Name);
        var parameters = request.Curve?.Formula.Names.Except(columns).ToList() ?? [];
        var runs = parameters.Aggregate(Runs, (frame, name) => frame with { Variables = [.. frame.Variables, Parameter(name)] });
        if (request.ShowsStates)
        {
            return StateFrame.Of(_results.Campaign, request, runs, Rows().Select(row => Counts(row.Run) ? row.Run : null));
        }

        return !request.ShowsSpecies ? runs : parameters.Count == 0 ? Survivors : ReadSurvivors(runs);
    }

    /// <summary>As in summary.csv, a failed run enters no statistic.</summary>
    private static bool Counts(RunRow? run) => run is { Status: not RunStatus.Failed };

    private static Variable FromColumn(string name, ResultColumn column, List<double> values) =>
        new(name, column.Label, row => values[row])
        {
            IsWhole = column.Kind == ColumnKind.Count,
            IsYesOrNo = column.IsYesOrNo && values.TrueForAll(value => value is 0 or 1 or double.NaN),
            Levels = column.Kind == ColumnKind.Flag ? ["false", "true"]
                : column.Kind == ColumnKind.Category ? column.Categories
                : null,
        };

    private static Variable FromNumbers(string name, string label, List<int> numbers)
    {
        int[] distinct = [.. numbers.Distinct().Order()];
        int[] levels = [.. numbers.Select(number => Array.BinarySearch(distinct, number))];
        return new Variable(name, label, row => levels[row])
        {
            IsFactor = true,
            IsWhole = true,
            Levels = [.. distinct.Select(number => Numbers.Exact(number))],
            LevelNumbers = [.. distinct.Select(number => (double)number)],
        };
    }

    private IEnumerable<(int Cell, RunRow? Run)> Rows() =>
        Enumerable.Range(0, _results.Design.CellCount)
            .SelectMany(cell => _results.Runs(cell).DefaultIfEmpty().Select(run => (cell, run)));

    /// <summary>A parameter's value in each cell; NaN where it is not one number.</summary>
    private Variable Parameter(string name)
    {
        var design = _results.Design;
        double[] values =
            [.. Enumerable.Range(0, design.CellCount).Select(cell => ValueIn(design.Settings(design.Levels(cell))))];
        return new Variable(name, name, row => values[_cells[row]]);

        double ValueIn(List<Setting> settings)
        {
            var chosen = (settings.Find(setting => setting.Name == Setting.Model)?.Value as Value.Choice)?.Name;
            var model = _results.Campaign.Models.FirstOrDefault(model => model.Name == chosen);
            var value = settings.Find(setting => setting.Name == name)?.Value
                ?? model?.Defaults.FirstOrDefault(given => given.Name == name).Value;
            return value is Value.Number number ? number.Amount : double.NaN;
        }
    }

    private Frame ReadSurvivors(Frame runs)
    {
        var columns = _results.Campaign.SpeciesColumns;
        List<int> runOfRow = [];
        var values = columns.Select(_ => new List<double>()).ToList();
        foreach (var (row, (_, run)) in Rows().Index())
        {
            foreach (var survivor in (Counts(run) ? run!.Survivors : []).DefaultIfEmpty())
            {
                runOfRow.Add(row);
                for (var index = 0; index < values.Count; index++)
                {
                    values[index].Add(survivor?.Values[index] ?? double.NaN);
                }
            }
        }

        return columns.Index().Aggregate(
            runs.Take(runOfRow),
            (frame, column) =>
                frame.With(FromColumn(FigureRequest.SpeciesPrefix + column.Item.Name, column.Item, values[column.Index])));
    }
}
