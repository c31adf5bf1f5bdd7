using System.Runtime.CompilerServices;
using EcoSweep.Ecology.Simulation.Loop;
using EcoSweep.Numerics.Stepping;
using EcoSweep.Numerics.Vectors;
using static EcoSweep.Ecology.Simulation.Recording.NodeSamples;

namespace EcoSweep.Ecology.Simulation.Recording;

internal readonly record struct Peak(double Time, double Value);

/// <summary>
/// Finds the local maxima of some numbers. It keeps the points at which each turns, and then takes those that stand out from the
/// errors of the steps.
/// </summary>
internal sealed class PeakFinder(Workspace workspace, Dynamics dynamics, double from, Series series)
    : ExtremeSearch(workspace, dynamics, from, series)
{
    private readonly List<Peak>[] _turns = [.. Enumerable.Range(0, series.Count).Select(_ => new List<Peak>())];
    private readonly double _leastShare = dynamics.Settings.Radius;
    private double _seenUntil;
    private int _turnCount;

    /// <summary>Of all the numbers together. It stops there.</summary>
    public int MostTurns { get; init; } = int.MaxValue;

    public bool IsFull => _turnCount >= MostTurns;

    public override void Begin(Stepper stepper)
    {
        base.Begin(stepper);
        Array.ForEach(_turns, turns => turns.Clear());
        _turnCount = 0;
    }

    /// <summary>In order of time. The ends of the time that it has seen are no peaks.</summary>
    public IEnumerable<Peak> PeaksOf(int number) => Prominent(_turns[number]).OrderBy(peak => peak.Time);

    /// <summary>The same if it has seen one period of a cycle, whose two ends meet.</summary>
    public IEnumerable<Peak> PeaksOnCycle(int number)
    {
        var turns = _turns[number];
        var lowest = turns.IndexOf(turns.DefaultIfEmpty().MinBy(turn => turn.Value));
        return lowest < 0 ? [] : Prominent([.. turns[lowest..], .. turns[..(lowest + 1)]]).OrderBy(peak => peak.Time);
    }

    /// <summary>Null if it has seen no value.</summary>
    public Peak? HighestOf(int number) => _turns[number] is [] ? null : _turns[number].MaxBy(turn => turn.Value);

    public bool IsFlat(int number) =>
        HighestOf(number) is { } highest && _turns[number].TrueForAll(turn => !Rises(turn.Value, highest.Value));

    protected override void Observe(Step step)
    {
        if (IsFull)
        {
            return;
        }

        foreach (var turns in step.StartTime == _seenUntil ? [] : _turns)
        {
            Break(turns);
        }

        _seenUntil = step.EndTime;
        base.Observe(step);
    }

    [MethodImpl(Hot)]
    protected override void AddPart(Step step, double start, double end)
    {
        base.AddPart(step, start, end);
        for (var number = 0; number < _turns.Length; number++)
        {
            var top = FindHighest(number, sign: 1, (step, start, end), toBeat: double.NegativeInfinity);
            var values = Samples.Of(number);
            var firstNode = top.X is 0 or 1 && KeepsDirection(_turns[number], values) ? Nodes.Length - 1 : 0;
            for (var node = firstNode; node < Nodes.Length; node++)
            {
                if (node > 0 && top.X > Nodes[node - 1] && top.X < Nodes[node])
                {
                    Follow(_turns[number], new(step.TimeAt(Blend(start, end, top.X)), top.Y));
                }

                Follow(_turns[number], new(step.TimeAt(Blend(start, end, Nodes[node])), values[node]));
            }
        }
    }

    protected override void AddHeld(double[] values, double start, double end)
    {
        base.AddHeld(values, start, end);
        for (var number = 0; number < _turns.Length; number++)
        {
            Follow(_turns[number], new(start, values[number]));
        }
    }

    /// <summary>Whether the samples go on as the last points have, so that only the last sample counts.</summary>
    [MethodImpl(Inline)]
    private static bool KeepsDirection(List<Peak> turns, Block values)
    {
        if (turns is not [.., var before, var last] || values[0] != last.Value)
        {
            return false;
        }

        var goesOn = GoesOn(before.Value, values[0], values[1]);
        for (var node = 2; node < Nodes.Length; node++)
        {
            goesOn &= GoesOn(values[node - 2], values[node - 1], values[node]);
        }

        return goesOn;
    }

    [MethodImpl(Inline)]
    private static bool GoesOn(double first, double second, double third) =>
        (first < second && second < third) || (first > second && second > third);

    /// <summary>A point without a value parts the stretches that were seen in one go.</summary>
    private void Break(List<Peak> turns)
    {
        if (turns is [.., { Value: not double.NaN } last])
        {
            turns.Add(last with { Value = double.NaN });
            _turnCount++;
        }
    }

    private void Follow(List<Peak> turns, Peak point)
    {
        if (double.IsNaN(point.Value))
        {
            Break(turns);
        }
        else if (turns is [.., var before, var last] && GoesOn(before.Value, last.Value, point.Value))
        {
            turns[^1] = point;
        }
        else if (turns is [] || turns[^1].Value != point.Value)
        {
            turns.Add(point);
            _turnCount++;
        }
    }

    private IEnumerable<Peak> Prominent(List<Peak> turns)
    {
        var lowest = double.NaN;
        Peak? highest = null;
        foreach (var turn in turns)
        {
            if (highest is not { } peak || double.IsNaN(turn.Value))
            {
                highest = Rises(lowest, turn.Value) ? turn : null;
                lowest = lowest < turn.Value ? lowest : turn.Value;
            }
            else if (Rises(turn.Value, peak.Value))
            {
                yield return peak;
                (highest, lowest) = (null, turn.Value);
            }
            else if (turn.Value > peak.Value)
            {
                highest = turn;
            }
        }
    }

    private bool Rises(double low, double high) => high - low > _leastShare * Math.Max(Math.Abs(low), Math.Abs(high));
}
