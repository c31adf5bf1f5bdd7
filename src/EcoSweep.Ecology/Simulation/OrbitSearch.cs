using EcoSweep.Numerics.Stepping;
using EcoSweep.Numerics.Vectors;

namespace EcoSweep.Ecology.Simulation;

/// <summary>
/// Finds where an oscillation leads, by shooting. It integrates a round with its derivatives, and then skips as many rounds as
/// the linearised return map can be trusted for. Near a cycle that is Newton's method; elsewhere it follows the oscillation's
/// own drift, so as not to land on an orbit that the run would never reach.
/// </summary>
internal sealed class OrbitSearch(
    IDynamics dynamics, SolverSettings settings, LapRunner runner, NearReturn nearReturn, double timeLeft)
{
    /// <summary>A smaller oscillation is lost in rounding.</summary>
    public const double LeastExtent = 1e-7;

    /// <summary>A round's derivatives take time with the cube of the unknowns.</summary>
    private const int MostUnknowns = 600;

    private const double ShortestReach = 2e-3;

    /// <summary>An oscillation whose rounds differ by more than this share is quickly followed step by step.</summary>
    private const double LargestChange = 0.1;

    private const double RoundsOfRegularity = 1000;

    /// <summary>How near a cycle must be to end on it, as a share of its scale.</summary>
    private readonly double _accuracy = Math.Clamp(settings.Tolerance, 1e-8, 1e-5);

    /// <summary>How far one skip may move the state, as a share of the orbit's scale. A tighter tolerance skips less.</summary>
    private double _reach = Math.Clamp(Elementary.Power(settings.Tolerance, 0.2), 0.03, 0.1);

    /// <summary>How many times more accurate than the cycle a step must be.</summary>
    private double _strictness = 4;

    private double _time;
    private double _rounds;
    private LapStart _next = nearReturn.Start;
    private Lap? _first;
    private Measured? _measured;

    public Forecast Run()
    {
        runner.Tolerance = ToleranceFor(Math.Min(1, nearReturn.Extent), contraction: 1, miss: 0);
        while (true)
        {
            var verdict = TryMeasure() ? Judge() : Retreat();
            if (verdict is { } kind)
            {
                return Conclude(kind);
            }
        }
    }

    private double ToleranceFor(double scale, double contraction, double miss)
    {
        // An error in a round moves the cycle by that error over the contraction.
        var toClose = scale * Math.Max(1e-11, _accuracy / _strictness * Math.Min(1, Math.Abs(contraction)));

        // Far from a cycle, it is enough to measure the miss well: a skip is less accurate than that.
        var toSkip = Math.Min(1e-3 * miss, 1e-5 * scale);
        return Math.Max(1e-14, Math.Max(toClose, toSkip));
    }

    /// <summary>Runs two rounds. The first lets the fast modes die that a skip has disturbed.</summary>
    private bool TryMeasure()
    {
        if (runner.Run(_next) is not { Returning.Length: <= MostUnknowns } settling)
        {
            return false;
        }

        using var workspace = new Workspace();
        var tangents = new TangentMap(workspace, dynamics.System, settling.Returning);
        if (runner.Run(settling.End, tangents) is not { } lap || lap.Returning.Except(settling.Returning).Any())
        {
            return false;
        }

        lap = lap with { Returning = settling.Returning };
        _first ??= lap;
        _measured = new(lap, new ReturnMap(lap, tangents), _time + settling.Period, _rounds + 1);
        _rounds += 2;
        _time += settling.Period + lap.Period;
        _next = lap.End;
        return true;
    }

    /// <returns>Null to go on.</returns>
    private ForecastKind? Judge()
    {
        var (lap, map, _, _) = _measured!;
        if (!(map.Contraction > -LargestChange && lap.Miss < LargestChange * lap.Extent))
        {
            return GiveUp();
        }

        var toleranceUsed = runner.Tolerance;
        runner.Tolerance = ToleranceFor(lap.Scale, map.Contraction, lap.Miss);
        if (toleranceUsed > 4 * runner.Tolerance)
        {
            return null;
        }

        var accuracy = _accuracy * lap.Scale;
        var limit = map.Attracts ? map.SkipRounds(_reach, double.PositiveInfinity, accuracy) : null;
        var isOnStableCycle = limit is { HasConverged: true } && limit.Distance <= accuracy;
        if (isOnStableCycle || (map.IsNeutral && map.IsClosed))
        {
            var kind = isOnStableCycle ? ForecastKind.StableCycle : ForecastKind.NeutralCycle;
            return TryShorten(lap) ? null : kind;
        }

        if (map.Attracts && lap.Extent <= Math.Max(RestFinder.Radius(settings) / 2, LeastExtent) && _time < timeLeft)
        {
            return ForecastKind.Faded;
        }

        // Away from an unstable orbit, only a steady drift can be followed: not a flip or a spiral.
        var repels = !map.Attracts && !map.IsNeutral;
        if (repels && (map.IsClosed || map.Multiplier.Real < 0 || map.Multiplier.Imaginary != 0))
        {
            return ForecastKind.Unknown;
        }

        return _time < timeLeft ? SkipOn() : ForecastKind.Open;
    }

    /// <summary>An orbit that closes earlier too has been gone round more than once.</summary>
    private bool TryShorten(Lap lap)
    {
        foreach (var (earlier, (time, miss)) in lap.EarlierCrossings.Index())
        {
            if (miss <= 10 * _accuracy * lap.Scale)
            {
                _next = lap.End with { Period = time, Crossings = earlier + 1 };
                return true;
            }
        }

        return false;
    }

    private ForecastKind? SkipOn()
    {
        var (lap, map, time, rounds) = _measured!;
        var skip = map.SkipRounds(_reach, (timeLeft - time) / lap.Period, _accuracy * lap.Scale);
        _next = skip.Start;
        _rounds = rounds + skip.Rounds;
        _time = time + (skip.Rounds * lap.Period);

        // If the next round is not closed, the errors of this one may be why.
        _strictness *= skip.HasConverged && skip.Distance < 10 * _accuracy * lap.Scale ? 2 : 1;
        return null;
    }

    /// <summary>After a round that failed, tries a shorter skip. That also narrows down where the floor is met.</summary>
    private ForecastKind? Retreat()
    {
        if (_measured is null)
        {
            return ForecastKind.Unknown;
        }

        if (_reach > ShortestReach && !runner.IsOutOfSteps)
        {
            _reach /= 4;
            return SkipOn();
        }

        return runner.HasMetFloor && _time < timeLeft ? ForecastKind.Extinction : GiveUp();
    }

    /// <summary>A few regular rounds prove nothing, since chaos has those too.</summary>
    private ForecastKind GiveUp() => _rounds > RoundsOfRegularity ? ForecastKind.Open : ForecastKind.Unknown;

    private Forecast Conclude(ForecastKind kind)
    {
        var lap = _measured?.Lap;
        return new(kind, _next.State, _time)
        {
            Cycle = kind is ForecastKind.StableCycle or ForecastKind.NeutralCycle ? lap : null,
            Motion = lap is null ? Motion.Irregular : Trend(_first!, lap),
            Rounds = _rounds,
        };
    }

    private static Motion Trend(Lap first, Lap last)
    {
        var widest = first.Returning.MaxBy(i => first.Ranges[i] / first.Units[i]);
        return MotionLog.Trend([first.Ranges[widest], last.Ranges[widest]]) ?? Motion.OscillatingOverDrift;
    }

    /// <summary>The last round that was measured, with the time and the rounds before it.</summary>
    private sealed record Measured(Lap Lap, ReturnMap Map, double Time, double Rounds);
}
