namespace EcoSweep.Reports.Statistics;

/// <summary>Holm's step-down correction, which bounds the chance of any false finding in a family of tests.</summary>
internal static class Holm
{
    /// <summary>NaN is no test: it stays NaN and does not count.</summary>
    public static double[] Adjust(IReadOnlyList<double> pValues)
    {
        var adjusted = pValues.ToArray();
        var tests = pValues.Index().Where(test => !double.IsNaN(test.Item)).OrderBy(test => test.Item).ToList();
        var highest = 0.0;
        for (var rank = 0; rank < tests.Count; rank++)
        {
            highest = Math.Max(highest, Math.Min(1, (tests.Count - rank) * tests[rank].Item));
            adjusted[tests[rank].Index] = highest;
        }

        return adjusted;
    }
}
