using System.Runtime.CompilerServices;
using EcoSweep.Numerics.Vectors;

namespace EcoSweep.Numerics.Stepping;

/// <summary>
/// Advances a system one adaptive step at a time: by explicit or by Rosenbrock steps, as <see cref="MethodChoice"/> decides.
/// Nothing is allocated after construction.
/// </summary>
internal sealed class StiffIntegrator(Workspace workspace, StiffSystem system)
{
    private const double ShortestStep = 1e-200;

    private readonly ExplicitStep _explicit = new(workspace, system);
    private readonly RosenbrockStep _rosenbrock = new(workspace, system);
    private readonly Block _trial = workspace.Block(system.Dimension);
    private StepController _controller;
    private double _nextLength;
    private MethodChoice _choice;

    /// <summary>The present state. The caller sets it at the start, and may change it between steps.</summary>
    public Block State { get; } = workspace.Block(system.Dimension);

    /// <summary>The state at the start of the last step.</summary>
    public Block Previous { get; } = workspace.Block(system.Dimension);

    /// <summary>The rates at the start of the last step.</summary>
    public Block PreviousRates { get; } = workspace.Block(system.Dimension);

    /// <summary>A sum of step lengths, no more: a short step at t = 1e14 is still taken in full.</summary>
    public double Time { get; private set; }

    public double LastLength { get; private set; }

    public long Steps { get; private set; }

    /// <summary>The steps so far that needed no Jacobian.</summary>
    public long ExplicitSteps { get; private set; }

    /// <summary>Evaluations of the rates, those with a Jacobian included.</summary>
    public long Evaluations => _explicit.Evaluations + _rosenbrock.Evaluations;

    /// <summary>The share of the system's allowed errors that a step may make.</summary>
    public double ErrorShare { get; set; } = 1;

    private Stepper Method => _choice.IsImplicit ? _rosenbrock : _explicit;

    /// <summary>Takes one accepted step, which ends at <paramref name="until"/> at the latest.</summary>
    /// <returns>False when no step is short enough, as when the solution blows up or the rates are not finite.</returns>
    [MethodImpl(Hot)]
    public bool Advance(double until, double longest = double.PositiveInfinity)
    {
        var padded = Padded(system.Dimension);
        State.ClearPadding(system.Dimension);
        PreviousRates.ClearPadding(system.Dimension);
        _choice.Update(Time, LastLength, _explicit.FastestRate, system.ImplicitCost);
        Method.Begin(State, PreviousRates);
        var length = Math.Min(
            _nextLength > 0 ? _nextLength : FirstLength(),
            Math.Min(longest, system.StepLimit(State, PreviousRates)));
        while (length > ShortestStep)
        {
            var isLast = length >= until - Time;
            var taken = isLast ? until - Time : length;
            var error = Method.Take(State, PreviousRates, taken, _trial) / ErrorShare;
            if (error <= 1)
            {
                Previous.CopyFrom(State, padded);
                State.CopyFrom(_trial, padded);
                Time = isLast ? until : Math.Min(Time + taken, until);
                LastLength = taken;
                _nextLength = _controller.AfterAccepting(taken, error);
                Steps++;
                ExplicitSteps += _choice.IsImplicit ? 0 : 1;
                return true;
            }

            length = _controller.AfterRejecting(taken, error);
        }

        return false;
    }

    /// <summary>Goes back to time 0 and forgets all steps. The caller sets the state.</summary>
    public void Restart()
    {
        Time = 0;
        LastLength = 0;
        Steps = 0;
        ExplicitSteps = 0;
        _controller = default;
        _nextLength = 0;
        _choice = default;
    }

    /// <summary>Goes on by Rosenbrock steps from another state and time. The next step is tried at the length given.</summary>
    public void JumpTo(ReadOnlySpan<double> state, double time, double nextLength)
    {
        state.CopyTo(State.First(system.Dimension));
        Time = time;
        _controller = default;
        _nextLength = nextLength;
        _choice = MethodChoice.Implicit;
    }

    /// <summary>The state at a fraction of the last step. Valid until the dimension changes.</summary>
    public void Interpolate(double fraction, Block state) => Method.Interpolate(Previous, fraction, state);

    /// <summary>The time in which the fastest unknown moves by a hundred allowed errors.</summary>
    private double FirstLength()
    {
        system.AllowedErrors(State, State, _trial);
        var fastest = 1e-6;
        for (var i = 0; i < system.Dimension; i++)
        {
            fastest = Math.Max(fastest, Math.Abs(PreviousRates[i]) / _trial[i]);
        }

        return 100 / fastest;
    }
}
