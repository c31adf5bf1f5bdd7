using EcoSweep.Ecology.Simulation.Loop;
using EcoSweep.Ecology.Simulation.Populations;
using EcoSweep.Numerics.Stepping;
using EcoSweep.Numerics.Vectors;

namespace EcoSweep.Ecology.Simulation.Maps;

/// <summary>A generation that no event interrupts, with the model's own derivatives.</summary>
internal sealed class GenerationMap(Workspace workspace, Dynamics dynamics, double start) : RepeatedMap(
    dynamics, period: 1, start)
{
    private readonly Dynamics _dynamics = dynamics;
    private readonly Block _state = workspace.Block(dynamics.Capacity);
    private readonly Block _next = workspace.Block(dynamics.Capacity);

    public override double Precision => 1e-13;

    public override double SlopePrecision => 1e-9;

    public override double Radius => _dynamics.Settings.Radius;

    public override double[]? Image(double[] values, long index, int count)
    {
        Load(values);
        for (var generation = 0; generation < count; generation++)
        {
            if (!TryAdvance())
            {
                return null;
            }
        }

        double[] image = [.. values];
        _dynamics.Unknowns.WriteNatural(_state, image);
        return image;
    }

    public override double[]? Slopes(double[] values, long index, int count, int[] slots, double[] units)
    {
        using var scratch = new Workspace();
        var size = _dynamics.Dimension;
        var unknowns = Array.ConvertAll(slots, slot => _dynamics.Unknowns.UnknownAt[slot]);
        Columns changes = scratch.Matrix(size, slots.Length), generation = scratch.Matrix(size, size);
        for (var column = 0; column < slots.Length; column++)
        {
            changes[column][unknowns[column]] = units[column];
        }

        Load(values);
        for (var left = count; left > 0; left--)
        {
            Carry(changes, slots.Length, generation);
            if (!TryAdvance())
            {
                return null;
            }
        }

        Spent += (long)count * slots.Length;
        return [.. Enumerable.Range(0, slots.Length).SelectMany(
            column => unknowns.Zip(units, (row, unit) => changes[column][row] / unit))];
    }

    /// <summary>Takes some small changes through the generation that starts at the present state.</summary>
    private void Carry(Columns changes, int count, Columns generation)
    {
        var size = _dynamics.Dimension;
        var ofChange = _dynamics.Linearise(_state, _next);
        for (var column = 0; column < size; column++)
        {
            ofChange.CopyColumn(column, generation[column]);
            generation[column][column] += 1;
        }

        for (var column = 0; column < count; column++)
        {
            _next.First(Padded(size)).Clear();
            _next.AddProduct(1, generation, changes[column], size);
            changes[column].CopyFrom(_next, Padded(size));
        }
    }

    private void Load(double[] values)
    {
        for (var unknown = 0; unknown < _dynamics.Dimension; unknown++)
        {
            _state[unknown] = values[_dynamics.Unknowns.SlotOf[unknown]];
        }
    }

    private bool TryAdvance()
    {
        Spent++;
        var isFinite = ((IMap)_dynamics).TryStep(_state, time: 0, end: 1, _next);
        _state.CopyFrom(_next, Padded(_dynamics.Dimension));
        return isFinite;
    }
}
