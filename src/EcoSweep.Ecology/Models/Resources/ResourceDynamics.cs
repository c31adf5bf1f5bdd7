using EcoSweep.Ecology.Simulation;
using EcoSweep.Numerics.Linear;
using EcoSweep.Numerics.Stepping;
using EcoSweep.Numerics.Vectors;

namespace EcoSweep.Ecology.Models.Resources;

/// <summary>
/// dR_i/dt = D (S_i - R_i) - Σ_j N_j g_j / y_ij and dN_j/dt = N_j (g_j - d_j).
/// The state holds the logarithms of the two resources, then of each consumer that is present.
/// </summary>
internal sealed class ResourceDynamics(
    Workspace workspace,
    Chemostat chemostat,
    Consumer[] consumers,
    double[] start,
    SolverSettings settings) : DenseSystem(workspace, Unknowns), IDynamics, IRestConditions
{
    private const int Resources = 2;
    private const int Unknowns = 4;

    /// <summary>ln 1e-12. Below it, a consumer counts as absent at an equilibrium.</summary>
    private const double RareLevel = -27.6;

    private readonly RestFinder _finder = new(workspace, Unknowns, settings);
    private readonly DenseLu _restFactors = new(workspace, Unknowns);
    private readonly Block _moved = workspace.Block(Unknowns);
    private readonly Block _amounts = workspace.Block(Unknowns);
    private readonly List<int> _present = [0, 1];
    private readonly double[] _growth = new double[Unknowns];
    private Block _state;

    /// <summary>The consumers in the state, counted from 0.</summary>
    public IReadOnlyList<int> Present => _present;

    public override int Dimension => Resources + _present.Count;

    public StiffSystem System => this;

    int IRestConditions.Count => Dimension;

    public void Start(Block state)
    {
        _present.Clear();
        _present.AddRange([0, 1]);
        for (var i = 0; i < Unknowns; i++)
        {
            state[i] = Elementary.Log(start[i]);
        }

        RemoveBelowFloor(state);
    }

    public override void Rates(Block state, Block rates) => Evaluate(state, rates, withJacobian: false);

    public override void Linearise(Block state, Block rates) => Evaluate(state, rates, withJacobian: true);

    public override void AllowedErrors(Block before, Block after, Block allowed)
    {
        for (var i = 0; i < Unknowns; i += Width)
        {
            allowed.At(i) = settings.Tolerance * AtLeast(AtMost(before.At(i) / RareLevel, after.At(i) / RareLevel), Vec.One);
        }
    }

    public void ToNatural(Block state, Block natural)
    {
        for (var i = 0; i < Unknowns; i += Width)
        {
            natural.At(i) = Elementary.Exp(state.At(i));
        }
    }

    public bool IsAnyBelowFloor(Block state) =>
        Dimension > Resources && state.From(Resources).Extremes(_present.Count).Least < Elementary.Log(settings.Floor);

    public bool RemoveExtinct(StiffIntegrator integrator) => RemoveBelowFloor(integrator.State);

    public double Movement(Block from, Block to)
    {
        var largest = 0.0;
        for (var i = 0; i < Dimension; i++)
        {
            var fades = IsRare(i, from) && to[i] <= from[i];
            largest = Math.Max(largest, fades ? 0 : Math.Abs(to[i] - from[i]));
        }

        return largest;
    }

    public Role RoleOf(int unknown, Block state) => IsRare(unknown, state) ? Role.Rare : Role.Active;

    public Rest TestRest(Block state, double timeLeft)
    {
        _state = state;
        return _finder.Test(this, timeLeft);
    }

    /// <summary>A rare consumer's unknown is held where it is, by the condition 0 = -offset.</summary>
    void IRestConditions.Evaluate(Block offset, Block residuals)
    {
        _state.First(Unknowns).CopyTo(_moved.First(Unknowns));
        _moved.Add(1, offset, Unknowns);
        Linearise(_moved, residuals);
        for (var i = Resources; i < Dimension; i++)
        {
            _growth[i] = residuals[i];
            for (var j = 0; IsRare(i, _state) && j < Dimension; j++)
            {
                (residuals[i], Jacobian[j][i]) = (0, i == j ? -1 : 0);
            }
        }
    }

    bool IRestConditions.Solve(double shift, Block rightHandSide) =>
        _restFactors.TrySolve(Jacobian, Dimension, shift, rightHandSide);

    bool IRestConditions.CanBeInvaded(double timeLeft) =>
        Enumerable.Range(0, Dimension).Any(i => IsRare(i, _state) && _growth[i] > 0);

    double[] IRestConditions.DynamicsJacobian() =>
        [.. Enumerable.Range(0, Dimension).SelectMany(j => Jacobian[j].First(Dimension).ToArray())];

    void IRestConditions.Move(Block offset) => _state.Add(1, offset, Unknowns);

    private static bool IsRare(int unknown, Block state) => unknown >= Resources && state[unknown] < RareLevel;

    private void Evaluate(Block state, Block rates, bool withJacobian)
    {
        var amounts = _amounts;
        ToNatural(state, amounts);
        if (withJacobian)
        {
            Jacobian.Start.First(Jacobian.Stride * Dimension).Clear();
        }

        for (var i = 0; i < Resources; i++)
        {
            var inflow = chemostat.Dilution * (i == 0 ? chemostat.Supply1 : chemostat.Supply2) / amounts[i];
            rates[i] = inflow - chemostat.Dilution;
            Jacobian[i][i] = withJacobian ? -inflow : Jacobian[i][i];
        }

        for (var j = Resources; j < Dimension; j++)
        {
            var consumer = consumers[_present[j - Resources]];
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
                    Jacobian[i][j] = i == 0 ? from1 : from2;
                    Jacobian[j][i] = -usePerGrowth * growth;
                    Jacobian[0][i] -= usePerGrowth * from1;
                    Jacobian[1][i] -= usePerGrowth * from2;
                    Jacobian[i][i] += usePerGrowth * growth;
                }
            }
        }
    }

    private bool RemoveBelowFloor(Block state)
    {
        var before = Dimension;
        for (var at = before - 1; at >= Resources; at--)
        {
            if (state[at] < Elementary.Log(settings.Floor) || double.IsInfinity(state[at]))
            {
                state[at] = state[at + 1];
                _present.RemoveAt(at - Resources);
            }
        }

        return Dimension < before;
    }
}
