using EcoSweep.Campaigns;
using EcoSweep.Campaigns.Columns;
using EcoSweep.Campaigns.Presentation;
using EcoSweep.Campaigns.Results;
using EcoSweep.Campaigns.Text;
using EcoSweep.Ecology;
using EcoSweep.Ecology.Language.Algebra;

namespace EcoSweep.Reports.Data;

/// <summary>
/// Where a number lies within its run: each as a place among the levels, or -1. Peaks are counted, to keep them apart.
/// </summary>
internal readonly record struct StatePlace(int Stage, int Member, int Time, int Entry, int Peak = 0);

/// <summary>Picks the numbers that a figure shows out of each run's states.</summary>
internal sealed class StateReader
{
    /// <summary>What a figure calls the main line of a model whose stages are all branches.</summary>
    private const string AsWritten = "as written";

    private readonly Campaign _campaign;
    private readonly FigureRequest _request;
    private readonly StateView _view;
    private readonly HashSet<double> _recordedTimes;
    private readonly Dictionary<Sequence<int>, int> _entryPlaces = [];

    public StateReader(Campaign campaign, FigureRequest request, StateView view)
    {
        _campaign = campaign;
        _request = request;
        _view = view;
        _recordedTimes = [.. StateFactors.RecordedTimes(campaign.Design)];
        Variables = request.VariablesOf(campaign);
        Sets = new(campaign.Drawable);
        MembersOfSets = [.. Sets.Names.Select(_ => new LevelList())];
    }

    public List<StateVariable> Variables { get; }

    public StateColumns Sets { get; }

    public LevelList Stages { get; } = new();

    public LevelList Members { get; } = new();

    public LevelList Times { get; } = new();

    public LevelList[] MembersOfSets { get; }

    /// <summary>For each entry, its member's place in each set.</summary>
    public List<int[]> Entries { get; } = [];

    /// <summary>
    /// Each with its variable's place among <see cref="Variables"/>. Those that <c>where</c> leaves out are passed over.
    /// </summary>
    public IEnumerable<(StatePlace Place, int Variable, double Value)> Read(RunRow run)
    {
        var course = run.Course;
        Dictionary<object, int[]> knownEntries = new(ReferenceEqualityComparer.Instance);
        var states = course.States.Concat(course.Courses).Where(state => IsAtWantedTime(state, run)).Select(state => (state, 0));
        foreach (var (state, peak) in states.Concat(course.Peaks.Select((state, at) => (state, at + 1))))
        {
            var variable = Variables.FindIndex(each => each.Name == state.Variable);
            if (variable < 0 || PlaceOf(state, peak) is not { } place)
            {
                continue;
            }

            var entries = knownEntries.GetValueOrDefault(state.Members) ?? (knownEntries[state.Members] = EntriesOf(state));
            for (var at = 0; at < entries.Length; at++)
            {
                if (entries[at] >= 0 && !double.IsNaN(state.Values[at]))
                {
                    yield return (place with { Entry = entries[at] }, variable, state.Values[at]);
                }
            }
        }
    }

    /// <summary>The place of an entry's member in one set, or -1.</summary>
    public int MemberOf(int entry, int set) => entry < 0 ? -1 : Entries[entry][set];

    /// <summary>The place of an entry that has these members, which is new if none has had them.</summary>
    public int EntryWith(int[] members)
    {
        if (_entryPlaces.TryAdd(new(members), Entries.Count))
        {
            Entries.Add(members);
        }

        return _entryPlaces[new(members)];
    }

    private bool IsAtWantedTime(StateValues state, RunRow run) =>
        _view.HasTimes ? _recordedTimes.Contains(state.Time) : state.Time == (state.Stage?.Time ?? run.Time);

    /// <summary>Null if the figure leaves its stage or its time out.</summary>
    private StatePlace? PlaceOf(StateValues state, int peak)
    {
        var (stage, member) = _view.HasStages ? (state.Stage?.Name ?? AsWritten, state.Stage?.Member ?? "") : ("", "");
        var time = _view.HasTimes ? Numbers.Exact(state.Time) : "";
        var isShown = (_view.HasStages || state.Stage?.EndsMainLine != false)
            && IsChosen(_campaign.Stages.Stage, stage)
            && IsChosen(_campaign.Stages.Member, member)
            && IsChosen(ColumnNames.Time, time);
        return !isShown ? null : new(
            Stages.PlaceOf(stage, double.NaN),
            Members.PlaceOf(member, StateFactors.NumberOf(member)),
            Times.PlaceOf(time, state.Time),
            Entry: -1,
            peak);
    }

    /// <summary>A ratio may need a level that is not drawn.</summary>
    private bool IsChosen(string column, string level) => _request.RelativeTo is not null
        || _request.Where.All(choice => choice.Factor != FigureRequest.OfStates(column) || choice.Levels.Contains(level));

    private int[] EntriesOf(StateValues state) => [.. Sets.Members(state).Select(EntryOf)];

    private int EntryOf(string[] members) =>
        members.Zip(Sets.Names).All(each => IsChosen(each.Second, each.First) || each.First == "")
            ? EntryWith([.. members.Zip(MembersOfSets, (name, levels) => levels.PlaceOf(name, StateFactors.NumberOf(name)))])
            : -1;
}
