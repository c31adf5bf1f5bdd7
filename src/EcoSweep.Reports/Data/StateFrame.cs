using EcoSweep.Campaigns;
using EcoSweep.Campaigns.Columns;
using EcoSweep.Campaigns.Presentation;
using EcoSweep.Campaigns.Results;
using EcoSweep.Ecology;

namespace EcoSweep.Reports.Data;

/// <summary>
/// The states that a figure names, with a row for each run, stage, time and member. A line needs only a mean and a spread at each
/// of its points, so there all the results behind a point share one row.
/// </summary>
internal sealed class StateFrame
{
    /// <summary>The hidden variable that tells apart the paths within a run.</summary>
    public const string Path = "\0path";

    /// <summary>Of more rows than this, the later replicates of each cell are left out.</summary>
    private const int MostRows = 500_000;

    private readonly Campaign _campaign;
    private readonly StateView _view;
    private readonly StateReader _reader;
    private readonly Frame _runs;
    private readonly bool _isPooled;
    private readonly HashSet<string> _named;

    /// <summary>For each variable, whether its one number goes with every member or peak of the others.</summary>
    private readonly bool[] _isShared;

    private readonly List<(int Run, StatePlace Place)> _rows = [];
    private readonly Dictionary<(int Group, StatePlace Place), int> _rowAt = [];
    private readonly List<double>[] _values;
    private readonly List<Pool?>[] _pools;
    private readonly List<int> _shownEntries = [];
    private long _copies;
    private int? _replicatesDrawn;

    private StateFrame(Campaign campaign, FigureRequest request, Frame runs)
    {
        _campaign = campaign;
        _runs = runs;
        _view = StateView.Of(campaign, request);
        _reader = new(campaign, request, _view);
        _named = [.. request.Named];
        var variables = _reader.Variables;
        var areDrawn = variables.ConvertAll(each => request.Y.Contains(FigureRequest.OfStates(each.Name)));
        _isPooled = request is { Kind: FigureKind.Line, X: not null, RelativeTo: null, Curve: null }
            && request.Y.All(FigureRequest.IsOfStates)
            && !_view.IsPath
            && !areDrawn.Contains(false);
        var hasMany = _view.HasPeaks || variables.Exists(each => each.Sets.Count > 0);
        _isShared = [.. variables.Select((each, at) => hasMany && IsSingle(each) && (_view.IsPath || !areDrawn[at]))];
        _values = [.. variables.Select(_ => new List<double>())];
        _pools = [.. variables.Select(_ => new List<Pool?>())];
    }

    /// <param name="campaign">The campaign.</param>
    /// <param name="request">The figure.</param>
    /// <param name="runs">A frame with a row for each run.</param>
    /// <param name="results">The result of each of those rows, or null if it has none that counts.</param>
    public static Frame Of(Campaign campaign, FigureRequest request, Frame runs, IEnumerable<RunRow?> results)
    {
        var states = new StateFrame(campaign, request, runs);
        var ofRuns = request.Where.Where(choice => !FigureRequest.IsOfStates(choice.Factor) && request.RelativeTo is null);
        var tests = ofRuns.Select(runs.Test).ToList();
        var chosen = results.Index().Where(run => tests.TrueForAll(test => test(run.Index)));
        return states._isPooled ? states.Pooled(chosen) : states.RunByRun(chosen);
    }

    private bool IsSingle(StateVariable variable) =>
        variable.Sets is [] && _campaign.Peaks.All(peaks => peaks.Name != variable.Name);

    private Frame RunByRun(IEnumerable<(int Row, RunRow? Run)> runs)
    {
        var cells = _runs.Groups(_runs.Factors);
        var taken = new int[cells.Max() + 1];
        var most = int.MaxValue;
        foreach (var (row, run) in runs)
        {
            if (++taken[cells[row]] > most)
            {
                _replicatesDrawn = most;
                continue;
            }

            var before = _rows.Count;
            Add(row, run);
            most = Math.Min(most, Math.Max(1, MostRows / taken.Length / (_rows.Count - before)));
        }

        return Complete(_runs.Take(_rows.ConvertAll(row => row.Run)));
    }

    /// <summary>Variables with the same members share their rows. A run without any keeps one row, without values.</summary>
    private void Add(int runRow, RunRow? run)
    {
        var first = _rows.Count;
        Dictionary<(StatePlace, int), double> shared = [];
        _rowAt.Clear();
        foreach (var (place, variable, value) in run is null ? [] : _reader.Read(run))
        {
            if (_isShared[variable])
            {
                shared[(place with { Entry = -1 }, variable)] = value;
            }
            else
            {
                var row = RowOf(runRow, runRow, place);
                _values[variable][row] = value;
            }
        }

        foreach (var variable in Enumerable.Range(0, _isShared.Length).Where(at => _isShared[at]))
        {
            for (var row = first; row < _rows.Count; row++)
            {
                var place = _rows[row].Place with { Entry = -1, Peak = 0 };
                _values[variable][row] = shared.GetValueOrDefault((place, variable), double.NaN);
            }
        }

        if (_rows.Count == first)
        {
            RowOf(runRow, runRow, new(-1, -1, -1, -1));
        }
    }

