using System.Runtime.CompilerServices;
using EcoSweep.Numerics.Vectors;

namespace EcoSweep.Numerics.Stepping;

/// <summary>A one-step method: one step of a given length, its error, and the interpolant over it.</summary>
internal abstract class StepMethod(Workspace workspace, OdeSystem system, int stageCount)
{
    /// <summary>Evaluations of the rates, those with a Jacobian included.</summary>
    public long Evaluations { get; protected set; }

    /// <summary>The longest step that it can take from the last start.</summary>
    public virtual double LongestLength => double.PositiveInfinity;

    protected OdeSystem System => system;

    /// <summary>A column for each stage.</summary>
    protected Columns Stages { get; } = workspace.Matrix(system.Capacity, stageCount);

    /// <summary>The error that each unknown may take on in the last step.</summary>
    protected Block Allowed { get; } = workspace.Block(system.Capacity);

    /// <summary>The estimated error of each unknown in the last step.</summary>
    protected abstract Block Errors { get; }

    /// <summary>Gives the rates at a state, from which any number of steps can then be tried.</summary>
    public abstract void Begin(Block start, Block rates);

    /// <returns>The root mean square of estimated over allowed error; infinity when the step is far too long.</returns>
    public abstract double Take(Block start, Block rates, double length, Block end);

    /// <summary>The state at a fraction of the last step.</summary>
    public abstract void Interpolate(Block start, double fraction, Block state);

    /// <summary>The last step's error without that of its <see cref="Onsets"/>.</summary>
    public double ErrorWithout(Onsets onsets, (Block Start, Block Rates, Block End) trial, double length, bool isInstant)
    {
        onsets.ClearErrors(trial, length, Errors, isInstant);
        return Size(Errors);
    }

    /// <summary>Sets the result to the origin plus a multiple of the weighted sum of the first stages.</summary>
    [MethodImpl(Hot)]
    protected void Combine(Block origin, ReadOnlySpan<double> weights, double scale, Block result)
    {
        var (stages, padded) = (Stages, Padded(system.Dimension));
        for (nint i = 0; i < padded; i += 2 * Width)
        {
            // Two vectors share each weight. The second is dropped if it lies beyond the end.
            Vec first = Vec.Zero, second = Vec.Zero;
            var stage = stages.Start.From(i);
            foreach (var weight in weights)
            {
                first = Fma(All(weight), stage.At(0), first);
                second = Fma(All(weight), stage.At(Width), second);
                stage = stages.Next(stage);
            }

            result.At(i) = Fma(first, All(scale), origin.At(i));
            if (i + Width < padded)
            {
                result.At(i + Width) = Fma(second, All(scale), origin.At(i + Width));
            }
        }
    }

    /// <summary>The root mean square of a change over the allowed error; infinity if it is undefined.</summary>
    [MethodImpl(Hot)]
    protected double Size(Block change)
    {
        var dimension = system.Dimension;
        var squares = default(RunningSum);
        for (var i = 0; i < dimension; i += Width)
        {
            var ratio = Before(dimension, i) & (change.At(i) / Allowed.At(i));
            squares.AddProduct(ratio, ratio);
        }

        var size = Math.Sqrt(squares.Total / Math.Max(dimension, 1));
        return double.IsNaN(size) ? double.PositiveInfinity : size;
    }
}
