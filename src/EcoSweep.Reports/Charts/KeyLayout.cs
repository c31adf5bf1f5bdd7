using EcoSweep.Reports.Drawing;

namespace EcoSweep.Reports.Charts;

/// <summary>The colour bar and the legend, one above the other, to the right of the panels.</summary>
internal sealed class KeyLayout
{
    private const double Size = 11.5;
    private const double TextWidth = 150;
    private const double SwatchWidth = 18;
    private const double Indent = SwatchWidth + 7;
    private const int MostEntries = 24;
    private const int BarSteps = 48;

    private readonly List<Action<ICanvas, Point>> _parts = [];

    public KeyLayout(Chart chart, double gridHeight)
    {
        if (chart.ColourBar is { } bar)
        {
            AddText(bar.Scale.Axis.Label, 0, 110);
            AddBar(bar, Math.Clamp(gridHeight - Height - 12, 100, 200));
        }

        var (title, entries) = chart.Legend;
        if (entries.Count > 0)
        {
            AddText(title, 0, TextWidth);
        }

        foreach (var entry in entries.Take(MostEntries))
        {
            var middle = Height + (Lettering.LineHeight(Size) / 2);
            _parts.Add((canvas, origin) => PaintSwatch(canvas, entry, origin with { Y = origin.Y + middle }));
            AddText(entry.Label, Indent, TextWidth);
        }

        if (entries.Count > MostEntries)
        {
            AddText($"and {entries.Count - MostEntries} more", Indent, TextWidth);
        }
    }

    public double Width { get; private set; }

    public double Height { get; private set; }

    public void Paint(ICanvas canvas, Point origin) => _parts.ForEach(part => part(canvas, origin));

    private static void PaintSwatch(ICanvas canvas, LegendEntry entry, Point left)
    {
        switch (entry.Swatch)
        {
            case Swatch.Block:
                canvas.Rectangle(new Area(left.X, left.Y - 6, SwatchWidth, 12), entry.Colour, new Pen(Palette.Frame, 0.5));
                break;
            case Swatch.Line or Swatch.Dashes:
                canvas.Line(
                    [left, left with { X = left.X + SwatchWidth }], new Pen(entry.Colour, 2, entry.Swatch == Swatch.Dashes));
                break;
            default:
                Point[] centre = [left with { X = left.X + (SwatchWidth / 2) }];
                canvas.Symbols(centre, entry.Swatch == Swatch.Cross ? Symbol.Cross : Symbol.Dot, 3.5, entry.Colour);
                canvas.Symbols(entry.Swatch == Swatch.Ring ? centre : [], Symbol.Dot, 2.2, Palette.Paper);
                break;
        }
    }

    private void AddText(string text, double indent, double width)
    {
        var (lines, top) = (Lettering.Wrap(text, Size, width, 4), Height);
        _parts.Add((canvas, origin) =>
            canvas.Lines(lines, new Point(origin.X + indent, origin.Y + top), new TextStyle(Size, Palette.Ink)));
        Width = Math.Max(Width, indent + Lettering.Widest(lines, Size));
        Height += text.Length > 0 ? (Math.Max(lines.Count, 1) * Lettering.LineHeight(Size)) + 5 : 0;
    }

    private void AddBar(ColourScale bar, double length)
    {
        var (labels, top) = (AxisLabels.Beside(bar.Scale, length), Height + 5);
        _parts.Add((canvas, origin) =>
        {
            var area = new Area(origin.X, origin.Y + top, SwatchWidth - 2, length);
            for (var step = 0; step < BarSteps; step++)
            {
                var slice = area with { Top = area.Bottom - ((step + 1) * length / BarSteps), Height = length / BarSteps };
                canvas.Rectangle(slice, bar.AtShare((step + 0.5) / BarSteps));
            }

            canvas.Rectangle(area, null, new Pen(Palette.Frame));
            foreach (var (value, lines) in labels.Labels)
            {
                var y = area.Bottom - (bar.Scale.Share(value) * length);
                canvas.Line([new(area.Right, y), new(area.Right + AxisLabels.TickLength, y)], new Pen(Palette.Frame));
                canvas.Text(string.Concat(lines), new Point(origin.X + Indent, y), new TextStyle(AxisLabels.Size, Palette.Ink));
            }
        });
        Width = Math.Max(Width, Indent + labels.Widest);
        Height = top + length + 16;
    }
}
