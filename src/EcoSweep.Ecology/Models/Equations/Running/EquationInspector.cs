using EcoSweep.Ecology.Inspecting;
using EcoSweep.Ecology.Language.Algebra;
using EcoSweep.Ecology.Models.Equations.Inputs;
using EcoSweep.Ecology.Models.Equations.Rates;
using EcoSweep.Ecology.Models.Equations.Results;
using EcoSweep.Numerics.Vectors;

namespace EcoSweep.Ecology.Models.Equations.Running;

/// <summary>
/// Keeps the course of a run, with a row for each member and a column for each state, and draws it. Over any further indices,
/// densities are summed and variables are averaged.
/// </summary>
internal sealed class EquationInspector
{
    private const int MostRows = 2_000_000;

    /// <summary>Of more stages, only the start and the end of each are kept.</summary>
    private const int MostStagesInFull = 200;

    private readonly EquationDynamics _dynamics;
    private readonly RunMemory _memory;
    private readonly List<StateForm> _forms;
    private readonly StageTrajectories _stages = new();

    /// <summary>The first set of some states, or -1 for those without any, and the names of its rows.</summary>
    private readonly List<(int Set, string[] Names)> _groups;

    public EquationInspector(Workspace workspace, EquationDynamics dynamics)
    {
        _dynamics = dynamics;
        _memory = dynamics.Memory;
        _forms = [.. _memory.Model.States.Select(state => state.Form)];
        List<int> sets = [.. _forms.Select(SetOf).Distinct()];
        var names = sets.Where(set => set >= 0).SelectMany(set => _memory.Members.Names[set]).ToList();
        var needsSetName = names.Distinct().Count() < names.Count;
        _groups = sets.ConvertAll(set => (set, set < 0 ? [""] : _memory.Members.Names[set]
            .Select(name => needsSetName ? $"{_memory.Model.Inputs.SetNames[set]} {name}" : name).ToArray()));
        var mostTimes = (int)(MostRows / (names.Count + 1) / _memory.Sized.StageCount);
        Recorder = new(workspace, dynamics, Describe) { MostTimes = Math.Clamp(mostTimes, 20, 4000) };
    }

    public TrajectoryRecorder Recorder { get; }

    private string[] Columns => field ??= [.. _forms.Select(form => form.State.Name)];

    /// <summary>Keeps what the recorder has just seen, as that of a stage at a place among all.</summary>
    public void EndStage(StageOutcome? stage, int place) =>
        _stages.Add(place, stage, Recorder.ToTrajectory(Columns), keepsOnlyEnds: _memory.Sized.StageCount > MostStagesInFull);

    public Inspection Conclude(Outcome outcome)
    {
        var hasStages = _memory.Model.Stages is not [];
        var trajectory = hasStages ? _stages.Joined(Columns) : Recorder.ToTrajectory(Columns);
        var drawn = hasStages ? _stages.SideBySide(Columns) : trajectory;
        return new(outcome, trajectory, [.. _forms.SelectMany((form, at) => Draw(drawn, outcome, form, at))]);
    }

    private static int SetOf(StateForm form) => form.Value.Sets is [var set, ..] ? set : -1;

    private IEnumerable<(string Species, double[] Values)> Describe(double[] values)
    {
        var states = _memory.Sized.Slots.Layout.Quantities;
        var entries = Array.ConvertAll(states, state => Array.ConvertAll(state.Slots, slot => values[slot]));
        return _groups.SelectMany(group => group.Names.Select((name, member) => (name, _forms
            .Select((form, at) => SetOf(form) == group.Set ? ValueOf(form, entries[at], member, group.Names.Length) : double.NaN)
            .ToArray())));
    }

    private static double ValueOf(StateForm form, double[] entries, int member, int members)
    {
        var count = entries.Length / members;
        var total = new ArraySegment<double>(entries, member * count, count).Sum();
        return form.IsDensity ? total : total / count;
    }

    private IEnumerable<Picture> Draw(Trajectory trajectory, Outcome outcome, StateForm form, int at)
    {
        var (set, setNames) = (SetOf(form), _memory.Model.Inputs.SetNames);
        var names = _groups.Find(group => group.Set == set).Names;
        var drawn = (IsSpatial(set) ? SpacePictures.Thinned(names.Length) : Enumerable.Range(0, names.Length)).ToList();
        var drawnNames = drawn.Select(member => names[member]).ToHashSet();
        var own = trajectory with
        {
            Rows = [.. trajectory.Rows.Where(row => !double.IsNaN(row.Values[at]) && drawnNames.Contains(row.Species))],
        };
        var living = LivingMembers(set, outcome);
        var survivors = drawn.Where(member => living?.Contains(_memory.Members.Names[set][member]) != false);
        var pictures = new TrajectoryPictures(own, outcome, [.. survivors.Select(member => names[member])])
        {
            IsTimeLog = _dynamics.CanSettle && trajectory is { Events: [], StageNames: [] } && outcome.Time > 1e3,
            LabelPrefix = set < 0 ? form.State.Name : "",
        };
        var further = string.Join(" and ", form.Value.Sets.Skip(1).Select(other => setNames[other]));
        var label = form.State.Label + (further == "" ? "" : $" ({(form.IsDensity ? "sum" : "mean")} over {further})");
        var column = new Column(form.State.Name, ColumnKind.Number, label, "");
        var end = outcome.States.LastOrDefault(state => state.Variable == form.State.Name
            && state.Time == (state.Stage?.Time ?? outcome.Time)
            && state.Stage?.EndsMainLine != false);
        Picture?[] inSpace =
        [
            IsSpatial(set) && trajectory.StageNames is []
                ? SpacePictures.OverTime(own, at, column, (setNames[set], names), pictures.IsTimeLog)
                : null,
            end is { Sets.Count: 2 } && Array.Exists(form.Value.Sets, IsSpatial)
                ? SpacePictures.Map(end, form.State.Label)
                : null,
        ];
        return inSpace.OfType<Picture>().Concat(pictures.Draw(at, column, form.IsDensity));
    }

    private bool IsSpatial(int set) =>
        set >= 0 && _memory.Model.Model.Names.SpatialSets.Contains(_memory.Model.Inputs.SetNames[set]);

    /// <returns>Null for a set that has no density, all of whose members count as living.</returns>
    private HashSet<string>? LivingMembers(int set, Outcome outcome)
    {
        var densities = _forms.FindAll(form => form.IsSpecies);
        return set < 0 || !densities.Exists(density => SetOf(density) == set) ? null :
        [
            .. from survivor in outcome.Survivors
               where SetOf(densities[(int)survivor.Values[Conclusion.VariableColumn]]) == set
               select survivor.Name,
        ];
    }
}
