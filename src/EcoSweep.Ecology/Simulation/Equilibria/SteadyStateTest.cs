using EcoSweep.Ecology.Simulation.Loop;
using EcoSweep.Ecology.Simulation.Populations;
using EcoSweep.Numerics.Linear;
using EcoSweep.Numerics.Stepping;
using EcoSweep.Numerics.Vectors;

namespace EcoSweep.Ecology.Simulation.Equilibria;

internal enum Stability
{
    /// <summary>There is no steady state here, or the run must go on to tell.</summary>
    Moving,
    Stable,

    /// <summary>Right on a centre, around which a disturbance would circle for ever.</summary>
    Neutral,

    Unstable,
}

/// <summary>One test of a state that has almost stopped moving. It changes the state only when it is asked to.</summary>
internal sealed class SteadyStateTest : IDisposable
{
    /// <summary>A state that is farther than this from a centre is circling around it.</summary>
    public const double LeastAmplitude = 1e-7;

    /// <summary>
    /// As shares of the fastest mode: growth below the first is rounding, and below the second is part of a creep.
    /// </summary>
    private const double RoundingGrowth = 1e-13, CreepingGrowth = 1e-9;

    /// <summary>As a share of its size, what a rate may change by when the vanishing levels are gone.</summary>
    private const double LargestChangeInLimit = 1e-3;

    private readonly Workspace _scratch = new();
    private readonly Dynamics _dynamics;
    private readonly ScaledJacobian _jacobian;
    private readonly Stepper _stepper;
    private readonly NewtonSearch _search;

    public SteadyStateTest(Dynamics dynamics, ScaledJacobian jacobian, Stepper stepper)
    {
        _dynamics = dynamics;
        _jacobian = jacobian;
        _stepper = stepper;
        jacobian.Evaluate(stepper.State);
        Vanishing = Vanishing.AtSteadyState(dynamics, jacobian, stepper.State);
        _search = new(_scratch, dynamics, jacobian, stepper.State, Vanishing);
        Result = Judge();
    }

    public Stability Result { get; }

    public Vanishing Vanishing { get; }

    /// <summary>The unknowns of <see cref="Spectrum"/>.</summary>
    public List<int> Free => _search.Free;

    /// <summary>Null if no steady state was near enough to look at its modes.</summary>
    public Spectrum? Spectrum { get; private set; }

    /// <summary>From the state to the steady state.</summary>
    public double Distance => _search.Distance;

    public bool HasClock => Enumerable.Range(0, _dynamics.Dimension).Any(_jacobian.IsClock);

    public double Work =>
        ((1 + _search.Factorisations) * (Effort.ToStep(_dynamics, isImplicit: true) + _dynamics.WorkToFactor(Free.Count)))
        + (Spectrum is null ? 0 : _dynamics.WorkToFindModes(Free.Count, isRough: false));

    private double TimeLeft => _dynamics.Settings.EndTime - _stepper.Time;

    public void Dispose() => _scratch.Dispose();

    /// <summary>Moves the state onto the steady state, with the vanishing levels where they will be at the end time.</summary>
    public void MoveOnto()
    {
        Move(_search.Point);
        _dynamics.Rarity.Sink(_stepper.State, Vanishing.Levels, TrendOf, TimeLeft, TrendError());
        _dynamics.ClearRoundingNoise(_stepper.State);
    }

    /// <summary>Moves the state a distance along the growing mode, on the side where it already is.</summary>
    public void MoveOff(double distance)
    {
        if (Spectrum!.FindLeadingDirection() is not { } direction)
        {
            return;
        }

        var side = -direction.Select((share, at) => share * _search.Offset[at]).Sum();
        var scale = (side < 0 ? -distance : distance) / direction.Max(Math.Abs);
        for (var at = 0; at < direction.Length; at++)
        {
            _search.Offset[at] += scale * direction[at];
        }

        Move(_search.MovePoint());
    }

    private void Move(Block point)
    {
        _stepper.State.CopyFrom(point, Padded(_dynamics.Dimension));
        _dynamics.Unknowns.ClampDensities(_stepper.State);
    }

