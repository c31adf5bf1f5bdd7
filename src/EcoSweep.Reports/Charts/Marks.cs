using EcoSweep.Reports.Drawing;

namespace EcoSweep.Reports.Charts;

internal sealed record LineMark(double[] X, double[] Y, Pen Pen) : Mark
{
    public override IEnumerable<double> Xs => X;

    public override IEnumerable<double> Ys => Y;

    public override void Draw(ICanvas canvas, Viewport view)
    {
        foreach (var points in view.Stretches(X, Y).Select(stretch => view.Trace(stretch, X, Y)))
        {
            if (points.Count > 1)
            {
                canvas.Line(points, Pen);
            }
            else
            {
                canvas.Symbols(points, Symbol.Dot, Pen.Width + 0.5, Pen.Colour);
            }
        }
    }
}

internal sealed record BandMark(double[] X, double[] Lower, double[] Upper, Colour Fill) : Mark
{
    public override IEnumerable<double> Xs => X;

    public override IEnumerable<double> Ys => Lower.Concat(Upper);

    public override void Draw(ICanvas canvas, Viewport view)
    {
        foreach (var stretch in view.Stretches(X, Lower, Upper))
        {
            canvas.Polygon([.. view.Trace(stretch, X, Upper), .. view.Trace(Enumerable.Reverse(stretch), X, Lower)], Fill);
        }
    }
}

internal sealed record PointsMark(double[] X, double[] Y, Colour Colour, double Radius, Symbol Symbol = Symbol.Dot) : Mark
{
    public override IEnumerable<double> Xs => X;

    public override IEnumerable<double> Ys => Y;

    public override void Draw(ICanvas canvas, Viewport view) => canvas.Symbols(
        [.. view.Stretches(X, Y).SelectMany(stretch => stretch).Select(index => view.At(X[index], Y[index]))], Symbol, Radius,
        Colour);
}

/// <summary>An upright line: an error bar or a stem. A lower end that the axis cannot show is the panel's floor.</summary>
internal sealed record SpanMark(double X, double Lower, double Upper, Pen Pen) : Mark
{
    public override IEnumerable<double> Xs => [X];

    public override IEnumerable<double> Ys => [Lower, Upper];

    public override void Draw(ICanvas canvas, Viewport view)
    {
        if (view.CanShow(X, Upper))
        {
            canvas.Line([view.At(X, view.CanShow(X, Lower) ? Lower : view.Y.Low), view.At(X, Upper)], Pen);
        }
    }
}

/// <summary>A level line across the whole panel.</summary>
internal sealed record RuleMark(double Y, Pen Pen) : Mark
{
    public override IEnumerable<double> Xs => [];

    public override IEnumerable<double> Ys => [Y];

    public override void Draw(ICanvas canvas, Viewport view) =>
        canvas.Line([view.At(view.X.Low, Y), view.At(view.X.High, Y)], Pen);
}

/// <summary>A few words, upright, in the middle of the panel's height.</summary>
internal sealed record RemarkMark(double X, string Text) : Mark
{
    public override IEnumerable<double> Xs => [X];

    public override IEnumerable<double> Ys => [];

    public override void Draw(ICanvas canvas, Viewport view) => canvas.Text(
        Text, view.Area.Centre with { X = view.Left(X) }, new TextStyle(AxisLabels.Size, Palette.Muted, Anchor.Middle, -90));
}

internal sealed record BarMark(double Left, double Right, double Lower, double Upper, Colour Fill) : Mark
{
    public override IEnumerable<double> Xs => [Left, Right];

    public override IEnumerable<double> Ys => [Lower, Upper];

    public override void Draw(ICanvas canvas, Viewport view) =>
        canvas.Rectangle(Area.Between(view.At(Left, Lower), view.At(Right, Upper)), Fill);
}

/// <summary>Tukey's box: quartiles, with whiskers to the furthest values within 1.5 box lengths.</summary>
internal sealed record BoxMark(double X, double Width, FiveNumbers Numbers, Colour Colour) : Mark
{
    public override IEnumerable<double> Xs => [X];

    public override IEnumerable<double> Ys => [Numbers.LowerWhisker, Numbers.UpperWhisker];

    public override void Draw(ICanvas canvas, Viewport view)
    {
        var (lowest, lower, median, upper, highest) = Numbers;
        var (left, right, pen) = (X - (Width / 2), X + (Width / 2), new Pen(Colour.Towards(Palette.Ink, 0.3)));
        canvas.Line([view.At(X, lowest), view.At(X, lower)], pen);
        canvas.Line([view.At(X, upper), view.At(X, highest)], pen);
        canvas.Rectangle(Area.Between(view.At(left, lower), view.At(right, upper)), Colour.Faded(0.18), pen);
        canvas.Line([view.At(left, median), view.At(right, median)], pen with { Width = 2 });
    }
}

internal readonly record struct FiveNumbers(double LowerWhisker, double Lower, double Median, double Upper, double UpperWhisker);
