using EcoSweep.Ecology.Simulation.Loop;
using EcoSweep.Numerics.Linear;
using EcoSweep.Numerics.Vectors;

namespace EcoSweep.Ecology.Simulation.Equilibria;

/// <summary>
/// Looks for a steady state beside a state. Small rates prove nothing, since evolution may be ten million times slower than
/// ecology; the distance to the steady state does, and Newton's method measures it. It solves for one implicit step of a very
/// long time H, f(x + d) = d / H, so an unknown that is all but frozen needs no steady state of its own. Each condition is
/// divided by the size of its row of the Jacobian, so that slow processes count as much as fast ones.
/// </summary>
internal sealed class NewtonSearch
{
    /// <summary>H is this many end times, or this many lifetimes of the fastest process if that is more.</summary>
    private const double EndTimesAhead = 1e4, LifetimesAhead = 1e10;

    /// <summary>Lets the method through neutral directions, as between identical species.</summary>
    private const double Shift = 1e-8;

    private const double RoundingResidual = 1e-14, VanishedResidual = 1e-9;

    private const int MostIterations = 8;

    private readonly Dynamics _dynamics;
    private readonly ScaledJacobian _jacobian;
    private readonly Block _state;
    private readonly Block _update;
    private readonly Block _perHorizon;
    private readonly Block _sizes;
    private readonly Block _freeSizes;
    private readonly SquareMatrix _conditions;
    private bool _isDisplaced;

    /// <param name="scratch">Memory for as long as it is used.</param>
    /// <param name="dynamics">The run.</param>
    /// <param name="jacobian">Evaluated at the state. It is left where the search ends.</param>
    /// <param name="state">The state, which is not changed.</param>
    /// <param name="vanishing">The levels that are held where they are.</param>
    public NewtonSearch(Workspace scratch, Dynamics dynamics, ScaledJacobian jacobian, Block state, Vanishing vanishing)
    {
        _dynamics = dynamics;
        _jacobian = jacobian;
        _state = state;
        var size = dynamics.Dimension;
        Free = [.. Enumerable.Range(0, size).Where(i => !vanishing.Contains(i) && !jacobian.IsFrozen(i, state))];
        Point = scratch.Copy(state.First(size));
        Offset = scratch.Block(Free.Count);
        _update = scratch.Block(Free.Count);
        _freeSizes = scratch.Block(Free.Count);
        _conditions = jacobian.Matrix.NewMatrix(scratch, Free.Count);
        _perHorizon = scratch.Block(size);
        _sizes = scratch.Block(size);
        var endTime = dynamics.Settings.EndTime;
        var horizon = Math.Max(EndTimesAhead * endTime, LifetimesAhead / jacobian.FastestRate);
        var driven = FindDriven(vanishing);
        for (var i = 0; i < size; i++)
        {
            // What only the vanishing levels drive comes to a stop with them.
            _perHorizon[i] = 1 / (driven.Contains(i) ? endTime : horizon);
            _sizes[i] = Math.Max(jacobian.SizeOfRow(i), _perHorizon[i]);
        }
    }

    /// <summary>The unknowns that it solves for.</summary>
    public List<int> Free { get; }

    /// <summary>For each of those, the way from the state to <see cref="Point"/>, in its unit.</summary>
    public Block Offset { get; }

    public double Distance => Offset.LargestMagnitude(Free.Count);

    public Block Point { get; }

    public int Factorisations { get; private set; }

    /// <summary>What an unknown's rate is small beside.</summary>
    public double SizeOfRate(int unknown) => _sizes[unknown];

    public bool Converges()
    {
        var previous = double.PositiveInfinity;
        for (var iteration = 0; iteration < MostIterations; iteration++)
        {
            if (WriteResiduals() <= RoundingResidual || previous < 1e-11)
            {
                return true;
            }

            var size = TrySolve(Shift) ? _update.LargestMagnitude(Free.Count) : double.NaN;
            Offset.Add(1, _update, Padded(Free.Count));
            if (!(size <= previous / 2 && Distance <= _dynamics.Settings.Radius))
            {
                return false;
            }

            previous = size;
            _isDisplaced = true;
            _jacobian.EvaluateNearby(MovePoint());
        }

        return false;
    }

    /// <summary>
    /// Goes back to the state. Rates can vanish there far from any steady state, as for a mean that creeps over a plateau.
    /// </summary>
    public bool HaveRatesVanished()
    {
        Offset.First(Free.Count).Clear();
        MovePoint();
        if (_isDisplaced)
        {
            _jacobian.EvaluateNearby(Point);
        }

        return WriteResiduals() <= VanishedResidual;
    }

    /// <summary>
    /// Tiny rates still exclude one of two similar species in a long run. One implicit step of the run's length shows that.
    /// </summary>
    public bool DoAmountsDrift()
    {
        const double LargestDrift = 0.01;
        WriteResiduals();
        var amounts = Free.Index().Where(free => _dynamics.RelativeSpeed(free.Item) == 0);
        return !TrySolve(Math.Clamp(1 / (_dynamics.Settings.EndTime * _jacobian.FastestRate), 1e-12, 1))
            || amounts.Any(free => !(Math.Abs(_update[free.Index]) <= LargestDrift));
    }

    /// <summary>Puts <see cref="Point"/> at <see cref="Offset"/>.</summary>
    public Block MovePoint()
    {
        for (var at = 0; at < Free.Count; at++)
        {
            Point[Free[at]] = _state[Free[at]] + (Offset[at] * _jacobian.Units[Free[at]]);
        }

        return Point;
    }

    /// <summary>As a count of infections is by those who are infected, or a mean trait by the density that halts it.</summary>
    private HashSet<int> FindDriven(Vanishing vanishing)
    {
        if (vanishing.Levels is [])
        {
            return [];
        }

        var (matrix, unknowns) = (_jacobian.Matrix, _dynamics.Unknowns);
        var largest = matrix.EntriesAtLeast(vanishing.Levels, _jacobian.RowSizes);
        var halted =
            from row in Enumerable.Range(0, matrix.Size)
            let halting = unknowns.HaltingUnknown(row)
            let slope = halting >= 0 && vanishing.Contains(halting) ? Math.Abs(matrix[row, halting]) : 0
            where slope > 0 && slope >= Math.Abs(_jacobian.Rates[row]) / 2
            select row;
        var pushed = largest.Where(entry => entry.Column != unknowns.HaltingUnknown(entry.Row)).Select(entry => entry.Row);
        return [.. pushed, .. halted];
    }

    /// <returns>The largest.</returns>
    private double WriteResiduals()
    {
        for (var at = 0; at < Free.Count; at++)
        {
            var i = Free[at];
            _update[at] = (_jacobian.Rates[i] - (Offset[at] * _perHorizon[i])) / _sizes[i];
        }

        return _update.LargestMagnitude(Free.Count);
    }

    /// <summary>Replaces the residuals by the step that would cancel them.</summary>
    private bool TrySolve(double shift)
    {
        for (var at = 0; at < Free.Count; at++)
        {
            _freeSizes[at] = _sizes[Free[at]];
        }

        _conditions.LoadPart(_jacobian.Matrix, Free);
        _conditions.DivideRows(_freeSizes);
        for (var at = 0; at < Free.Count; at++)
        {
            _conditions.AddToDiagonal(at, -_perHorizon[Free[at]] / _freeSizes[at]);
        }

        Factorisations++;
        if (_conditions.Factor(shift) == 0)
        {
            return false;
        }

        _conditions.Solve(_update);
        return true;
    }
}
