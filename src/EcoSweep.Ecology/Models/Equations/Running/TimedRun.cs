using EcoSweep.Ecology.Simulation;
using EcoSweep.Numerics.Stepping;
using EcoSweep.Numerics.Vectors;

namespace EcoSweep.Ecology.Models.Equations.Running;

/// <summary>
/// Follows a model to its end time without asking whether it has settled: one that is forced, or has no Jacobian.
/// </summary>
internal sealed class TimedRun(Workspace workspace, EquationDynamics dynamics, SolverSettings settings)
{
    private const string TooLargeToJudge = "The model is too large to be tested for an equilibrium or a cycle.";

    private const string MayBeStiff =
        "The model is too large for implicit steps, so its fastest process limits every step. Raise max_steps, or end sooner.";

    public StiffIntegrator Integrator { get; } = new(workspace, dynamics);

    public Ending Run(IRecorder recorder, Action<StiffIntegrator>? observer, CancellationToken cancellation)
    {
        var windows = new TimeWindows(dynamics.Memory, settings.EndTime, cancellation);
        dynamics.TimeWindow = default;
        dynamics.Start(Integrator.State);
        observer?.Invoke(Integrator);
        recorder.Follow(Integrator);
        while (Integrator.Time < settings.EndTime && Integrator.Steps < settings.MaxSteps && dynamics.Dimension > 0)
        {
            cancellation.ThrowIfCancellationRequested();
            dynamics.TimeWindow = WindowAhead(windows);
            if (!Integrator.Advance(Math.Min(dynamics.TimeWindow.To, recorder.NextTime)))
            {
                return End(RunStatus.Failed).WithRemark(Remarks.NoStep(Integrator.Time));
            }

            observer?.Invoke(Integrator);
            recorder.Follow(Integrator);
            dynamics.RemoveExtinct(Integrator);
            Integrator.State[dynamics.Unknowns.Count] = Integrator.Time;
        }

        return Conclude();
    }

    private (double From, double To) WindowAhead(TimeWindows windows)
    {
        var (from, to) = dynamics.TimeWindow;
        var time = Integrator.Time;
        if (time >= to)
        {
            return windows.After(time, to - from);
        }

        // Rounding can put a switch just inside a window. A step too short to move the time has met that, and is taken past it.
        var next = Math.BitIncrement(time);
        return Integrator.LastLength < next - time ? (Math.Max(from, next), to) : (from, to);
    }

    private Ending Conclude()
    {
        var hasJacobian = dynamics.Memory.Sized.HasJacobian;
        if (dynamics.Dimension == 0)
        {
            return End(RunStatus.Equilibrium);
        }

        return Integrator.Time < settings.EndTime
            ? End(RunStatus.StepLimit)
                .WithRemark(hasJacobian ? "The steps were used up before end_time. Raise max_steps." : MayBeStiff)
            : End(RunStatus.EndTime).WithRemark(hasJacobian || dynamics.Memory.Model.UsesTime ? null : TooLargeToJudge);
    }

    private Ending End(RunStatus status)
    {
        var natural = workspace.Block(dynamics.Dimension);
        dynamics.ToNatural(Integrator.State, natural);
        return new(status, Integrator.Time, Integrator.Steps, natural.First(dynamics.Dimension).ToArray());
    }
}
