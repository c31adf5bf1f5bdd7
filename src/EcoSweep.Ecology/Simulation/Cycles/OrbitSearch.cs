using EcoSweep.Ecology.Simulation.Equilibria;
using EcoSweep.Ecology.Simulation.Loop;
using EcoSweep.Numerics.Stepping;
using EcoSweep.Numerics.Vectors;

namespace EcoSweep.Ecology.Simulation.Cycles;

/// <summary>
/// Finds where an oscillation leads, by shooting. It integrates a round with its derivatives, and then skips as many rounds as
/// the linearised return map can be trusted for. Near a cycle that is Newton's method; elsewhere it follows the oscillation's
/// own drift, so as not to land on an orbit that the run would never reach.
/// </summary>
/// <param name="dynamics">The run.</param>
/// <param name="runner">Integrates the rounds.</param>
/// <param name="nearReturn">Where the run is.</param>
/// <param name="timeLeft">How far it may look ahead: up to the run's next stop.</param>
/// <param name="timeToEnd">The time up to the run's end time.</param>
internal sealed class OrbitSearch(Dynamics dynamics, RoundRunner runner, NearReturn nearReturn, double timeLeft, double timeToEnd)
{
    /// <summary>
    /// All derivatives of a round take time with the cube of the unknowns. Of more, only the lasting ones are followed.
    /// </summary>
    private const int MostUnknowns = 600;

    /// <summary>Of those: their number, and the numbers in all of them.</summary>
    private const int MostLasting = 128, MostLastingEntries = 2_000_000;

    private const double ShortestReach = 2e-3;

    /// <summary>An oscillation whose rounds differ by more than this share is quickly followed step by step.</summary>
    private const double LargestChange = 0.1;

    private const double RoundsOfRegularity = 1000;

    private const int MostFutileSkips = 8;

    /// <summary>
    /// A cycle is confirmed by steps that are this much more accurate, unless they are already below the second.
    /// </summary>
    private const double ConfirmingShare = 0.01, TrustedTolerance = 1e-10;

    private const double ConfirmedWithin = 1e-4;

    /// <summary>
    /// As shares: what a cycle may change by when its vanishing levels are gone, and what a neutral one may yet change by.
    /// </summary>
    private const double LargestChangeInLimit = 1e-3;

    /// <summary>
    /// In units: an unknown with a smaller range may stand still in one round and move in the next, by rounding.
    /// </summary>
    private const double FlickeringRange = 1e-11;

    /// <summary>What the change of a level in one round may be off by.</summary>
    private const double ErrorInSinking = 1e-4;

    /// <summary>How near a cycle must be to end on it, as a share of its scale. Cheap rounds can afford to come nearer.</summary>
    private readonly double _accuracy = Math.Clamp(dynamics.Settings.Tolerance, 1e-8, 1e-5) / (runner.IsExplicit ? 2 : 1);

    /// <summary>How far one skip may move the state, as a share of the orbit's scale. A tighter tolerance skips less.</summary>
    private double _reach = Math.Clamp(Elementary.Power(dynamics.Settings.Tolerance, 0.2), 0.03, 0.1);

    /// <summary>How many times more accurate than the cycle a step must be.</summary>
    private double _strictness = 4;

    /// <summary>Finite once steps have proved too coarse for this orbit.</summary>
    private double _mostTolerance = double.PositiveInfinity;

    private double _leastMiss = double.PositiveInfinity;
    private int _futileSkips;
    private double _time;
    private double _rounds;

    /// <summary>Those of the rounds that were skipped to reach what seemed to be a cycle.</summary>
    private double _roundsToLimits;

    private RoundStart _next = nearReturn.Start;
    private Round? _first;
    private Measured? _measured;
    private LastingDisturbances? _lasting;

    /// <summary>The most work that one round of a large orbit may take with its derivatives.</summary>
    public double WorkForRound { get; init; }

