using System.Runtime.CompilerServices;
using EcoSweep.Ecology.Models.Equations.Rates;
using EcoSweep.Ecology.Simulation.Loop;
using EcoSweep.Numerics.Stepping;

namespace EcoSweep.Ecology.Models.Equations.Events;

/// <summary>Ends a noisy run once nothing can change any more, as when all are extinct.</summary>
internal sealed class AbsorptionMonitor(EquationDynamics dynamics, ModelEvents? events) : RunMonitor
{
    private readonly RowReader _stillness = new(dynamics, dynamics.Memory.Model.Stillness!) { TakesLimits = false };
    private readonly double[] _row = new double[1];

    /// <summary>Whether the present state has been tested.</summary>
    private bool _isTested;

    /// <summary>Each event of a burst changes something.</summary>
    public override double BurstsUntil => double.PositiveInfinity;

    public override void Begin(Stepper stepper) => Forget();

    public override void Forget() => _isTested = false;

    public override void Narrow(Corridor corridor, Stepper stepper) => corridor.RequireMovement(0);

    public override void AfterLane(Lane lane) => Forget();

    [MethodImpl(Hot)]
    public override Verdict AfterStep(Stepper stepper)
    {
        var step = stepper.LastStep;
        var states = dynamics.Dimension - (dynamics.IsContinuous ? 1 : 0);
        for (var unknown = 0; unknown < states; unknown++)
        {
            if (step.Start[unknown] != step.End[unknown])
            {
                _isTested = false;
                return Verdict.GoOn;
            }
        }

        // The run came to rest before the step that has shown it.
        var verdict = AtStop(stepper);
        if (verdict.Kind == VerdictKind.Stop)
        {
            stepper.JumpTo(step.StartTime);
        }

        return verdict;
    }

    public override Verdict AtStop(Stepper stepper)
    {
        if (_isTested || events is { IsAnySingleAhead: true })
        {
            return Verdict.GoOn;
        }

        _isTested = true;
        _stillness.Sample(stepper.State, stepper.Time, given: [], _row);
        return _row[0] == 0 && !HasUnderflowedLevel(stepper) ? Verdict.Stop(RunStatus.Equilibrium) : Verdict.GoOn;
    }

    /// <summary>Such a density reads as 0, but may come back.</summary>
    private bool HasUnderflowedLevel(Stepper stepper) =>
        Enumerable.Range(0, dynamics.Dimension).Any(unknown => dynamics.Rarity.HasUnderflowed(unknown, stepper.State));
}
