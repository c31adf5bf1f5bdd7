using EcoSweep.Reports.Drawing;

namespace EcoSweep.Reports.Charts;

internal static class ChartPainter
{
    private static readonly Pen Frame = new(Palette.Frame);

    public static void Paint(ChartLayout layout, ICanvas canvas)
    {
        var grid = layout.Grid;
        var label = new TextStyle(ChartLayout.LabelSize, Palette.Ink, Anchor.Middle);
        canvas.Lines(layout.Title, new Point(grid.Left, ChartLayout.Margin), new TextStyle(ChartLayout.TitleSize, Palette.Ink));
        canvas.Lines(layout.XTitle, new Point(grid.Centre.X, layout.XTitleTop), label);
        canvas.Lines(layout.YTitle, new Point(ChartLayout.Margin, grid.Centre.Y), label with { Angle = -90 });
        for (var index = 0; index < layout.Chart.Panels.Count; index++)
        {
            PaintPanel(layout, canvas, index);
        }

        layout.Key.Paint(canvas, new Point(layout.KeyLeft, grid.Top));
    }

    /// <summary>A block of lines whose first has its top at the point, in the text's own direction.</summary>
    public static void Lines(this ICanvas canvas, IReadOnlyList<string> lines, Point top, TextStyle style)
    {
        var (sine, cosine) = Math.SinCos(double.DegreesToRadians(style.Angle));
        for (var index = 0; index < lines.Count; index++)
        {
            var down = (index + 0.5) * Lettering.LineHeight(style.Size);
            canvas.Text(lines[index], new Point(top.X - (sine * down), top.Y + (cosine * down)), style);
        }
    }

    private static void PaintPanel(ChartLayout layout, ICanvas canvas, int index)
    {
        var (chart, panel, view) = (layout.Chart, layout.Chart.Panels[index], layout.View(index));
        var (area, xLabels, yLabels) = (view.Area, layout.XLabels[layout.Column(index)], layout.YLabels[layout.Row(index)]);
        if (panel.Marks.Count > 0 && !panel.Marks.Any(mark => mark is TilesMark))
        {
            foreach (var y in yLabels.Labels.Select(label => view.Top(label.Value)))
            {
                canvas.Line([new(area.Left, y), new(area.Right, y)], new Pen(Palette.Grid));
            }
        }

        canvas.Clipped(area, () =>
        {
            foreach (var mark in panel.Marks)
            {
                mark.Draw(canvas, view);
            }
        });
        canvas.Rectangle(area, null, Frame);
        CentredLines(
            canvas, Lettering.Wrap(panel.Note, ChartLayout.StripSize, area.Width - 16, 4), area.Centre, Palette.Muted, 0);

        PaintStrip(canvas, panel.Heading, area with { Top = area.Top - layout.StripHeight, Height = layout.StripHeight }, 0);
        PaintStrip(canvas, panel.SideHeading, area with { Left = area.Right, Width = layout.SideStripWidth }, 90);
        if (index + chart.Columns >= chart.Panels.Count)
        {
            PaintBelow(canvas, xLabels, view);
        }

        if (layout.Column(index) == 0)
        {
            PaintBeside(canvas, yLabels, view);
        }
    }

    private static void PaintStrip(ICanvas canvas, string heading, Area strip, double angle)
    {
        if (heading.Length > 0)
        {
            canvas.Rectangle(strip, Palette.Grid, Frame);
            CentredLines(canvas, ChartLayout.StripLines(heading, angle == 0 ? strip.Width : strip.Height), strip.Centre,
                Palette.Ink, angle);
        }
    }

    private static void CentredLines(ICanvas canvas, List<string> lines, Point centre, Colour colour, double angle)
    {
        var half = lines.Count * Lettering.LineHeight(ChartLayout.StripSize) / 2;
        var top = angle == 0 ? centre with { Y = centre.Y - half } : centre with { X = centre.X + half };
        canvas.Lines(lines, top, new TextStyle(ChartLayout.StripSize, colour, Anchor.Middle, angle));
    }

    private static void PaintBelow(ICanvas canvas, AxisLabels labels, Viewport view)
    {
        var (bottom, style) = (view.Area.Bottom, new TextStyle(AxisLabels.Size, Palette.Ink, Anchor.Middle));
        foreach (var (value, lines) in labels.Labels)
        {
            var x = view.Left(value);
            canvas.Line([new(x, bottom), new(x, bottom + AxisLabels.TickLength)], Frame);
            if (labels.IsUpright)
            {
                canvas.Text(string.Concat(lines), new Point(x, bottom + AxisLabels.Offset),
                    style with { Anchor = Anchor.End, Angle = -90 });
            }
            else
            {
                canvas.Lines(lines, new Point(x, bottom + AxisLabels.Offset), style);
            }
        }
    }

    private static void PaintBeside(ICanvas canvas, AxisLabels labels, Viewport view)
    {
        var (left, style) = (view.Area.Left, new TextStyle(AxisLabels.Size, Palette.Ink, Anchor.End));
        foreach (var (value, lines) in labels.Labels)
        {
            var y = view.Top(value);
            canvas.Line([new(left - AxisLabels.TickLength, y), new(left, y)], Frame);
            canvas.Text(string.Concat(lines), new Point(left - AxisLabels.Offset, y), style);
        }
    }
}
