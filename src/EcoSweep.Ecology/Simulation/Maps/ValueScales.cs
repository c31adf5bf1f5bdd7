using EcoSweep.Ecology.Simulation.Populations;

namespace EcoSweep.Ecology.Simulation.Maps;

/// <summary>
/// Compares the values of a run by slot. A density counts against itself, however small it is. Another variable may be 0 but for
/// the errors in the largest that it has been, and so may a density that is emptied and then refilled from elsewhere.
/// </summary>
internal sealed class ValueScales
{
    private readonly RepeatedMap _map;
    private readonly double[] _peaks;
    private readonly Kind[] _kinds;

    public ValueScales(StateLayout layout, RepeatedMap map)
    {
        _map = map;
        _peaks = new double[layout.SlotCount];
        _kinds = Array.ConvertAll(layout.AreDensities, isDensity => isDensity ? Kind.Density : Kind.Variable);
    }

    private enum Kind
    {
        Variable,
        Density,
        Refilled,

        /// <summary>Refilled, and 0 just after the events with which the period begins.</summary>
        Emptied,
    }

    public void Forget() => Array.Clear(_peaks);

    public void Follow(double[] values)
    {
        foreach (var slot in _map.Slots)
        {
            _peaks[slot] = AtLeast(_peaks[slot], Math.Abs(values[slot]));
        }
    }

    /// <summary>Finds the densities whose values at the beginning of a period are swamped by their inflow at once.</summary>
    /// <param name="values">At that beginning.</param>
    /// <param name="soon">A little later.</param>
    /// <param name="share">Of the period, the time between them.</param>
    public void FindRefilled(double[] values, double[] soon, double share)
    {
        const double MostRisesInPeriod = 1e4;
        foreach (var slot in _map.Slots)
        {
            var isSwamped = soon[slot] - values[slot] > MostRisesInPeriod * share * values[slot];
            _kinds[slot] = _kinds[slot] == Kind.Variable ? Kind.Variable : isSwamped ? Kind.Refilled : Kind.Density;
        }
    }

    /// <summary>Finds those of the refilled densities that are 0 just after the events with which the period begins.</summary>
    public void FindEmptied(double[] afterEvents)
    {
        foreach (var slot in _map.Slots.Where(slot => _kinds[slot] is Kind.Refilled or Kind.Emptied))
        {
            _kinds[slot] = afterEvents[slot] == 0 ? Kind.Emptied : Kind.Refilled;
        }
    }

    public bool IsDensity(int slot) => _kinds[slot] == Kind.Density;

    /// <summary>Whether events leave nothing of it, so that its value at the beginning of a period is a mere trace.</summary>
    public bool IsEmptied(int slot) => _kinds[slot] == Kind.Emptied;

    public bool WasPresent(int slot) => IsDensity(slot) && _peaks[slot] > 0;

    /// <summary>Of a density alone.</summary>
    public bool IsRare(double[] values, int slot) => IsDensity(slot) && values[slot] < Rarity.RareShare * _peaks[slot];

    /// <summary>The size of which a small disturbance is a share.</summary>
    public double UnitOf(double[] values, int slot) =>
        Math.Max(Math.Abs(values[slot]), IsDensity(slot) ? 0 : 1e-3 * _peaks[slot]) is > 0 and var unit ? unit : 1;

    public bool AreClose(double[] one, double[] other, int slot, double share) =>
        Math.Abs(one[slot] - other[slot])
        <= (share * AtLeast(Math.Abs(one[slot]), Math.Abs(other[slot]))) + (IsDensity(slot) ? 0 : _map.Precision * _peaks[slot]);

    /// <summary>Whether all that is not rare in the first is close in the second.</summary>
    public bool AreClose(double[] one, double[] other, double share)
    {
        foreach (var slot in _map.Slots)
        {
            if (!AreClose(one, other, slot, share) && !IsRare(one, slot))
            {
                return false;
            }
        }

        return true;
    }
}
