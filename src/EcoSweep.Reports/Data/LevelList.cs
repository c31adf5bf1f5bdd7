namespace EcoSweep.Reports.Data;

/// <summary>Numbers the levels of a factor in the order in which they turn up. An empty name is no level, and has -1.</summary>
internal sealed class LevelList
{
    private readonly OrderedDictionary<string, double> _numbers = [];

    public int Count => _numbers.Count;

    /// <param name="level">Its name.</param>
    /// <param name="number">What it stands for on a numeric axis, or NaN.</param>
    public int PlaceOf(string level, double number)
    {
        if (level == "")
        {
            return -1;
        }

        _numbers.TryAdd(level, number, out var place);
        return place;
    }

    /// <summary>-1 for one that has not turned up.</summary>
    public int Find(string level) => _numbers.IndexOf(level);

    public Variable ToFactor(string name, string label, int rowCount, Func<int, int> placeOfRow) =>
        new Variable(name, label, row => placeOfRow(row) is >= 0 and var place ? place : double.NaN)
        {
            IsFactor = true,
            IsWhole = _numbers.Values.All(double.IsInteger),
            Levels = [.. _numbers.Keys],
            LevelNumbers = Count > 0 && _numbers.Values.All(double.IsFinite) ? [.. _numbers.Values] : null,
        }.Narrowed(rowCount);
}
