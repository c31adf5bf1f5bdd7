using EcoSweep.Ecology.Simulation.Loop;
using EcoSweep.Ecology.Simulation.Populations;
using EcoSweep.Numerics.Linear;
using EcoSweep.Numerics.Stepping;
using EcoSweep.Numerics.Vectors;

namespace EcoSweep.Ecology.Simulation.Equilibria;

/// <summary>
/// A long implicit step damps every mode that is faster than itself, even one that should grow or go on oscillating. While the
/// mode is small, the error estimate does not notice. This monitor finds the eigenvalues now and then, and has the run repeated
/// if its steps were too long. From then on it is careful: it tests all the time, and keeps the steps short enough.
/// </summary>
internal sealed class GrowingModeMonitor(Dynamics dynamics, ScaledJacobian jacobian, Effort effort) : RunMonitor
{
    /// <summary>A step that is this long beside a mode follows it closely.</summary>
    public const double CarefulStep = 0.5;

    /// <summary>A step's length times the modulus of a mode: above this, the mode is damped.</summary>
    private const double DampingStep = 1.5;

    /// <summary>Under a clock, a mode can come and go within a few steps that each are much longer than the last.</summary>
    private const double LengtheningToTest = 4;

    /// <summary>
    /// The first long explicit step is tested, and then ever fewer: most are held back by a mode that has died.
    /// </summary>
    private const int ThinningOfTests = 16;

    /// <summary>For a careful run, for the end of any run, and for a run under a clock.</summary>
    private readonly Budget _budget = new(effort, share: 1, allowance: 2e8);

    private bool _isCareful;

    /// <summary>Whether it has met a growing mode that was too fast for the steps.</summary>
    private bool _distrustsExplicit;
    private Step? _step;
    private long _longStepsLeft, _longStepsBetweenTests;
    private long _stepsSinceTest;
    private double _longestSinceTest;
    private double _shortestSinceTest;
    private double _lengthAtTest;
    private int _dimensionAtOnset;

    /// <summary>Whether explicit steps have followed the last test.</summary>
    private bool _isStale;

    /// <summary>The longest that the next step may be.</summary>
    public double StepLimit { get; private set; } = double.PositiveInfinity;

    /// <summary>
    /// Whether species were lost after an oscillation began to grow that had died down. It then grows from the errors of the
    /// steps, which decide when it shows.
    /// </summary>
    public bool HasLossFollowedOnset => dynamics.Dimension < _dimensionAtOnset;

    private double TestWork => dynamics.WorkToPlan + dynamics.WorkToFindModes(dynamics.Dimension, isRough: true);

    public override void Begin(Stepper stepper)
    {
        _step = stepper.LastStep;
        _budget.Clear();
        _dimensionAtOnset = 0;
        _longStepsLeft = _longStepsBetweenTests = 1;
        ForgetSteps(lastLength: 0);

        // Even the first step can be too long for a small oscillation.
        if (_isCareful && dynamics.Dimension > 0 && !IsTrusted(_step))
        {
            Test(stepper.State, lastLength: 0);
        }
    }

    /// <summary>A careful run that has made no test of late must not outgrow the steps that are known to be sound.</summary>
    public override double LongestStep(Block state, Block rates) =>
        !_isCareful || IsTrusted(_step!) ? double.PositiveInfinity
        : _lengthAtTest > 0 && (_isStale || !_budget.Covers(TestWork)) ? Math.Min(StepLimit, 2 * _lengthAtTest)
        : StepLimit;

    public override void Narrow(Corridor corridor, Stepper stepper)
    {
        corridor.CloseIf(_distrustsExplicit);
        corridor.LimitLongSteps(_longStepsLeft);
    }

    public override void AfterLane(Lane lane) => _longStepsLeft = lane.LongStepsLeft;

    public override Verdict AfterStep(Stepper stepper)
    {
        var step = stepper.LastStep;
        if (IsTrusted(step))
        {
            return AfterExplicitStep(step);
        }

        _stepsSinceTest++;
        _longestSinceTest = Math.Max(_longestSinceTest, step.Length);
        _shortestSinceTest = Math.Min(_shortestSinceTest, step.Length);
        return IsTestDue(step) ? Test(stepper.State, step.Length) : Verdict.GoOn;
    }

    /// <summary>A run that seeks an ending is first tested for an equilibrium, which finds the same modes.</summary>
    public override Verdict AtEndTime(Stepper stepper) => dynamics.Settings.SeeksEnding ? Verdict.GoOn : TestAtEndTime(stepper);

    /// <summary>For a run that has reached its end time and is at no equilibrium.</summary>
    public Verdict TestAtEndTime(Stepper stepper) =>
        !_isCareful && _stepsSinceTest > 0 && _budget.Covers(TestWork) ? Test(stepper.State, _longestSinceTest) : Verdict.GoOn;

    /// <summary>
    /// Whether the steps since the last test were too long for one of these modes. The run must then be repeated.
    /// </summary>
    public bool FindsDampedOscillation(Spectrum spectrum) =>
        FindsDamping(spectrum, Modes.FastestLastingOscillation(spectrum, dynamics.Settings.EndTime) * _longestSinceTest);

