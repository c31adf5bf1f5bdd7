using EcoSweep.Campaigns;
using EcoSweep.Campaigns.Columns;
using EcoSweep.Campaigns.Presentation;
using EcoSweep.Campaigns.Results;
using EcoSweep.Campaigns.Text;

namespace EcoSweep.Reports.Data;

/// <summary>
/// The states that a figure names, with a row for each run, time and member. A figure that names the time has the recorded
/// times, and any other the end of each run.
/// </summary>
internal sealed class StateFrame
{
    private readonly Campaign _campaign;
    private readonly StateColumns _sets;
    private readonly List<string> _variables;
    private readonly HashSet<double>? _recordedTimes;
    private readonly List<Row> _rows = [];

    private StateFrame(Campaign campaign, FigureRequest request)
    {
        _campaign = campaign;
        _sets = new(campaign.States);
        _variables =
            [.. campaign.States.Select(state => state.Name).Distinct().Where(name => request.Columns.Contains(Prefixed(name)))];
        var namesTime = request.Columns.Concat(request.Where.Select(choice => choice.Factor)).Contains(StateFactors.Time);
        _recordedTimes = namesTime ? [.. StateFactors.RecordedTimes(campaign.Design)] : null;
    }

    /// <param name="campaign">The campaign.</param>
    /// <param name="request">The figure.</param>
    /// <param name="runs">A frame with a row for each run.</param>
    /// <param name="results">The result of each of those rows, or null if it has none that counts.</param>
    public static Frame Of(Campaign campaign, FigureRequest request, Frame runs, IEnumerable<RunRow?> results)
    {
        var states = new StateFrame(campaign, request);
        foreach (var (row, run) in results.Index())
        {
            states.Add(row, run);
        }

        return states.Variables()
            .Aggregate(runs.Take(states._rows.ConvertAll(row => row.Run)), (frame, next) => frame.With(next));
    }

    private static string Prefixed(string name) => FigureRequest.StatesPrefix + name;

    /// <summary>Variables with the same members share their rows. A run without any keeps one row, without values.</summary>
    private void Add(int runRow, RunRow? run)
    {
        OrderedDictionary<(double Time, string Members), Row> rows = [];
        var wanted = (run?.States ?? []).Where(state => _recordedTimes?.Contains(state.Time) ?? state.Time == run!.Time);
        foreach (var state in wanted.Where(state => _variables.Contains(state.Variable)))
        {
            foreach (var (members, value) in _sets.Entries(state))
            {
                var key = (state.Time, string.Join('\0', members));
                rows.TryAdd(key, Blank(runRow, state.Time, [.. members]));
                rows[key].Values[_variables.IndexOf(state.Variable)] = value;
            }
        }

        _rows.AddRange(rows.Values.DefaultIfEmpty(Blank(runRow, double.NaN, [.. _sets.Names.Select(_ => "")])));
    }

    private Row Blank(int runRow, double time, string[] members) =>
        new(runRow, time, members, [.. _variables.Select(_ => double.NaN)]);

    private IEnumerable<Variable> Variables()
    {
        var time =
            Factor(ColumnNames.Time, "Time", row => double.IsNaN(row.Time) ? "" : Numbers.Exact(row.Time), row => row.Time);
        var sets = _sets.Names.Select(
            (set, at) => Factor(set, set, row => row.Members[at], row => StateFactors.NumberOf(row.Members[at])));
        var values = _variables.Select((name, at) => new Variable(
            Prefixed(name), _campaign.States.First(state => state.Name == name).Label, row => _rows[row].Values[at]));
        return [.. _recordedTimes is null ? [] : new[] { time }, .. sets, .. values];
    }

    private Variable Factor(string name, string label, Func<Row, string> levelOf, Func<Row, double> numberOf)
    {
        var examples = _rows.Where(row => levelOf(row) != "").DistinctBy(levelOf).ToList();
        var levels = examples.Index().ToDictionary(example => levelOf(example.Item), example => (double)example.Index);
        double[] byRow = [.. _rows.Select(row => levels.GetValueOrDefault(levelOf(row), double.NaN))];
        var numbers = examples.ConvertAll(row => numberOf(row));
        return new Variable(Prefixed(name), label, row => byRow[row])
        {
            IsFactor = true,
            IsGivenAsRange = name == ColumnNames.Time,
            IsWhole = name != ColumnNames.Time,
            Levels = examples.ConvertAll(row => levelOf(row)),
            LevelNumbers = numbers.Count > 0 && numbers.TrueForAll(double.IsFinite) ? numbers : null,
        }.Narrowed(_rows.Count);
    }

    private sealed record Row(int Run, double Time, string[] Members, double[] Values);
}
