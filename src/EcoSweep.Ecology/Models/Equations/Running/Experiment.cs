using EcoSweep.Ecology.Language.Code;
using EcoSweep.Ecology.Models.Equations.Events;
using EcoSweep.Ecology.Models.Equations.Inputs;
using EcoSweep.Ecology.Models.Equations.Rates;
using EcoSweep.Ecology.Simulation.Loop;
using EcoSweep.Ecology.Simulation.Populations;
using EcoSweep.Numerics.Vectors;

namespace EcoSweep.Ecology.Models.Equations.Running;

/// <summary>
/// Runs a model's stages in the order written. The measures are taken at the end of the main line and may read any stage, so that
/// end comes last. If it is read itself, or a branch starts from it, it has then run before.
/// </summary>
internal sealed class Experiment(EquationRun run)
{
    private readonly RunMemory _memory = run.Dynamics.Memory;
    private readonly IReadOnlyList<CompiledStage> _stages = run.Dynamics.Memory.Model.Stages;
    private readonly StageResults _results = new(run);

    /// <summary>For each stage that a branch starts from, the end of every member or else of the last alone.</summary>
    private readonly Dictionary<string, List<Handover>> _ends = [];

    /// <summary>Where the main line stands; null at the model's start.</summary>
    private Handover? _main;

    /// <summary>The member that ends it, with its place among the results.</summary>
    private (CompiledStage Stage, int Member, StageStart Start, int Place)? _last;

    /// <returns>Null if the run must be made again: with other draws, or a finer rule for its averages.</returns>
    public async ValueTask<Outcome?> FinishAsync()
    {
        foreach (var stage in _stages)
        {
            if (!await TryRunAsync(stage) || !run.Tries.Pass(stage.Source.Name, _memory))
            {
                return _results.Failure;
            }
        }

        if (_last is var (last, member, _, _))
        {
            _memory.ChooseMember(last.Change.Members, last.Sets, member);
        }

        using var scratch = new Workspace();
        var end = await new StageRun(run, scratch, _last?.Start).FinishAsync();
        return end is null ? null : _results.Conclude(end, _last?.Place);
    }

    /// <returns>False if it has failed, or needs a finer rule.</returns>
    private async ValueTask<bool> TryRunAsync(CompiledStage stage)
    {
        var source = stage.Source;
        var change = new Change(run.Dynamics, stage.Change);
        var plan = new RowReader(run.Dynamics, stage.Plan);
        var count = (int)_memory.Sized.MembersOf(stage.Sets);
        var branches = _stages.Select(each => each.Source).Where(each => each.Origin?.Name == source.Name).ToList();
        var endsMainLine = stage == _stages.LastOrDefault(each => each.Source.Origin is null);
        var isFollowed = branches is not [] || (source.Origin is null && !endsMainLine);
        var keepsAll = branches.Exists(branch => branch.OriginPositions is not []);
        var ends = _ends[source.Name] = [];
        for (var member = 0; member < count; member++)
        {
            _memory.ChooseMember(stage.Change.Members, stage.Sets, member);
            var place = _results.Open(source.Name, _memory.Members.NamesOf(stage.Sets, member), source.Duration is not null);
            if (StartOf(stage, plan, change, previous: source.IsInTurn ? ends.LastOrDefault() : null) is not { } start)
            {
                return false;
            }

            var isLast = endsMainLine && member == count - 1;
            _last = isLast ? (stage, member, start, place) : _last;
            if (isLast && !isFollowed && stage.Readings.All is [])
            {
                return true;
            }

            using var scratch = new Workspace();
            var end = await new StageRun(run, scratch, start)
            {
                Readings = stage.Readings,
                IsRecorded = !isLast,
                HandsOn = isFollowed || (source.IsInTurn && member < count - 1),
            }.FinishAsync();
            if (end is null || !_results.TryClose(place, end, isFinal: !isLast))
            {
                return false;
            }

            WriteReadings(stage, member, end.Row);
            ends.RemoveRange(0, keepsAll ? 0 : ends.Count);
            ends.AddRange(end.HandedOn is { } handedOn ? [new(handedOn, start.Depth + 1)] : []);
        }

        _main = source.Origin is null ? ends.LastOrDefault() : _main;
        return true;
    }

    /// <returns>Null after a failure.</returns>
    private StageStart? StartOf(CompiledStage stage, RowReader plan, Change change, Handover? previous)
    {
        var source = stage.Source;
        var origins = source.Origin is null ? null : _ends.GetValueOrDefault(source.Origin.Name);
        var from = previous ?? (source.Origin is null ? _main : origins?[^1]);
        var depth = from?.Depth ?? 0;
        _memory.Clock.BeginStage(depth);
        _memory.Clock.Set(_memory.Clock.Stage);
        var flaw = new HeldDraws(_memory, stage.PlanDraws).Draw();
        var row = plan.Constants();
        double? duration = source.Duration is null ? null : row[^1];
        if (flaw is not null || duration is not (null or (>= 0 and <= SolverSettings.LatestEndTime))
            || (run.Dynamics.HasGenerations && duration % 1 > 0))
        {
            _results.Fail(
                flaw ?? plan.Flaw ?? $"Its length is {Value.Spell(duration!.Value)}, which is no time that it can run for");
            return null;
        }

        if (previous is not null || origins is null || source.OriginPositions is [])
        {
            return new(from?.State, change, duration, depth);
        }

        var member = 0;
        foreach (var (set, position) in _stages.First(each => each.Source.Name == source.Origin!.Name).Sets.Zip(row))
        {
            var size = _memory.Sized.Sizes[set];
            if (Lookup.MemberAt(position, size) < 0)
            {
                _results.Fail(plan.Flaw ?? _memory.SpellOverreach($"\"from {source.Origin!.Name}\"", set, position));
                return null;
            }

            member = (member * size) + Lookup.MemberAt(position, size);
        }

        return new(origins[member].State, change, duration, depth);
    }

    /// <summary>A reading has the stage's sets, and then those of its own formula.</summary>
    private void WriteReadings(CompiledStage stage, int member, double[]? row)
    {
        var sized = _memory.Sized[stage.Readings.Readout];
        var positions = _memory.Members.PositionsOf(stage.Sets, member);
        foreach (var (at, values) in stage.ReadingValues.Index())
        {
            var sizes = _memory.Sized.Sizes;
            var first = positions.Select((position, axis) => position * RowOffsets.StrideOf(values.Sets, axis, sizes));
            var target = _memory.Machine[values].From(first.Sum());
            foreach (var (entry, offset) in sized.Entries[at].Offsets.Index())
            {
                target[offset] = row?[sized.Starts[at] + entry] ?? double.NaN;
            }
        }
    }

    /// <summary>The end of a stage, and how many stages have led to it.</summary>
    private sealed record Handover(Snapshot State, int Depth);
}
