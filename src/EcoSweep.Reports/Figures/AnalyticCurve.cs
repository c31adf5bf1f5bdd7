using EcoSweep.Campaigns.Presentation;
using EcoSweep.Reports.Charts;
using EcoSweep.Reports.Data;
using EcoSweep.Reports.Drawing;

namespace EcoSweep.Reports.Figures;

/// <summary>A figure's formula as a line: its mean over the runs at each level of x, and smooth in between.</summary>
internal sealed class AnalyticCurve(CurveRequest request, string label, Frame frame, Variable x)
{
    private const int PointsOnLine = 120;

    // A factor with named levels can have the name of a parameter that they set.
    private readonly Dictionary<string, Variable> _inputs = request.Formula.Names
        .ToDictionary(name => name, name => frame.Variables.First(variable => variable.Name == name && variable.IsNumeric));

    public string Label => label;

    public LineMark Through(double[] places, List<int[]> rowsAtPlace, Pen pen)
    {
        List<(double X, double Y)> points = [];
        var steps = Math.Max(1, PointsOnLine / Math.Max(1, places.Length));
        for (var index = 0; index < places.Length; index++)
        {
            var (from, rows) = (places[index], rowsAtPlace[index]);
            points.Add((from, Mean(rows, from)));
            // Between two levels the formula is known only if nothing in it but x changes from one to the other.
            if (index + 1 < places.Length && places[index + 1] is var to
                && IsClose(Mean(rows, to), Mean(rowsAtPlace[index + 1], to)))
            {
                points.AddRange(Enumerable.Range(1, steps - 1).Select(step => from + ((to - from) * step / steps))
                    .Select(at => (at, Mean(rows, at))));
            }
        }

        return new LineMark([.. points.Select(point => point.X)], [.. points.Select(point => point.Y)], pen);
    }

    public static bool IsClose(double one, double other) => one.Equals(other) || Math.Abs(one - other) <= 1e-9 * Math.Abs(other);

    private double Mean(int[] rows, double at) => rows
        .Select(row =>
            request.Formula.Evaluate(name => name == x.Name && x.LevelNumbers is not null ? at : _inputs[name].Number(row)))
        .Where(double.IsFinite)
        .DefaultIfEmpty(double.NaN)
        .Average();
}