    private Stability Judge()
    {
        var isFound = _search.Converges();
        if (!(isFound || _search.HaveRatesVanished()) || Vanishing.Levels.Exists(level => Grows(level, _jacobian.Rates[level])))
        {
            return Stability.Moving;
        }

        if (!isFound && TimeLeft == 0 && _search.DoAmountsDrift())
        {
            return Stability.Moving;
        }

        // A creep counts as a steady state only at the end time. But a growing mode must not be sat on meanwhile.
        var isCreeping = !isFound && TimeLeft > 0;
        Spectrum = _jacobian.Matrix.SpectrumOf(Free, addedToDiagonal: null, roughAbove: null);
        var leastGrowth = (isCreeping ? CreepingGrowth : RoundingGrowth) * Spectrum.Radius;
        if (Spectrum.Leading.Real > leastGrowth && !Modes.IsNeutral(Spectrum.Leading, Spectrum))
        {
            return Stability.Unstable;
        }

        var isCentre = Modes.HasNeutral(Spectrum);
        if (isCreeping || !Spectrum.IsKnown || (isCentre && Distance > LeastAmplitude) || HasClock || !AreVanishingHarmless())
        {
            return Stability.Moving;
        }

        return isCentre ? Stability.Neutral : Stability.Stable;
    }

    private bool Grows(int level, double scaledRate) => scaledRate > 0 && !_jacobian.IsRounding(level, scaledRate);

    /// <summary>
    /// A value may matter however small it is, as a toxin does, or in its ratio to another. So while there is time, the run
    /// follows it down to 0, which takes few steps. And the rates must stay as they are in the limit.
    /// </summary>
    private bool AreVanishingHarmless()
    {
        if (Vanishing.Levels is [])
        {
            return true;
        }

        if (!Vanishing.HaveAllUnderflowed && (TimeLeft > 0 || _dynamics.HasVanishingSurvivor(_search.Point, Vanishing.Levels)))
        {
            return false;
        }

        var limit = _scratch.Copy(_search.Point.First(_dynamics.Dimension));
        var rates = _scratch.Block(_dynamics.Dimension);
        _dynamics.Rarity.Sink(limit, Vanishing.Levels, TrendOf, double.PositiveInfinity, TrendError());
        _dynamics.Rates(limit, rates);
        return Enumerable.Range(0, _dynamics.Dimension).All(i => _jacobian.IsClock(i) || Stays(i, rates[i] / _jacobian.Units[i]));
    }

    private bool Stays(int unknown, double rateInLimit)
    {
        var rate = _jacobian.Rates[unknown];
        var slack = LargestChangeInLimit * Math.Max(_search.SizeOfRate(unknown), Math.Abs(rate));
        if (!Vanishing.Contains(unknown))
        {
            return Math.Abs(rateInLimit) <= Math.Abs(rate) + slack;
        }

        // A decline may slow down for ever, as on a ramp. At the end time it is enough that it does not turn round.
        var (keepsPace, stillSinks) = (rateInLimit <= rate + slack, !Grows(unknown, rateInLimit));
        return TimeLeft > 0 ? keepsPace && stillSinks : keepsPace || stillSinks || Trails(unknown);
    }

    /// <summary>Whether a variable is only held off 0 by others, as a mean trait is by a dying competitor.</summary>
    private bool Trails(int level) => !_dynamics.Unknowns.SegmentOf(level).IsDensity
        && LargestChangeInLimit * _jacobian.Matrix[level, level] < -Math.Abs(_jacobian.Rates[level]);

    private double TrendOf(int level) => _jacobian.Rates[level] * _jacobian.Units[level];

    /// <summary>Fast exchange between levels magnifies the least error in their ratios.</summary>
    private double TrendError()
    {
        var levels = Vanishing.Levels;
        if (levels is [])
        {
            return 0;
        }

        var exchange = _jacobian.Matrix.NewMatrix(_scratch, levels.Count);
        var sizes = _scratch.Block(levels.Count);
        exchange.LoadPart(_jacobian.Matrix, levels);
        exchange.WriteRowSizes(sizes);
        return sizes.LargestMagnitude(levels.Count) * _dynamics.Settings.Radius;
    }
}
