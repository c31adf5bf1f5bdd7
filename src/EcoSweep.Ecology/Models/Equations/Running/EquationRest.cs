using System.Runtime.CompilerServices;
using EcoSweep.Ecology.Simulation;
using EcoSweep.Numerics.Linear;
using EcoSweep.Numerics.Vectors;

namespace EcoSweep.Ecology.Models.Equations.Running;

/// <summary>
/// A model rests when one implicit step of a very long time H barely moves it: f(x + d) = d / H for a small d. For all but the
/// slowest unknowns that is f = 0, and one that is frozen needs no equilibrium of its own. Each condition is divided by the size
/// of its row of the Jacobian, so that slow evolution counts as much as fast ecology. Rare unknowns are held where they are.
/// </summary>
internal sealed class EquationRest(Workspace workspace, EquationSystem system, int capacity, SolverSettings settings)
    : IRestConditions
{
    /// <summary>H is the end time, or this if it is more.</summary>
    public const double ShortestHorizon = 1e10;

    /// <summary>As a share of what moves it, a growth rate below this is rounding.</summary>
    private const double NoGrowth = 1e-13;

    /// <summary>The unit of a smaller density that is not followed in logarithms.</summary>
    private const double LeastDensityUnit = 1e-6;

    private readonly double _perHorizon = 1 / Math.Max(settings.EndTime, ShortestHorizon);
    private readonly Rarity _rarity = new(system.Memory, system.Unknowns, Rarity.RareDensity);

    /// <summary>At the end time a species may still linger on a ramp. It then counts as rare if it is no survivor.</summary>
    private readonly Rarity _finalRarity = new(system.Memory, system.Unknowns, settings.SurvivalThreshold);

    private readonly RestFinder _finder = new(workspace, capacity, settings);
    private readonly DenseLu _factors = new(workspace, capacity);
    private readonly Columns _scaled = workspace.Matrix(capacity, capacity);
    private readonly Block _units = workspace.Block(capacity);
    private readonly Block _rates = workspace.Block(capacity);
    private readonly Block _moved = workspace.Block(capacity);
    private readonly List<int> _free = [];
    private readonly List<int> _held = [];
    private Block _state;
    private bool _isRareDensityRising;

    public int Count => _free.Count;

    public Rest Test(Block state, double timeLeft)
    {
        _state = state;
        system.Units.Write(state, state, 1, _units);
        system.AcceptedRates(state, _rates);
        _free.Clear();
        _held.Clear();
        _isRareDensityRising = false;
        for (var unknown = 0; unknown < system.Dimension; unknown++)
        {
            var segment = system.Unknowns.SegmentOf(unknown);
            var isRare = (timeLeft > 0 ? _rarity : _finalRarity).IsRare(unknown, state);
            if (segment.IsLogarithmic)
            {
                _units[unknown] = 1;
                (isRare ? _held : _free).Add(unknown);
            }
            else if (!segment.IsDensity || state[unknown] > 0 || _rates[unknown] > 0)
            {
                // A density that is absent and stays so is left out, or an unstable state would conjure it up.
                _units[unknown] = segment.IsDensity ? Math.Max(state[unknown], LeastDensityUnit) : _units[unknown];
                _isRareDensityRising |= isRare && _rates[unknown] > RestFinder.VanishedResidual * state[unknown];
                _free.Add(unknown);
            }
        }

        return _finder.Test(this, timeLeft);
    }

    [MethodImpl(Hot)]
    public void Evaluate(Block offset, Block residuals)
    {
        _moved.CopyFrom(_state, Padded(system.Dimension));
        Move(_moved, offset);
        system.Linearise(_moved, _rates);
        var jacobian = system.Jacobian;
        for (var row = 0; row < Count; row++)
        {
            var i = _free[row];
            var size = Math.Max(SizeOfRow(i), _perHorizon * _units[i]);
            residuals[row] = (_rates[i] - (offset[row] * _units[i] * _perHorizon)) / size;
            for (var column = 0; column < Count; column++)
            {
                _scaled[column][row] = jacobian[_free[column]][i] * _units[_free[column]] / size;
            }

            _scaled[row][row] -= _units[i] * _perHorizon / size;
        }
    }

    public bool Solve(double shift, Block rightHandSide) => _factors.TrySolve(_scaled, Count, shift, rightHandSide);

    public bool CanBeInvaded(double timeLeft) =>
        _isRareDensityRising || _held.Exists(unknown => _rates[unknown] > NoGrowth * SizeOfRow(unknown));

    public double[] DynamicsJacobian()
    {
        var matrix = new double[Count * Count];
        for (var column = 0; column < Count; column++)
        {
            for (var row = 0; row < Count; row++)
            {
                var (i, j) = (_free[row], _free[column]);
                matrix[(column * Count) + row] = system.Jacobian[j][i] * _units[j] / _units[i];
            }
        }

        return matrix;
    }

    public void Move(Block offset) => Move(_state, offset);

    private void Move(Block state, Block offset)
    {
        for (var at = 0; at < Count; at++)
        {
            var unknown = _free[at];
            state[unknown] += offset[at] * _units[unknown];
        }
    }

    [MethodImpl(Hot)]
    private double SizeOfRow(int unknown)
    {
        var jacobian = system.Jacobian;
        var size = 0.0;
        for (var column = 0; column < Count; column++)
        {
            size = AtLeast(size, Math.Abs(jacobian[_free[column]][unknown] * _units[_free[column]]));
        }

        return size;
    }
}
