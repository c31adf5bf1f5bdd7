namespace EcoSweep.Ecology.Models.Equations.Running;

/// <summary>Gathers the ends of a run's stages into its outcome.</summary>
internal sealed class StageResults(EquationRun run)
{
    private const int MostNames = 10, MostRemarks = 4;

    private const string UnreachedTimes = "Some of record_times are after the end of every stage, and so are left out.";

    /// <summary>In the order written.</summary>
    private readonly List<Entry> _entries = [];

    private double _latestEnd;

    /// <summary>The outcome of a run in which a stage has failed; otherwise null.</summary>
    public Outcome? Failure { get; private set; }

    /// <returns>The place of the member that comes next.</returns>
    public int Open(string name, IReadOnlyList<string> members, bool hasOwnEnd)
    {
        _entries.Add(new(name, string.Join(", ", members), hasOwnEnd));
        return _entries.Count - 1;
    }

    /// <summary>The member that was opened last cannot start.</summary>
    public void Fail(string reason) =>
        TryClose(_entries.Count - 1, new(new(RunStatus.Failed) { Time = 0, Message = $"{reason}." }), isFinal: false);

    /// <param name="place">The member's.</param>
    /// <param name="end">How it ended.</param>
    /// <param name="isFinal">False if it has kept nothing, since it is to run again.</param>
    /// <returns>False if it has failed.</returns>
    public bool TryClose(int place, StageEnd end, bool isFinal)
    {
        var (entry, outcome) = (_entries[place], end.Outcome);
        entry.Stage = new(entry.Name, entry.Member, outcome.Status, outcome.Time, end.Richness, outcome.Message);
        entry.Steps = outcome.Steps;
        if (isFinal)
        {
            Keep(entry, outcome, place);
        }

        if (outcome.Status == RunStatus.Failed)
        {
            var failure = new Outcome(RunStatus.Failed) { Time = outcome.Time };
            Failure = WithStages(failure).WithRemark($"The stage {entry.Stage.Label} failed.").WithRemark(outcome.Message);
        }

        return Failure is null;
    }

    /// <param name="end">That of the main line.</param>
    /// <param name="place">Its place, unless it is the model as written.</param>
    public Outcome Conclude(StageEnd end, int? place)
    {
        var outcome = end.Outcome;
        string? remarkOnReadings = null;
        if (place is { } last)
        {
            var entry = _entries[last];
            var isNew = entry.Stage is { } first && !outcome.Message.Contains(first.Message, StringComparison.Ordinal);
            remarkOnReadings = isNew ? $"In {entry.Stage!.Label}: {entry.Stage.Message}" : null;
            entry.EndsMainLine = true;
            TryClose(last, end, isFinal: true);
            outcome = outcome with { States = [], Courses = [], Peaks = [], Steps = 0 };
        }
        else
        {
            NoteEnd(stage: null, place: -1);
        }

        if (outcome.Status == RunStatus.Failed)
        {
            return Failure ?? WithStages(outcome);
        }

        var remarkOnTimes = run.Variables.Times.LastOrDefault() > _latestEnd ? UnreachedTimes : null;
        string?[] remarks = [remarkOnReadings, .. RemarksOnOthers(), remarkOnTimes];
        return remarks.Aggregate(WithStages(outcome), (described, remark) => described.WithRemark(remark));
    }

    private static string Listed(List<StageOutcome> stages, int most) =>
        string.Join(", ", stages.Take(most).Select(each => each.Label))
        + (stages.Count > most ? $" and {stages.Count - most} more" : "");

    private void Keep(Entry entry, Outcome outcome, int place)
    {
        var stage = entry.Stage = entry.Stage! with { EndsMainLine = entry.EndsMainLine };
        entry.Kept = (Tagged(outcome.States), Tagged(outcome.Courses), Tagged(outcome.Peaks));
        NoteEnd(stage, place);

        StateValues[] Tagged(IReadOnlyList<StateValues> all) => [.. all.Select(values => values with { Stage = stage })];
    }

    private void NoteEnd(StageOutcome? stage, int place)
    {
        _latestEnd = Math.Max(_latestEnd, run.Dynamics.Settings.EndTime);
        run.Inspector?.EndStage(stage, place);
    }

    /// <summary>A failed run keeps the ends of its stages, and no states.</summary>
    private Outcome WithStages(Outcome outcome)
    {
        var kept = outcome.Status == RunStatus.Failed ? [] : _entries.ConvertAll(entry => entry.Kept);
        return outcome with
        {
            Steps = outcome.Steps + _entries.Sum(entry => entry.Steps),
            Stages = [.. _entries.Select(entry => entry.Stage).OfType<StageOutcome>()],
            States = [.. outcome.States, .. kept.SelectMany(each => each.States)],
            Courses = [.. outcome.Courses, .. kept.SelectMany(each => each.Courses)],
            Peaks = [.. outcome.Peaks, .. kept.SelectMany(each => each.Peaks)],
        };
    }

    /// <summary>A stage that is meant to reach its end time has not failed to settle.</summary>
    private IEnumerable<string> RemarksOnOthers()
    {
        var unsettled = _entries.Where(entry => entry.Stage!.Status == RunStatus.StepLimit
            || (entry.Stage.Status == RunStatus.EndTime && !entry.HasOwnEnd && !run.Dynamics.IsForced));
        if (unsettled.Select(entry => entry.Stage!).ToList() is [_, ..] stages)
        {
            yield return $"The stage{(stages.Count > 1 ? "s" : "")} {Listed(stages, MostNames)} did not settle.";
        }

        var byRemark = _entries.Where(entry => !entry.EndsMainLine && entry.Stage!.Message != "")
            .GroupBy(entry => entry.Stage!.Message, entry => entry.Stage!)
            .ToList();
        foreach (var same in byRemark.Take(MostRemarks))
        {
            yield return $"In {Listed([.. same], most: 1)}: {same.Key}";
        }

        if (byRemark.Count > MostRemarks)
        {
            yield return "stages.csv has further remarks.";
        }
    }

    private sealed record Entry(string Name, string Member, bool HasOwnEnd)
    {
        public StageOutcome? Stage { get; set; }

        public long Steps { get; set; }

        public bool EndsMainLine { get; set; }

        public (StateValues[] States, StateValues[] Courses, StateValues[] Peaks) Kept { get; set; } = ([], [], []);
    }
}
