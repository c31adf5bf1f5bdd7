using EcoSweep.Ecology.Simulation.Loop;
using EcoSweep.Ecology.Simulation.Populations;
using EcoSweep.Numerics.Linear;
using EcoSweep.Numerics.Vectors;

namespace EcoSweep.Ecology.Models.Resources;

/// <summary>
/// dR_i/dt = D (S_i - R_i) - Σ_j N_j g_j / y_ij and dN_j/dt = N_j (g_j - d_j).
/// The state holds the logarithms of the two resources, then of each consumer that is present.
/// </summary>
internal sealed class ResourceDynamics(Workspace workspace, Chemostat chemostat, Consumer[] consumers, SolverSettings settings)
    : Dynamics(workspace, Layout, settings)
{
    public const int Resources = 2;

    private static readonly StateLayout Layout = new(
        Quantity.InSlots(0, Resources, isDensity: false, isLogarithmic: true),
        Quantity.InSlots(Resources, 2, isDensity: true, isLogarithmic: true));

    private readonly DenseSolver _jacobian = new(workspace, Layout.EntryCount);
    private readonly Block _amounts = workspace.Block(Layout.EntryCount);

    public override void Rates(Block state, Block rates) => Evaluate(state, rates, withJacobian: false);

    public override ILinearSolver Linearise(Block state, Block rates)
    {
        Evaluate(state, rates, withJacobian: true);
        return _jacobian;
    }

    public override void AllowedErrors(Block before, Block after, Block allowed)
    {
        for (var i = 0; i < Dimension; i += Width)
        {
            allowed.At(i) = Settings.Tolerance * Rarity.ErrorUnits(i, before, after, Rarity.PerTwelveDecades);
        }
    }

    private void Evaluate(Block state, Block rates, bool withJacobian)
    {
        var amounts = _amounts;
        var jacobian = _jacobian.Resize(Dimension);
        Unknowns.ToNatural(state, amounts);
        if (withJacobian)
        {
            jacobian.Start.First(jacobian.Stride * Dimension).Clear();
        }

        for (var i = 0; i < Resources; i++)
        {
            var inflow = chemostat.Dilution * (i == 0 ? chemostat.Supply1 : chemostat.Supply2) / amounts[i];
            rates[i] = inflow - chemostat.Dilution;
            jacobian[i][i] = withJacobian ? -inflow : jacobian[i][i];
        }

        for (var j = Resources; j < Dimension; j++)
        {
            var consumer = consumers[Unknowns.SlotOf[j] - Resources];
            var (per1, per2) = consumer.GrowthPerResource(amounts[0], amounts[1]);
            var (from1, from2) = (per1 * amounts[0], per2 * amounts[1]);
            var growth = from1 + from2;
            rates[j] = growth - consumer.Death;
            for (var i = 0; i < Resources; i++)
            {
                var usePerGrowth = amounts[j] / (amounts[i] * (i == 0 ? consumer.Yield1 : consumer.Yield2));
                rates[i] -= usePerGrowth * growth;
                if (withJacobian)
                {
                    jacobian[i][j] = i == 0 ? from1 : from2;
                    jacobian[j][i] = -usePerGrowth * growth;
                    jacobian[0][i] -= usePerGrowth * from1;
                    jacobian[1][i] -= usePerGrowth * from2;
                    jacobian[i][i] += usePerGrowth * growth;
                }
            }
        }
    }
}
