using System.Runtime.CompilerServices;
using EcoSweep.Numerics.Vectors;

namespace EcoSweep.Numerics.Integration;

/// <summary>Advances a stiff system one adaptive step at a time. Nothing is allocated after construction.</summary>
internal sealed class StiffIntegrator(Workspace workspace, StiffSystem system)
{
    private const double ShortestStep = 1e-200;

    private readonly RosenbrockStep _step = new(workspace, system);
    private readonly Block _trial = workspace.Block(system.Dimension);
    private StepController _controller;
    private double _nextLength;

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

    public long Rejections { get; private set; }

    /// <summary>Evaluations of the rates, those with a Jacobian included.</summary>
    public long Evaluations => _step.Evaluations + Steps;

    /// <summary>Takes one accepted step, which ends at <paramref name="until"/> at the latest.</summary>
    /// <returns>False when no step is short enough, as when the solution blows up or the rates are not finite.</returns>
    [MethodImpl(Hot)]
    public bool Advance(double until, double longest = double.PositiveInfinity)
    {
        var padded = Padded(system.Dimension);
        State.At(padded - Width) &= Before(system.Dimension, padded - Width);
        PreviousRates.At(padded - Width) = Vec.Zero;
        system.Linearise(State, PreviousRates);
        var length = Math.Min(
            _nextLength > 0 ? _nextLength : FirstLength(),
            Math.Min(longest, system.StepLimit(State, PreviousRates)));
        while (length > ShortestStep)
        {
            var isLast = length >= until - Time;
            var taken = isLast ? until - Time : length;
            var error = _step.Take(State, PreviousRates, taken, _trial);
            if (error <= 1)
            {
                State.First(padded).CopyTo(Previous.First(padded));
                _trial.First(padded).CopyTo(State.First(padded));
                Time = isLast ? until : Math.Min(Time + taken, until);
                LastLength = taken;
                _nextLength = _controller.AfterAccepting(taken, error);
                Steps++;
                return true;
            }

            length = _controller.AfterRejecting(taken, error);
            Rejections++;
        }

        return false;
    }

    /// <summary>The state at a fraction of the last step. Valid until the dimension changes.</summary>
    public void Interpolate(double fraction, Block state) => _step.Interpolate(Previous, fraction, state);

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
