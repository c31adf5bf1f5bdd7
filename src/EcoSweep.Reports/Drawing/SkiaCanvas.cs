using SkiaSharp;

namespace EcoSweep.Reports.Drawing;

internal sealed class SkiaCanvas(SKCanvas canvas) : ICanvas
{
    public static SKColor ToSkia(Colour colour) =>
        new(colour.Red, colour.Green, colour.Blue, (byte)Math.Round(colour.Opacity * 255));

    public void Line(IReadOnlyList<Point> points, Pen pen)
    {
        using var path = Path(points, close: false);
        using var paint = Stroke(pen);
        canvas.DrawPath(path, paint);
    }

    public void Polygon(IReadOnlyList<Point> points, Colour fill)
    {
        using var path = Path(points, close: true);
        using var paint = Fill(fill);
        canvas.DrawPath(path, paint);
    }

    public void Rectangle(Area area, Colour? fill, Pen? outline = null)
    {
        if (fill is { } colour)
        {
            using var paint = Fill(colour);
            // Smoothed edges would leave pale seams between tiles.
            paint.IsAntialias = outline is not null;
            canvas.DrawRect(ToSkia(area), paint);
        }

        if (outline is { } pen)
        {
            using var paint = Stroke(pen);
            canvas.DrawRect(ToSkia(area), paint);
        }
    }

    public void Symbols(IReadOnlyList<Point> centres, Symbol symbol, double radius, Colour colour)
    {
        using var paint = symbol == Symbol.Dot ? Fill(colour) : Stroke(new Pen(colour));
        var reach = (float)radius;
        foreach (var (x, y) in centres.Select(centre => ((float)centre.X, (float)centre.Y)))
        {
            if (symbol == Symbol.Dot)
            {
                canvas.DrawCircle(x, y, reach, paint);
            }
            else
            {
                canvas.DrawLine(x - reach, y - reach, x + reach, y + reach, paint);
                canvas.DrawLine(x - reach, y + reach, x + reach, y - reach, paint);
            }
        }
    }

    public void Text(string text, Point at, TextStyle style)
    {
        using var paint = Fill(style.Colour);
        canvas.Save();
        canvas.Translate((float)at.X, (float)at.Y);
        canvas.RotateDegrees((float)style.Angle);
        var x = -Lettering.Runs(text).Sum(run => Lettering.Advance(run, style.Size))
            * style.Anchor switch { Anchor.Start => 0, Anchor.Middle => 0.5, _ => 1 };
        foreach (var run in Lettering.Runs(text))
        {
            using var font = Lettering.Font(run.Size(style.Size));
            canvas.DrawText(run.Text, (float)x, (float)((Lettering.MiddleToBaseline - run.Rise) * style.Size), font, paint);
            x += Lettering.Advance(run, style.Size);
        }

        canvas.Restore();
    }

    public void Image(Raster raster, Area area)
    {
        using var pixels = raster.ToBitmap();
        canvas.DrawBitmap(pixels, ToSkia(area));
    }

    public void Clipped(Area area, Action draw)
    {
        canvas.Save();
        canvas.ClipRect(ToSkia(area));
        draw();
        canvas.Restore();
    }

    private static SKRect ToSkia(Area area) => new((float)area.Left, (float)area.Top, (float)area.Right, (float)area.Bottom);

    private static SKPaint Fill(Colour colour) => new() { Color = ToSkia(colour), IsAntialias = true };

    private static SKPaint Stroke(Pen pen)
    {
        using var dashes = pen.IsDashed ? SKPathEffect.CreateDash([Pen.Dash, Pen.Gap], 0) : null;
        var paint = Fill(pen.Colour);
        (paint.IsStroke, paint.StrokeWidth, paint.StrokeJoin, paint.PathEffect) =
            (true, (float)pen.Width, SKStrokeJoin.Round, dashes);
        return paint;
    }

    private static SKPath Path(IReadOnlyList<Point> points, bool close)
    {
        var path = new SKPath();
        path.AddPoly([.. points.Select(point => new SKPoint((float)point.X, (float)point.Y))], close);
        return path;
    }
}
