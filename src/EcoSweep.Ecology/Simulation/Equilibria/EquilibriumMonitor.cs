using EcoSweep.Ecology.Simulation.Loop;
using EcoSweep.Numerics.Linear;
using EcoSweep.Numerics.Stepping;
using EcoSweep.Numerics.Vectors;

namespace EcoSweep.Ecology.Simulation.Equilibria;

/// <summary>
/// Tests for a steady state when the steps barely move the state. It ends on a stable one, and leaves an unstable one.
/// </summary>
internal sealed class EquilibriumMonitor(
    Workspace workspace, Dynamics dynamics, ScaledJacobian jacobian, GrowingModeMonitor modes, StepLoop loop) : RunMonitor
{
    /// <summary>An unstable steady state is followed in short steps until its mode has grown by this many factors of e.</summary>
    private const double EscapeFolds = 12;

    /// <summary>It is left sooner if a step moves the state this far, since the error estimate then sees the mode.</summary>
    private const double EscapedMovement = 0.1;

    /// <summary>
    /// While a level still sinks or a clock runs, only an unstable state can be found. The steps do not grow beside one of those.
    /// </summary>
    private const int QuietStepsWhileWaiting = 12;

    /// <summary>
    /// In radii of a test. Short steps are quiet, but a state that they have moved this far in all needs no test.
    /// </summary>
    private const double PlainDrift = 10;

    /// <summary>No mode grows by itself from a smaller distance, which rounding hides.</summary>
    private const double RoundingDistance = 1e-13;

    /// <summary>No test is made that takes both more work than this, as 1,200 unknowns do, and more than so many steps.</summary>
    private const double MostWork = 7.2e9, MostStepsOfWork = 200;

    private readonly Movement _movement = new(workspace, dynamics);
    private readonly Budget _budget = new(loop.Effort, share: 0.25);
    private readonly Block _lastDue = workspace.Block(dynamics.Capacity);
    private long _quietSteps;
    private long _nextTest;
    private double _escapeTimeLeft;
    private double _escapeStep;
    private double _distanceAtEscape = double.NaN;
    private bool _hasTested;

    /// <summary>Set once the run has sat on an unstable state to its end, in steps so long that none was tested.</summary>
    private double? _stepBeforeTest;

    /// <summary>Of the equilibrium that ended the run; null if that has none.</summary>
    public double? LeadingEigenvalue { get; private set; } = double.NaN;

    /// <summary>The unknowns that the run had, before it was moved onto that.</summary>
    public double[]? Approach { get; private set; }

    /// <summary>The levels that were on their way to 0 there.</summary>
    public List<int> Vanishing { get; private set; } = [];

    /// <summary>Only a model whose steps avoid the whole matrix, which a test needs, can be too large.</summary>
    public bool CanTest => dynamics.HasJacobian && dynamics.WorkToFindModes(dynamics.Dimension, isRough: false)
        <= Math.Max(MostWork, MostStepsOfWork * Effort.ToStep(dynamics, isImplicit: true));

    public override void Begin(Stepper stepper)
    {
        _budget.Clear();
        _hasTested = false;
        Forget();
    }

    public override void Forget()
    {
        _escapeTimeLeft = 0;
        _distanceAtEscape = double.NaN;
        ExpectMovement();
    }

    public override double LongestStep(Block state, Block rates) =>
        _escapeTimeLeft > 0 ? _escapeStep : (_hasTested ? null : _stepBeforeTest) ?? double.PositiveInfinity;

    public override void Narrow(Corridor corridor, Stepper stepper)
    {
        corridor.CloseIf(_quietSteps > 0 || _escapeTimeLeft > 0 || !double.IsNaN(_distanceAtEscape));
        corridor.CloseIf(_stepBeforeTest is not null && !_hasTested);
        corridor.RequireMovement(dynamics.Settings.Radius);
        foreach (var segment in dynamics.Unknowns.Segments.AsSpan(..^(dynamics.IsForced ? 1 : 0)))
        {
            // A lane would take a clock of the model's own for movement.
            corridor.CloseIf(segment.Quantity.IsClock);
        }
    }

    public override Verdict AfterStep(Stepper stepper) =>
        IsTestDue(stepper.LastStep) && stepper.Time < dynamics.Settings.EndTime && _budget.AllowsAnother && CanTest
            ? Test(stepper)
            : Verdict.GoOn;

    public override Verdict AtEndTime(Stepper stepper) =>
        !dynamics.IsForced && CanTest && Test(stepper) is { Kind: not VerdictKind.GoOn } verdict
            ? verdict
            : modes.TestAtEndTime(stepper);

    private void ExpectMovement()
    {
        _quietSteps = 0;
        _nextTest = 0;
    }

    private bool IsTestDue(Step step)
    {
        var (movement, doesClockRun, isAnySinking) = _movement.Between(step.Start, step.End);
        _escapeTimeLeft -= step.Length;
        if (movement > EscapedMovement)
        {
            Forget();
        }

        if (_escapeTimeLeft > 0 || movement > dynamics.Settings.Radius)
        {
            ExpectMovement();
            return false;
        }

        if (++_quietSteps < _nextTest || ((doesClockRun || isAnySinking) && _quietSteps < QuietStepsWhileWaiting))
        {
            return false;
        }

        // Where a test costs many steps, the first waits for a tenth as many. Later ones thin out, since a slow drift is quiet
        // too.
        var wait = (long)(dynamics.WorkToFactor(dynamics.Dimension) / Effort.ToStep(dynamics, step.IsImplicit) / 10);
        var isDue = _nextTest == 0
            ? wait == 0
            : _movement.Between(_lastDue, step.End).Distance <= PlainDrift * dynamics.Settings.Radius;
        _nextTest = _quietSteps + Math.Max(wait, 2 + (_quietSteps / 4));
        _lastDue.CopyFrom(step.End, Padded(dynamics.Dimension));
        return isDue;
    }

    private Verdict Test(Stepper stepper)
    {
        using var test = new SteadyStateTest(dynamics, jacobian, stepper);
        var isFirst = !_hasTested;
        _hasTested = true;
        _budget.Spend(test.Work);
        if (test.Spectrum is { } spectrum && modes.FindsDampedOscillation(spectrum))
        {
            return Verdict.Repeat;
        }

        return test.Result switch
        {
            Stability.Stable => EndOn(test, stepper, remark: null),
            Stability.Neutral => EndOn(test, stepper, Remarks.NeutralEquilibrium),
            Stability.Unstable when stepper.Time < dynamics.Settings.EndTime =>
                dynamics.FindMissingUnits(stepper.State) ? Test(stepper) : Escape(test, stepper),
            Stability.Unstable when isFirst && _stepBeforeTest is null && test.Distance < RoundingDistance => StartAgain(test),
            _ => Verdict.GoOn,
        };
    }

    /// <summary>Rates of exactly 0 allow a step to the end, which leaves no time to move off.</summary>
    private Verdict StartAgain(SteadyStateTest test)
    {
        _stepBeforeTest = GrowingModeMonitor.CarefulStep / Spectrum.Modulus(test.Spectrum!.Leading);
        return Verdict.Repeat;
    }

    private Verdict EndOn(SteadyStateTest test, Stepper stepper, string? remark)
    {
        var before = stepper.State.First(dynamics.Dimension).ToArray();
        test.MoveOnto();
        if (!loop.CanEndAt(stepper.State))
        {
            before.CopyTo(stepper.State.First(dynamics.Dimension));
            return Verdict.GoOn;
        }

        Approach = before;
        Vanishing = test.Vanishing.Levels;
        LeadingEigenvalue = Equilibria.LeadingEigenvalue.At(dynamics, jacobian, test, stepper.State);
        return Verdict.Stop(RunStatus.Equilibrium, remark);
    }

    /// <summary>
    /// A state that is leaving by itself keeps its timing and phase. One that symmetry or rounding holds is moved off, unless it
    /// is waiting for an event.
    /// </summary>
    private Verdict Escape(SteadyStateTest test, Stepper stepper)
    {
        var mode = test.Spectrum!.Leading;
        var distance = test.Distance;
        var isHeld = distance < RoundingDistance || distance < 100 * _distanceAtEscape;
        if (isHeld && !loop.CanEndAt(stepper.State))
        {
            return Verdict.GoOn;
        }

        if (isHeld)
        {
            // Under a clock the instability may pass, and must then leave no trace.
            test.MoveOff(test.HasClock ? 10 * RoundingDistance : dynamics.Settings.Radius);
        }

        _distanceAtEscape = isHeld ? double.NaN : distance;
        _escapeTimeLeft = EscapeFolds / mode.Real;
        _escapeStep = GrowingModeMonitor.CarefulStep / Spectrum.Modulus(mode);
        return Verdict.Changed;
    }
}