    public async ValueTask<Forecast> RunAsync()
    {
        runner.Tolerance = ToleranceFor(Math.Min(1, nearReturn.Extent), contraction: 1, miss: 0);
        while (true)
        {
            var verdict = await TryMeasureAsync() ? await JudgeAsync() : Retreat();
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
        return Math.Max(1e-14, Math.Min(Math.Max(toClose, toSkip), _mostTolerance));
    }

    /// <summary>Runs two rounds. The first lets the fast modes die that a skip has disturbed.</summary>
    private async ValueTask<bool> TryMeasureAsync()
    {
        if (await runner.RunAsync(_next) is not { } settling)
        {
            return false;
        }

        var isLarge = settling.Returning.Length > MostUnknowns;
        if (await (isLarge ? MeasureLargeAsync(settling) : MeasureAsync(settling, lasting: null)) is not var (round, map))
        {
            return false;
        }

        _first ??= round;
        _measured = new(round, map, _time + settling.Period, _rounds + 1);
        _rounds += 2;
        _time += settling.Period + round.Period;
        _next = round.End;
        return true;
    }

    /// <summary>Runs the round that follows one, with its derivatives.</summary>
    private async ValueTask<(Round Round, ReturnMap Map)?> MeasureAsync(Round settling, LastingDisturbances? lasting)
    {
        using var workspace = new Workspace();
        var tangents = new TangentMap(workspace, dynamics, lasting is null ? settling.Returning : new int[lasting.Count]);
        lasting?.Start(tangents);
        if (await runner.RunAsync(settling.End, tangents) is not { } round
            || round.Returning.Except(settling.Returning).Any(i => round.Ranges[i] > FlickeringRange * round.Units[i]))
        {
            return null;
        }

        round = round with { Returning = settling.Returning, Sinking = settling.Sinking };
        return (round, new(round, tangents, lasting));
    }

    /// <summary>The same with twice as many disturbances each time, until they are enough or too many.</summary>
    private async ValueTask<(Round Round, ReturnMap Map)?> MeasureLargeAsync(Round settling)
    {
        for (var count = _lasting?.Count ?? LastingDisturbances.FewestCount; CanFollow(count); count *= 2)
        {
            if (_lasting?.Count != count)
            {
                // The first round only turns them into those that last.
                _lasting = new(count, settling);
                await MeasureAsync(settling, _lasting);
            }

            var measured = await MeasureAsync(settling, _lasting);
            if (measured is null || _lasting.AreEnough)
            {
                return measured;
            }
        }

        return null;
    }

    private bool CanFollow(int count) => count <= MostLasting && (long)count * dynamics.Dimension <= MostLastingEntries
        && nearReturn.Steps * Effort.ToFollowTangents(dynamics, count) <= WorkForRound;

    /// <returns>Null to go on.</returns>
    private async ValueTask<ForecastKind?> JudgeAsync()
    {
        var (round, map, _, _) = _measured!;
        if (!(map.Contraction > -LargestChange && round.Miss < LargestChange * round.Extent))
        {
            return GiveUp();
        }

        var toleranceUsed = runner.Tolerance;
        runner.Tolerance = ToleranceFor(round.Scale, map.Contraction, round.Miss);
        if (toleranceUsed > 4 * runner.Tolerance)
        {
            return null;
        }

        var accuracy = _accuracy * round.Scale;
        var limit = map.Attracts ? map.SkipRounds(_reach, double.PositiveInfinity, accuracy) : null;
        var isOnStableCycle = limit is { HasConverged: true } && limit.Distance <= accuracy;
        if (isOnStableCycle || (map.IsNeutral && map.IsClosed && HasStoppedChanging(round)))
        {
            var kind = isOnStableCycle ? ForecastKind.StableCycle : ForecastKind.NeutralCycle;
            return TryShorten(round) || !await IsConfirmedAsync(round) ? null : await JudgeWithoutSinkingAsync(round, kind);
        }

        var isFading = map.Attracts || Trend(_first!, round) == Motion.Fading;
        var isTiny = round.Extent <= Math.Max(dynamics.Settings.Radius / 2, SteadyStateTest.LeastAmplitude);
        if (isFading && isTiny && _time < timeLeft)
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

    /// <summary>
    /// Errors of the steps can close an orbit that the equations do not have, as where it passes slowly through an instability.
    /// If more accurate steps do not repeat the round, the search goes on with those.
    /// </summary>
    private async ValueTask<bool> IsConfirmedAsync(Round round)
    {
        var tolerance = runner.Tolerance;
        runner.Tolerance *= ConfirmingShare;
        var isConfirmed = tolerance <= TrustedTolerance || (await runner.RunAsync(round.End) is { } closer
            && Math.Abs(closer.Period - round.Period) <= ConfirmedWithin * round.Period
            && closer.Miss <= ConfirmedWithin * round.Scale);
        runner.Tolerance = isConfirmed ? tolerance : runner.Tolerance;
        _mostTolerance = isConfirmed ? _mostTolerance : runner.Tolerance;
        return isConfirmed;
    }

    /// <summary>
    /// An orbit that fades ever more slowly closes ever better, but would still change in as many rounds again.
    /// </summary>
    private bool HasStoppedChanging(Round round) => round.Miss * _rounds <= LargestChangeInLimit * round.Extent;

    /// <summary>
    /// A cycle beside sinking levels must also be one when they are gone. The search then goes on with them as they will be at
    /// the end time, and ends when that orbit is closed too.
    /// </summary>
    private async ValueTask<ForecastKind?> JudgeWithoutSinkingAsync(Round round, ForecastKind kind)
    {
        if (round.Sinking is [] || runner.IgnoresFloor)
        {
            return kind;
        }

        runner.IgnoresFloor = true;
        var atEndTime = Sunk(round, Math.Max(0, timeToEnd - _time));
        var isHarmless = !IsAnySinkerASurvivor(round, atEndTime.State)
            && await runner.RunAsync(Sunk(round, double.PositiveInfinity)) is { } inLimit
            && inLimit.Miss <= LargestChangeInLimit * round.Extent
            && round.Sinking.All(level => inLimit.Change(level) <= 0);
        _next = atEndTime;
        return isHarmless ? null : ForecastKind.Unknown;
    }

    private RoundStart Sunk(Round round, double duration)
    {
        using var workspace = new Workspace();
        var state = workspace.Copy(round.End.State);
        var trendError = ErrorInSinking / round.Period;
        dynamics.Rarity.Sink(state, round.Sinking, level => round.Change(level) / round.Period, duration, trendError);
        return round.End with { State = state.First(dynamics.Dimension).ToArray() };
    }

    private bool IsAnySinkerASurvivor(Round round, double[] state)
    {
        using var workspace = new Workspace();
        return dynamics.HasVanishingSurvivor(workspace.Copy(state), round.Sinking);
    }

    /// <summary>An orbit that closes earlier too has been gone round more than once.</summary>
    private bool TryShorten(Round round)
    {
        foreach (var (earlier, (time, miss)) in round.EarlierCrossings.Index())
        {
            if (miss <= 10 * _accuracy * round.Scale)
            {
                _next = round.End with { Period = time, Crossings = earlier + 1 };
                return true;
            }
        }

        return false;
    }

    private ForecastKind? SkipOn()
    {
        var (round, map, time, rounds) = _measured!;
        var skip = map.SkipRounds(_reach, (timeLeft - time) / round.Period, _accuracy * round.Scale);
        if (IsFutile(round, skip))
        {
            return GiveUp();
        }

        _next = skip.Start;
        _rounds = rounds + skip.Rounds;
        _roundsToLimits += skip.HasConverged ? skip.Rounds : 0;
        _time = time + (skip.Rounds * round.Period);

        // If the next round is not closed, the errors of this one may be why.
        _strictness *= skip.HasConverged && skip.Distance < 10 * _accuracy * round.Scale ? 2 : 1;
        return null;
    }

    /// <summary>
    /// Skips to a limit that bring the orbit no nearer to closing, or of single rounds, can go round in a circle of their own.
    /// </summary>
    private bool IsFutile(Round round, Skip skip)
    {
        var isHeadway = skip.HasConverged ? round.Miss < _leastMiss / 2 : skip.Rounds > 1;
        _leastMiss = skip.HasConverged ? Math.Min(_leastMiss, round.Miss) : isHeadway ? double.PositiveInfinity : _leastMiss;
        _futileSkips = Math.Max(0, _futileSkips + (isHeadway ? -1 : 2));
        return _futileSkips > 2 * MostFutileSkips;
    }

    /// <summary>After a round that failed, tries a shorter skip. That also narrows down where the floor is met.</summary>
    private ForecastKind? Retreat()
    {
        if (_measured is null)
        {
            return ForecastKind.Unknown;
        }

        if (_reach > ShortestReach && !runner.Effort.IsExhausted)
        {
            _reach /= 4;
            return SkipOn();
        }

        return runner.HasMetFloor && _time < timeLeft ? ForecastKind.Extinction : GiveUp();
    }

    /// <summary>
    /// A few regular rounds prove nothing, since chaos has those too. Nor do the rounds to a cycle that was not there.
    /// </summary>
    private ForecastKind GiveUp() => _rounds - _roundsToLimits > RoundsOfRegularity ? ForecastKind.Open : ForecastKind.Unknown;

    private Forecast Conclude(ForecastKind kind)
    {
        var round = _measured?.Round;
        var isCycle = kind is ForecastKind.StableCycle or ForecastKind.NeutralCycle;

        // Once levels have been moved on to the end time, the state is not one that the run passes.
        return new(runner.IgnoresFloor && !isCycle ? ForecastKind.Unknown : kind, _next.State, _time)
        {
            Cycle = isCycle ? round : null,
            Motion = round is null ? Motion.Irregular : Trend(_first!, round),
            Rounds = _rounds,
        };
    }

    private static Motion Trend(Round first, Round last)
    {
        var widest = first.Returning.MaxBy(i => first.Ranges[i] / first.Units[i]);
        return Motions.Trend([first.Ranges[widest], last.Ranges[widest]]) ?? Motion.OscillatingOverDrift;
    }

    /// <summary>The last round that was measured, with the time and the rounds before it.</summary>
    private sealed record Measured(Round Round, ReturnMap Map, double Time, double Rounds);
}