    private Frame Pooled(IEnumerable<(int Row, RunRow? Run)> runs)
    {
        var shown = _runs.Groups(_runs.Variables.Where(variable => variable.IsFactor && _named.Contains(variable.Name)));
        var originals = _runs.WithoutCopies(_runs.Rows, row => (shown[row], 0)).ToHashSet();
        var keepsSample = _named.Contains(StateFactors.Time);
        List<int> used = [];
        foreach (var (runRow, run) in runs)
        {
            used.Add(runRow);
            var group = (2 * shown[runRow]) + (_runs.IsUnsettled(runRow) ? 1 : 0);
            var count = 0;
            foreach (var (place, variable, value) in run is null ? [] : _reader.Read(run))
            {
                count++;
                if (originals.Contains(runRow) && double.IsFinite(value))
                {
                    var row = RowOf(group, runRow, AsShown(place));
                    (_pools[variable][row] ??= new(keepsSample)).Add(value);
                }
            }

            _copies += originals.Contains(runRow) ? 0 : count;
            if (count == 0)
            {
                RowOf(~runRow, runRow, new(-1, -1, -1, -1));
            }
        }

        var frame = _runs.Take(_rows.ConvertAll(row => row.Run)) with { Origins = null };
        List<string> varying =
            [.. Factors().Where(factor => factor.Levels.Count > 1).Select(factor => FigureRequest.OfStates(factor.Column))];
        return Complete(frame) with { Pooling = new(_runs.Take(used), varying, _copies) };
    }

    /// <summary>Without what the figure does not tell apart.</summary>
    private StatePlace AsShown(StatePlace place)
    {
        while (_shownEntries.Count <= place.Entry)
        {
            var members = _reader.Entries[_shownEntries.Count].Zip(_reader.Sets.Names);
            _shownEntries.Add(_reader.EntryWith([.. members.Select(each => IsNamed(each.Second) ? each.First : -1)]));
        }

        var stages = _campaign.Stages;
        return new(
            place.Stage >= 0 && IsNamed(stages.Stage) ? place.Stage : -1,
            place.Member >= 0 && IsNamed(stages.Member) ? place.Member : -1,
            place.Time,
            _shownEntries[place.Entry]);
    }

    private bool IsNamed(string column) => _named.Contains(FigureRequest.OfStates(column));

    private int RowOf(int group, int runRow, StatePlace place)
    {
        if (_rowAt.TryGetValue((group, place), out var row))
        {
            return row;
        }

        _rows.Add((runRow, place));
        for (var variable = 0; variable < _values.Length; variable++)
        {
            _values[variable].Add(double.NaN);
            _pools[variable].AddRange(_isPooled ? [null] : []);
        }

        return _rowAt[(group, place)] = _rows.Count - 1;
    }

    /// <summary>
    /// A path runs along the times or else the members of a stage, and so those are no factors unless they are named.
    /// </summary>
    private IEnumerable<StateFactor> Factors()
    {
        var stages = _campaign.Stages;
        if (_view.HasStages)
        {
            yield return new(stages.Stage, "Stage", _reader.Stages, place => place.Stage);
        }

        if (IsNamed(stages.Member) || _view is { HasStages: true } and ({ IsPath: false } or { HasTimes: true }))
        {
            yield return new(stages.Member, "Member of the stage", _reader.Members, place => place.Member);
        }

        if (IsNamed(ColumnNames.Time))
        {
            yield return new(ColumnNames.Time, "Time", _reader.Times, place => place.Time);
        }

        foreach (var (at, set) in _reader.Sets.Names.Index())
        {
            yield return new(set, set, _reader.MembersOfSets[at], place => _reader.MemberOf(place.Entry, at));
        }
    }

    private Frame Complete(Frame runs)
    {
        var factors = Factors()
            .Select(each => each.Levels.ToFactor(FigureRequest.OfStates(each.Column), each.Label, _rows.Count, LevelsOf(each)))
            .Select(factor => factor.Name == StateFactors.Time ? factor with { IsGivenAsRange = true, IsWhole = false } : factor);
        var values = _reader.Variables.Select((variable, at) => _isPooled
            ? new Variable(
                FigureRequest.OfStates(variable.Name), variable.Label, row => _pools[at][row]?.Values.Mean ?? double.NaN)
            {
                PoolAt = row => _pools[at][row],
                IsYesOrNo = variable.IsYesOrNo && _pools[at].TrueForAll(pool => pool?.IsYesOrNo != false),
            }
            : new Variable(FigureRequest.OfStates(variable.Name), variable.Label, row => _values[at][row])
            {
                IsYesOrNo = variable.IsYesOrNo && _values[at].TrueForAll(value => value is 0 or 1 or double.NaN),
            });
        Variable[] paths = _view.IsPath ? [Paths()] : [];
        return factors.Concat(values).Concat(paths).Aggregate(runs, (frame, next) => frame.With(next)) with
        {
            View = _view,
            ReplicatesDrawn = _replicatesDrawn,
        };

        Func<int, int> LevelsOf(StateFactor factor) => row => factor.Of(_rows[row].Place);
    }

    /// <summary>The members of a stage lie on one path only if they take turns.</summary>
    private Variable Paths()
    {
        var inTurn = _campaign.Stages.All.Where(stage => stage.IsInTurn && !_view.HasTimes)
            .Select(stage => _reader.Stages.Find(stage.Name))
            .ToHashSet();
        Dictionary<(int, StatePlace), int> numbers = [];
        var paths = _rows.ConvertAll(row =>
        {
            var key = (row.Run, row.Place with { Time = -1, Member = inTurn.Contains(row.Place.Stage) ? -1 : row.Place.Member });
            return numbers.TryAdd(key, numbers.Count) ? numbers.Count - 1 : numbers[key];
        });
        return new(Path, "", row => paths[row]);
    }

    private sealed record StateFactor(string Column, string Label, LevelList Levels, Func<StatePlace, int> Of);
}
