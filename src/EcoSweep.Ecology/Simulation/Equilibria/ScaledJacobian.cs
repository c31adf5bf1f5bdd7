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
    private Columns? _entries;

    public Block Units { get; } = workspace.Block(dynamics.Capacity);

    public Block Rates { get; } = workspace.Block(dynamics.Capacity);

    /// <summary>The largest magnitude in each row.</summary>
    public Block RowSizes { get; } = workspace.Block(dynamics.Capacity);

    /// <summary>Column j holds the derivatives by unknown j.</summary>
    public Columns Entries => _entries.GetValueOrDefault();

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
        // A large run may never need the matrix.
        _entries ??= workspace.Matrix(dynamics.Capacity, dynamics.Capacity);
        var jacobian = dynamics.Linearise(state, _plainRates);
        ChooseUnits(state);
        Scale(jacobian);
        FastestRate = Math.Max(RowSizes.LargestMagnitude(dynamics.Dimension), Rates.LargestMagnitude(dynamics.Dimension));
    }

    /// <summary>The same at a state nearby, in the units that it has.</summary>
    public void EvaluateNearby(Block state) => Scale(dynamics.Linearise(state, _plainRates));

    /// <param name="kept">The rows and columns.</param>
    /// <param name="addedToDiagonal">By unknown.</param>
    public Spectrum SpectrumOf(List<int> kept, Func<int, double>? addedToDiagonal = null)
    {
        var matrix = new double[kept.Count * kept.Count];
        for (var column = 0; column < kept.Count; column++)
        {
            var derivatives = Entries[kept[column]];
            for (var row = 0; row < kept.Count; row++)
            {
                matrix[(column * kept.Count) + row] = derivatives[kept[row]];
            }

            matrix[(column * kept.Count) + column] += addedToDiagonal?.Invoke(kept[column]) ?? 0;
        }

        return new(matrix, kept.Count);
    }

    private void ChooseUnits(Block state)
    {
        dynamics.AllowedErrors(state, state, Units);
        for (var i = 0; i < dynamics.Dimension; i++)
        {
            Units[i] = Rarity.SafeUnit(UnitOf(i, state, Units[i] / dynamics.Settings.Tolerance), state[i]);
            _perUnit[i] = IsClock(i) ? 0 : 1 / Units[i];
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
        var (size, entries) = (dynamics.Dimension, Entries);
        for (var i = 0; i < Padded(size); i += Width)
        {
            Rates.At(i) = Before(size, i) & (_plainRates.At(i) * _perUnit.At(i));
            RowSizes.At(i) = Vec.Zero;
        }

        for (var j = 0; j < size; j++)
        {
            var column = entries[j];
            jacobian.CopyColumn(j, column);
            var unit = All(_perUnit[j] == 0 ? 0 : Units[j]);
            for (var i = 0; i < size; i += Width)
            {
                column.At(i) = Before(size, i) & (column.At(i) * unit * _perUnit.At(i));
                RowSizes.At(i) = AtLeast(RowSizes.At(i), Abs(column.At(i)));
            }
        }
    }
}
