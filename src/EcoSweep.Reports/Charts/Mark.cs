using EcoSweep.Reports.Drawing;

namespace EcoSweep.Reports.Charts;

/// <summary>Something drawn in a panel, in the units of its axes.</summary>
internal abstract record Mark
{
    /// <summary>The values that the x axis has to reach.</summary>
    public abstract IEnumerable<double> Xs { get; }

    /// <summary>The values that the y axis has to reach.</summary>
    public abstract IEnumerable<double> Ys { get; }

    public abstract void Draw(ICanvas canvas, Viewport view);
}

/// <summary>Where a panel lies on the canvas, and what its edges stand for.</summary>
internal sealed record Viewport(Area Area, Scale X, Scale Y)
{
    public bool CanShow(double x, double y) => X.Axis.CanShow(x) && Y.Axis.CanShow(y);

    public Point At(double x, double y) => new(Left(x), Top(y));

    public double Left(double x) => Area.Left + (Near(X.Share(x)) * Area.Width);

    public double Top(double y) => Area.Bottom - (Near(Y.Share(y)) * Area.Height);

    /// <summary>The runs of consecutive points that can be shown. A gap in the data is a gap in the line.</summary>
    public IEnumerable<int[]> Stretches(double[] x, params double[][] ys)
    {
        var start = 0;
        for (var index = 0; index <= x.Length; index++)
        {
            if (index == x.Length || !ys.All(y => CanShow(x[index], y[index])))
            {
                if (index > start)
                {
                    yield return [.. Enumerable.Range(start, index - start)];
                }

                start = index + 1;
            }
        }
    }

    /// <summary>Leaves out points within a third of a pixel of the last one kept, which bounds a dense line's size.</summary>
    public List<Point> Trace(IEnumerable<int> indices, double[] x, double[] y)
    {
        List<Point> points = [];
        foreach (var point in indices.Select(index => At(x[index], y[index])))
        {
            if (points.Count == 0 || Math.Abs(point.X - points[^1].X) + Math.Abs(point.Y - points[^1].Y) > 0.33)
            {
                points.Add(point);
            }
        }

        return points;
    }

    // Renderers lose precision, or dash for ever, on a line that ends very far outside the panel.
    private static double Near(double share) => double.IsNaN(share) ? 0 : Math.Clamp(share, -50, 50);
}
