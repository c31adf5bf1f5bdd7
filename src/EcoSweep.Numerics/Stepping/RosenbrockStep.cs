using System.Runtime.CompilerServices;
using EcoSweep.Numerics.Vectors;

namespace EcoSweep.Numerics.Stepping;

/// <summary>A step of <see cref="Rodas5P"/>, which may be as long as accuracy allows however stiff the system is.</summary>
internal sealed class RosenbrockStep(Workspace workspace, StiffSystem system) : Stepper(workspace, system, Rodas5P.Stages)
{
    public override void Begin(Block start, Block rates)
    {
        System.Linearise(start, rates);
        Evaluations++;
    }

    [MethodImpl(Hot)]
    public override double Take(Block start, Block rates, double length, Block end)
    {
        // A negative determinant means a real mode that grows faster than 1 / (γh). The method would damp it, and the error
        // estimate would not notice.
        if (System.Factor(1 / (Rodas5P.Gamma * length)) <= 0)
        {
            return double.PositiveInfinity;
        }

        var dimension = System.Dimension;
        Stages[0].CopyFrom(rates, Padded(dimension));
        System.Solve(Stages[0]);
        for (var s = 1; s < Rodas5P.Stages; s++)
        {
            Combine(start, Rodas5P.StateWeights(s), 1, end);
            Stages[s].ClearPadding(dimension);
            System.Rates(end, Stages[s]);
            Combine(Stages[s], Rodas5P.SlopeWeights(s), 1 / length, Stages[s]);
            System.Solve(Stages[s]);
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
}
