using EcoSweep.Numerics.Vectors;

namespace EcoSweep.Numerics.Stepping;

/// <summary>
/// Finds the unknowns that start to move in a step, as one does that is born at 0. Their relative error is the same however short
/// the step is, and what they gain later swamps it. An unknown that blows up in too long a step looks much the same, but its
/// course changes shape when the step is shortened.
/// </summary>
internal sealed class Onsets(Workspace workspace, OdeSystem system)
{
    /// <summary>An onset moves at least this many times as far as its rate at the start would take it.</summary>
    private const double LeastGain = 1000;

    private const double SameShape = 0.01;

    private readonly Block _endRates = workspace.Block(system.Capacity);

    /// <summary>
    /// For each unknown, its slope at the end of the last try over its mean slope: the power at which it rises.
    /// </summary>
    private readonly Block _shapes = workspace.Block(system.Capacity);

    public void ForgetShapes() => _shapes.First(system.Dimension).Fill(double.NaN);

    /// <summary>Sets their errors to 0.</summary>
    /// <param name="trial">The start of the step, the rates there, and its end.</param>
    /// <param name="length">The step's.</param>
    /// <param name="errors">Of each unknown.</param>
    /// <param name="isInstant">Whether the step is too short to move the time, so that no shorter one can tell more.</param>
    public void ClearErrors((Block Start, Block Rates, Block End) trial, double length, Block errors, bool isInstant)
    {
        system.Rates(trial.End, _endRates);
        for (var i = 0; i < system.Dimension; i++)
        {
            var change = trial.End[i] - trial.Start[i];
            var shape = _endRates[i] * length / change;
            var hasKeptShape = Math.Abs(shape - _shapes[i]) <= SameShape * Math.Abs(shape);
            var isOnset = Math.Abs(change) > LeastGain * length * Math.Abs(trial.Rates[i]) && (isInstant || hasKeptShape);
            errors[i] = isOnset && system.HasRelativeError(i) ? 0 : errors[i];
            _shapes[i] = shape;
        }
    }
}
