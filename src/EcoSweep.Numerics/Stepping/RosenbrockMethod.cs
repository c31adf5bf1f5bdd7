using System.Runtime.CompilerServices;
using EcoSweep.Numerics.Linear;
using EcoSweep.Numerics.Vectors;

namespace EcoSweep.Numerics.Stepping;

/// <summary>A step of <see cref="Rodas5P"/>, which may be as long as accuracy allows however stiff the system is.</summary>
internal sealed class RosenbrockMethod(Workspace workspace, OdeSystem system) : StepMethod(workspace, system, Rodas5P.Stages)
{
    private const int MostCorrections = 6;

    private readonly Block _uncorrected = workspace.Block(system.Capacity);
    private readonly Block _slope = workspace.Block(system.Capacity);
    private readonly Block _correction = workspace.Block(system.Capacity);
    private ILinearSolver? _jacobian;
    private double _length;

    protected override Block Errors => Stages[Rodas5P.Stages - 1];

    public override void Begin(Block start, Block rates)
    {
        _jacobian = System.Linearise(start, rates);
        Evaluations++;
    }

    [MethodImpl(Hot)]
    public override double Take(Block start, Block rates, double length, Block end)
    {
        var jacobian = _jacobian!;
        _length = length;

        // A negative determinant means a real mode that grows faster than 1 / (γh). The method would damp it, and the error
        // estimate would not notice.
        if (jacobian.Factor(1 / (Rodas5P.Gamma * length)) <= 0)
        {
            return double.PositiveInfinity;
        }

        var dimension = System.Dimension;
        Stages[0].CopyFrom(rates, Padded(dimension));
        jacobian.Solve(Stages[0]);
        for (var s = 1; s < Rodas5P.Stages; s++)
        {
            Combine(start, Rodas5P.StateWeights(s), 1, end);
            Stages[s].ClearPadding(dimension);
            System.Rates(end, Stages[s]);
            Combine(Stages[s], Rodas5P.SlopeWeights(s), 1 / length, Stages[s]);
            jacobian.Solve(Stages[s]);
        }

        Evaluations += Rodas5P.Stages - 1;
        Combine(start, Rodas5P.StateWeights(Rodas5P.Stages), 1, end);
        System.AllowedErrors(start, end, Allowed);
        return Size(Stages[Rodas5P.Stages - 1]);
    }

    public override void Interpolate(Block start, double fraction, Block state)
    {
        Span<double> weights = stackalloc double[Rodas5P.Stages];
        Rodas5P.DenseWeights(fraction, weights);
        Combine(start, weights, 1, state);
    }

    /// <summary>
    /// An unknown that follows the others instantly is right at the end of a step of any length, but its interpolant is not. This
    /// moves an interpolated state x₀ with the slope s to where f(x) = s + (x - x₀) / (γh), with the factors of the step.
    /// </summary>
    /// <returns>Whether that moved it by more than the allowed error.</returns>
    public bool Correct(double fraction, double errorShare, Block state)
    {
        var padded = Padded(System.Dimension);
        WriteSlope(fraction);
        _uncorrected.CopyFrom(state, padded);
        var previous = double.PositiveInfinity;
        for (var corrections = 0; corrections < MostCorrections; corrections++)
        {
            System.Rates(state, _correction);
            for (var i = 0; i < padded; i += Width)
            {
                var pull = (state.At(i) - _uncorrected.At(i)) / (Rodas5P.Gamma * _length);
                _correction.At(i) = Before(System.Dimension, i) & (_correction.At(i) - _slope.At(i) - pull);
            }

            _jacobian!.Solve(_correction);
            var size = Size(_correction) / errorShare;
            if (!(size < previous) || size <= 1)
            {
                return corrections > 0;
            }

            state.Add(1, _correction, padded);
            previous = size;
        }

        return true;
    }

    private void WriteSlope(double fraction)
    {
        Span<double> weights = stackalloc double[Rodas5P.Stages];
        Rodas5P.DenseSlopeWeights(fraction, weights);
        _slope.First(Padded(System.Dimension)).Clear();
        Combine(_slope, weights, 1 / _length, _slope);
    }
}
