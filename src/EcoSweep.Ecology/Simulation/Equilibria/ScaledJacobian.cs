using System.Runtime.CompilerServices;
using EcoSweep.Ecology.Simulation.Loop;
using EcoSweep.Ecology.Simulation.Populations;
using EcoSweep.Numerics.Linear;
using EcoSweep.Numerics.Vectors;

namespace EcoSweep.Ecology.Simulation.Equilibria;

/// <summary>
/// The rates and the Jacobian at a state, with each unknown in a unit of its own: for a level, a factor of e in its value. All
/// entries are then per unit of time, whatever the model's units. Clocks are held still.
/// </summary>
internal sealed class ScaledJacobian(Workspace workspace, Dynamics dynamics)
{
    private readonly Block _plainRates = workspace.Block(dynamics.Capacity);
    private readonly Block _perUnit = workspace.Block(dynamics.Capacity);
    private readonly Block _columnUnits = workspace.Block(dynamics.Capacity);
    private SquareMatrix? _matrix;

    public Block Units { get; } = workspace.Block(dynamics.Capacity);

    public Block Rates { get; } = workspace.Block(dynamics.Capacity);

    /// <summary>The largest magnitude in each row.</summary>
    public Block RowSizes { get; } = workspace.Block(dynamics.Capacity);

    /// <summary>Column j holds the derivatives by unknown j.</summary>
    public SquareMatrix Matrix => _matrix!;

    /// <summary>The largest of the rates and entries, where <see cref="Evaluate"/> was called.</summary>
    public double FastestRate { get; private set; }

    /// <summary>
    /// What an unknown's rate is small beside. That of a mean trait on a plateau is small beside any other mean's.
    /// </summary>
    public double SizeOfRow(int unknown) => Math.Max(RowSizes[unknown], dynamics.RelativeSpeed(unknown) * FastestRate);

    public bool IsClock(int unknown) => dynamics.Unknowns.SegmentOf(unknown).Quantity.IsClock && _plainRates[unknown] != 0;

    /// <summary>Whether nothing moves it, or it is an empty density that nothing fills.</summary>
    public bool IsFrozen(int unknown, Block state) =>
        (RowSizes[unknown] == 0 && Rates[unknown] == 0) || (dynamics.Unknowns.IsEmpty(unknown, state) && Rates[unknown] <= 0);

    /// <summary>Whether a rate of an unknown cannot be told from 0, as that of a species with an identical twin.</summary>
    public bool IsRounding(int unknown, double rate) => Math.Abs(rate) <= 1e-13 * RowSizes[unknown];

    public void Evaluate(Block state)
    {
        var jacobian = dynamics.Linearise(state, _plainRates);
        ChooseUnits(state);
        Scale(jacobian);
        FastestRate = Math.Max(RowSizes.LargestMagnitude(dynamics.Dimension), Rates.LargestMagnitude(dynamics.Dimension));
    }

    /// <summary>The same at a state nearby, in the units that it has.</summary>
    public void EvaluateNearby(Block state) => Scale(dynamics.Linearise(state, _plainRates));

    private void ChooseUnits(Block state)
    {
        dynamics.AllowedErrors(state, state, Units);
        for (var i = 0; i < dynamics.Dimension; i++)
        {
            Units[i] = Rarity.SafeUnit(UnitOf(i, state, Units[i] / dynamics.Settings.Tolerance), state[i]);
            _perUnit[i] = IsClock(i) ? 0 : 1 / Units[i];
            _columnUnits[i] = _perUnit[i] == 0 ? 0 : Units[i];
        }

        _perUnit.ClearPadding(dynamics.Dimension);
    }

    /// <summary>A rising density is its own unit, so that it does not pass for 0 while it is small.</summary>
    private double UnitOf(int unknown, Block state, double errorUnit)
    {
        var segment = dynamics.Unknowns.SegmentOf(unknown);
        if (dynamics.Unknowns.IsLevel(unknown))
        {
            return segment.RampScale == 0 ? 1 : 1 / segment.Ramp.At(segment.Scale.Density(All(state[unknown])))[0];
        }

        var isRising = segment.Quantity.MayHaveInflow && state[unknown] > 0 && _plainRates[unknown] > 0;
        return isRising ? state[unknown] : errorUnit;
    }

    [MethodImpl(Hot)]
    private void Scale(ILinearSolver jacobian)
    {
        var size = dynamics.Dimension;
        for (var i = 0; i < Padded(size); i += Width)
        {
            Rates.At(i) = Before(size, i) & (_plainRates.At(i) * _perUnit.At(i));
        }

        // A large run may never need the matrix.
        _matrix ??= (jacobian as SquareMatrix)?.NewMatrix(workspace, dynamics.Capacity)
            ?? new DenseSolver(workspace, dynamics.Capacity);
        _matrix.Load(jacobian, size);
        _matrix.Scale(ofRows: _perUnit, ofColumns: _columnUnits);
        _matrix.WriteRowSizes(RowSizes);
    }
}
