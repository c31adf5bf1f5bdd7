using EcoSweep.Ecology.Formulas;
using EcoSweep.Ecology.Language.Algebra;
using EcoSweep.Ecology.Language.Code;

namespace EcoSweep.Ecology.Models.Equations.Running;

/// <summary>
/// Cuts time into windows in which no function of time has a switch, a kink or a narrow peak. No step crosses the end of one.
/// Interval arithmetic finds them, since sampling could pass over a pulse however close the samples are.
/// </summary>
internal sealed class TimeWindows
{
    /// <summary>In radians. Powers and exponentials can sharpen a wave into a train of pulses.</summary>
    private const double LongestTurn = 1;

    /// <summary>As shares of the time: what is left out around a switch, at least and at most.</summary>
    private const double LeastGap = 1e-15, WidestGap = 1e-9;

    /// <summary>As a share of the end time: the window where the bounds never get tight, as for log(t - 5) before 5.</summary>
    private const double BlindWindow = 1e-4;

    private readonly List<Instruction[]> _formulas = [];
    private readonly Enclosure[] _bounds;
    private readonly double _endTime;

    public TimeWindows(RunMemory memory, double endTime, CancellationToken cancellation)
    {
        _endTime = endTime;
        memory.Machine.Run(memory.Prepare(memory.Model.TimeFunctions.Constants));
        HashSet<string> seen = [];
        foreach (var part in memory.Model.TimeFunctions.Nodes)
        {
            foreach (var positions in Unroller.Assignments(part.Free, memory.Sized.Sizes))
            {
                cancellation.ThrowIfCancellationRequested();
                var compiler = new Compiler();
                var unroller = new Unroller<int>(compiler, memory.Sized.Sizes, (tensor, at) => tensor == memory.Model.Inputs.Time
                    ? compiler.VariableAt(0)
                    : compiler.Number(memory.Machine[tensor][RowOffsets.OffsetOf(tensor.Sets, memory.Sized.Sizes, at)]));
                var formula = compiler.Finish(unroller.Of(part, positions), variables: 1);
                if (formula.Steps[^1].Operation != Operation.Constant && seen.Add(formula.Fingerprint))
                {
                    _formulas.Add(formula.Steps);
                }
            }
        }

        _bounds = new Enclosure[_formulas.Select(steps => steps.Length).DefaultIfEmpty().Max()];
    }

    /// <summary>The window that follows a time. It starts a little later if a switch lies right there.</summary>
    public (double From, double To) After(double time, double lastLength)
    {
        var scale = Math.Max(time, 1e-3 * _endTime);
        var (from, to) = (time, _endTime);
        foreach (var formula in _formulas)
        {
            if (GapAfter(formula, time, scale) is { } gap)
            {
                from = Math.Max(from, time + gap);
                to = EndOfCalm(formula, time + gap, Math.Max(gap, LeastGap * scale), lastLength, to);
            }
            else
            {
                to = Math.Min(to, time + (BlindWindow * _endTime));
            }
        }

        return (from, Math.Min(Math.Max(from, to), _endTime));
    }

    /// <summary>How far after a time the formula is first known to be calm; null if that is not soon.</summary>
    private double? GapAfter(Instruction[] formula, double time, double scale)
    {
        var least = LeastGap * scale;
        for (var gap = 0.0; gap < WidestGap * scale; gap = Math.Max(2 * gap, least))
        {
            if (IsSmooth(formula, time + gap, time + gap + Math.Max(gap, least)))
            {
                return gap;
            }
        }

        return null;
    }

    /// <summary>A time up to which the formula is calm. It is exact only where a switch follows.</summary>
    private double EndOfCalm(Instruction[] formula, double from, double calmLength, double guess, double limit)
    {
        if (limit <= from + calmLength || IsSmooth(formula, from, limit))
        {
            return limit;
        }

        var (calm, rough) = (from + calmLength, limit);
        for (var trial = from + Math.Min(Math.Max(guess, 2 * calmLength), (limit - from) / 2); trial > calm && trial < rough;)
        {
            (calm, rough) = IsSmooth(formula, from, trial) ? (trial, rough) : (calm, trial);
            if (rough - calm <= calm - from && IsSmooth(formula, calm, rough))
            {
                break;
            }

            trial = Math.Min((calm + rough) / 2, calm > from + calmLength ? calm + (calm - from) : rough);
        }

        return calm;
    }

    private bool IsSmooth(Instruction[] formula, double from, double to)
    {
        Enclosure.Fill(formula, 0, from, to, _bounds);
        foreach (var step in formula)
        {
            if (step.Operation is Operation.Sin or Operation.Cos && _bounds[step.A].High - _bounds[step.A].Low > LongestTurn)
            {
                return false;
            }
        }

        return _bounds[formula.Length - 1].IsSmooth;
    }
}
