using System.Runtime.CompilerServices;
using EcoSweep.Numerics.Vectors;

namespace EcoSweep.Numerics.Integration;

/// <summary>One step of <see cref="Rodas5P"/> of a given length, and the interpolant over it.</summary>
internal sealed class RosenbrockStep(Workspace workspace, StiffSystem system)
{
    private readonly Columns _stages = workspace.Matrix(system.Dimension, Rodas5P.Stages);
    private readonly Block _allowed = workspace.Block(system.Dimension);

    public long Evaluations { get; private set; }

    /// <summary>Steps from a state at which the system was linearised.</summary>
    /// <returns>The root mean square of estimated over allowed error; infinity when the step is far too long.</returns>
    [MethodImpl(Hot)]
    public double Take(Block start, Block rates, double length, Block end)
    {
        // A negative determinant means a real mode that grows faster than 1 / (γh). The method would damp it, and the error
        // estimate would not notice.
        if (system.Factor(1 / (Rodas5P.Gamma * length)) <= 0)
        {
            return double.PositiveInfinity;
        }

        var padded = Padded(system.Dimension);
        rates.First(padded).CopyTo(_stages[0].First(padded));
        system.Solve(_stages[0]);
        for (var s = 1; s < Rodas5P.Stages; s++)
        {
            Combine(start, Rodas5P.StateWeights(s), 1, end);
            _stages[s].At(padded - Width) = Vec.Zero;
            system.Rates(end, _stages[s]);
            Combine(_stages[s], Rodas5P.SlopeWeights(s), 1 / length, _stages[s]);
            system.Solve(_stages[s]);
        }

        Evaluations += Rodas5P.Stages - 1;
        Combine(start, Rodas5P.StateWeights(Rodas5P.Stages), 1, end);
        system.AllowedErrors(start, end, _allowed);
        var squares = Vec.Zero;
        for (var i = 0; i < padded; i += Width)
        {
            var ratio = Before(system.Dimension, i) & (_stages[Rodas5P.Stages - 1].At(i) / _allowed.At(i));
            squares = Fma(ratio, ratio, squares);
        }

        var error = Math.Sqrt(Sum(squares) / system.Dimension);
        return double.IsNaN(error) ? double.PositiveInfinity : error;
    }

    /// <summary>The state at a fraction of the last step.</summary>
    public void Interpolate(Block start, double fraction, Block state)
    {
        Span<double> weights = stackalloc double[Rodas5P.Stages];
        Rodas5P.DenseWeights(fraction, weights);
        Combine(start, weights, 1, state);
    }

    [MethodImpl(Hot)]
    private void Combine(Block origin, ReadOnlySpan<double> weights, double scale, Block result)
    {
        var (stages, dimension) = (_stages, system.Dimension);
        for (var i = 0; i < dimension; i += Width)
        {
            var sum = Vec.Zero;
            for (var s = 0; s < weights.Length; s++)
            {
                sum = Fma(All(weights[s]), stages[s].At(i), sum);
            }

            result.At(i) = Fma(sum, All(scale), origin.At(i));
        }
    }
}
