namespace EcoSweep.Ecology.Models.Equations.Forcing;

/// <summary>
/// Finds how long all entries of a function of time stay smooth. Interval arithmetic does that, since sampling could pass over a
/// pulse however close the samples are. The search has a budget, and gives up on a function with too many switches.
/// </summary>
internal sealed class SmoothWindows(TimeFunction function, double endTime, CancellationToken cancellation)
{
    /// <summary>As shares of the time: what is left out around a switch, at least and at most.</summary>
    private const double LeastGap = 1e-15, WidestGap = 1e-9;

    /// <summary>As a share of the end time: the window where the bounds never get tight, as for log(t - 5) before 5.</summary>
    private const double BlindWindow = 1e-4;

    /// <summary>In operations on intervals: a second or two, and what each window earns.</summary>
    private const double Allowance = 1e8, WorkPerWindow = 1e5;

    /// <summary>For each entry, a time up to which it is known to be smooth.</summary>
    private double[]? _smoothUntil;

    private double _workLeft = function.Entries * function.Work > Allowance / 2 ? -1 : Allowance;

    public bool HasGivenUp => _workLeft < 0;

    /// <summary>Narrows a window that follows a time. It starts a little later if a switch lies right there.</summary>
    public void Narrow(ref (double From, double To) window, double time, double guess)
    {
        if (HasGivenUp)
        {
            return;
        }

        _workLeft += WorkPerWindow;
        _smoothUntil ??= new double[(int)function.Entries];
        var scale = Math.Max(time, 1e-3 * endTime);
        for (var entry = 0; entry < _smoothUntil.Length && !HasGivenUp; entry++)
        {
            if (_smoothUntil[entry] >= window.To)
            {
                continue;
            }

            cancellation.ThrowIfCancellationRequested();
            function.ChooseEntry(entry);
            _smoothUntil[entry] = IsSmooth(time, endTime) ? endTime : Search(ref window.From, time, scale, guess);
            window.To = Math.Min(window.To, _smoothUntil[entry]);
        }
    }

    private double Search(ref double from, double time, double scale, double guess)
    {
        if (GapAfter(time, scale) is not { } gap)
        {
            return time + (BlindWindow * endTime);
        }

        from = Math.Max(from, time + gap);
        return EndOfSmooth(time, time + gap, Math.Max(gap, LeastGap * scale), guess);
    }

    /// <summary>How far after a time the entry is first known to be smooth; null if that is not soon.</summary>
    private double? GapAfter(double time, double scale)
    {
        var least = LeastGap * scale;
        for (var gap = 0.0; gap < WidestGap * scale && !HasGivenUp; gap = Math.Max(2 * gap, least))
        {
            if (IsSmooth(time + gap, time + gap + Math.Max(gap, least)))
            {
                return gap;
            }
        }

        return null;
    }

    /// <summary>A time up to which the entry is smooth. It is exact only where a switch follows.</summary>
    private double EndOfSmooth(double time, double from, double smoothLength, double guess)
    {
        if (endTime <= from + smoothLength || (from > time && IsSmooth(from, endTime)))
        {
            return endTime;
        }

        var (smooth, rough) = (from + smoothLength, endTime);
        var trial = from + Math.Min(Math.Max(guess, 2 * smoothLength), (endTime - from) / 2);
        while (trial > smooth && trial < rough && !HasGivenUp)
        {
            (smooth, rough) = IsSmooth(from, trial) ? (trial, rough) : (smooth, trial);
            if (rough - smooth <= smooth - from && IsSmooth(smooth, rough))
            {
                break;
            }

            trial = Math.Min((smooth + rough) / 2, smooth > from + smoothLength ? smooth + (smooth - from) : rough);
        }

        return smooth;
    }

    private bool IsSmooth(double from, double to)
    {
        _workLeft -= function.Work;
        return function.IsSmooth(from, to);
    }
}