    private bool IsTrusted(Step step) => dynamics.TrustsExplicitSteps && !step.IsImplicit && !_distrustsExplicit;

    /// <summary>
    /// An explicit step damps no mode. It makes one grow too fast if it is too long, but that soon holds it back.
    /// </summary>
    private Verdict AfterExplicitStep(Step step)
    {
        (_lengthAtTest, _isStale) = (step.Length, true);
        _longStepsLeft -= step.IsLong ? 1 : 0;
        if (_longStepsLeft > 0 || effort.Steps < UsualInterval(step))
        {
            return Verdict.GoOn;
        }

        _longStepsLeft = _longStepsBetweenTests *= ThinningOfTests;
        _distrustsExplicit = Modes.FastestGrowingModulus(SpectrumAt(step.End)) * step.Length > DampingStep;
        _isCareful |= _distrustsExplicit;
        return _distrustsExplicit ? Verdict.Repeat : Verdict.GoOn;
    }

    private Spectrum SpectrumAt(Block state)
    {
        _budget.Spend(TestWork);
        jacobian.Evaluate(state);
        return jacobian.Matrix.SpectrumOf(UnknownsThatMatter(state), addedToDiagonal: null, 1 / dynamics.Settings.EndTime);
    }

    private bool FindsDamping(Spectrum spectrum, double modulusTimesLength)
    {
        var isDamped = !_isCareful && modulusTimesLength > DampingStep;
        _isCareful |= isDamped;
        _distrustsExplicit |= isDamped && Modes.FastestGrowth(spectrum) > 0;
        return isDamped;
    }

    /// <summary>
    /// In steps. It keeps the tests to a few percent of a large run, though a dense one takes time with the cube of the unknowns.
    /// </summary>
    private long UsualInterval(Step step)
    {
        long size = dynamics.Dimension;
        return dynamics.IsSparse ? (long)(20 * TestWork / Effort.ToStep(dynamics, step.IsImplicit)) : size * size * size / 512;
    }

    private bool IsTestDue(Step step)
    {
        if (_isCareful)
        {
            var interval = dynamics.IsSparse ? UsualInterval(step) / 10 : dynamics.Dimension / 2;
            return (_isStale || _stepsSinceTest > interval || step.Length > 2 * _lengthAtTest) && _budget.Covers(TestWork);
        }

        var hasLengthened = dynamics.Unknowns.Layout.HasClock
            && step.IsImplicit
            && step.Length > LengtheningToTest * _shortestSinceTest;
        return _stepsSinceTest > Math.Max(UsualInterval(step), dynamics.StepsBetweenModeTests)
            || (hasLengthened && _budget.Covers(TestWork));
    }

    private Verdict Test(Block state, double lastLength)
    {
        var spectrum = SpectrumAt(state);

        // A step is refused if one real mode outgrows it, but not if two do. That shows in the present step or not at all.
        var growth = Modes.FastestGrowth(spectrum) * Rodas5P.Gamma;
        if (FindsDampedOscillation(spectrum) || FindsDamping(spectrum, growth * lastLength))
        {
            return Verdict.Repeat;
        }

        var isOnset = growth > 0
            && Modes.Oscillates(spectrum.Leading, spectrum)
            && Spectrum.Modulus(spectrum.Leading) * _longestSinceTest > DampingStep;
        _dimensionAtOnset = Math.Max(_dimensionAtOnset, isOnset ? dynamics.Dimension : 0);
        var oscillation = Modes.FastestLastingOscillation(spectrum, dynamics.Settings.EndTime);
        StepLimit = _isCareful ? CarefulStep / Math.Max(oscillation, growth) : double.PositiveInfinity;
        ForgetSteps(lastLength);
        return Verdict.GoOn;
    }

    private void ForgetSteps(double lastLength)
    {
        _stepsSinceTest = 0;
        _longestSinceTest = 0;
        _shortestSinceTest = lastLength > 0 ? lastLength : double.PositiveInfinity;
        _lengthAtTest = lastLength;
        _isStale = false;
    }

    /// <summary>Those that are frozen, or are rare and affect nothing, would only add eigenvalues of 0.</summary>
    private List<int> UnknownsThatMatter(Block state)
    {
        var size = dynamics.Dimension;
        var idle = FindIdle(state);
        List<int> kept = new(size);
        for (var i = 0; i < size; i++)
        {
            if (!idle.Contains(i) && !jacobian.IsFrozen(i, state))
            {
                kept.Add(i);
            }
        }

        return kept;
    }

    private HashSet<int> FindIdle(Block state)
    {
        var size = dynamics.Dimension;
        List<int> rare = [.. Enumerable.Range(0, size).Where(unknown => dynamics.Rarity.IsRare(unknown, state))];
        if (rare is [])
        {
            return [];
        }

        using var scratch = new Workspace();
        var negligible = scratch.Block(size);
        negligible.First(size).Fill(Rarity.RareShare * jacobian.RowSizes.LargestMagnitude(size));
        return [.. rare.Except(jacobian.Matrix.EntriesAtLeast(rare, negligible).Select(entry => entry.Column))];
    }
}
