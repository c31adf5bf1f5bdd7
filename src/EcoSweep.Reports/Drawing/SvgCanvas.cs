using System.Globalization;
using System.Security;
using System.Text;

namespace EcoSweep.Reports.Drawing;

/// <summary>Writes small SVG whose text stays text, to be searched and edited.</summary>
/// <remarks>Skia's own SVG writer drops characters that the font lacks, and spends four times the bytes on a point.</remarks>
internal sealed class SvgCanvas : ICanvas
{
    private static readonly CultureInfo Invariant = CultureInfo.InvariantCulture;

    private readonly StringBuilder _svg = new();

    public SvgCanvas(Sheet sheet, string title)
    {
        var (width, height, paper) = sheet;
        var (shownWidth, shownHeight) = paper ?? (width, height);
        var unit = paper is null ? "" : "mm";
        _svg.Append("""<svg xmlns="http://www.w3.org/2000/svg" xmlns:xlink="http://www.w3.org/1999/xlink" role="img" """);
        _svg.Append(Invariant, $"""width="{shownWidth}{unit}" height="{shownHeight}{unit}" """);
        _svg.Append(Invariant, $"""viewBox="0 0 {width:0.###} {height:0.###}" """);
        _svg.Append(Invariant, $"""font-family="{Lettering.Families}" stroke-linejoin="round">""");
        _svg.Append(Invariant, $"<title>{Escape(Lettering.Printable(title))}</title>\n");
        Rectangle(new Area(0, 0, width, height), Palette.Paper);
    }

    public string Finish() => _svg + "</svg>\n";

    public void Line(IReadOnlyList<Point> points, Pen pen) =>
        _svg.Append(Invariant, $"<polyline points=\"{Spell(points)}\" fill=\"none\"{Stroke(pen)}/>\n");

    public void Polygon(IReadOnlyList<Point> points, Colour fill) =>
        _svg.Append(Invariant, $"<polygon points=\"{Spell(points)}\"{Fill(fill)}/>\n");

    public void Rectangle(Area area, Colour? fill, Pen? outline = null)
    {
        // Smoothed edges would leave pale seams between tiles.
        var edge = outline is { } pen ? Stroke(pen) : " shape-rendering=\"crispEdges\"";
        _svg.Append(Invariant, $"<rect {Spell(area)}{Fill(fill)}{edge}/>\n");
    }

    public void Symbols(IReadOnlyList<Point> centres, Symbol symbol, double radius, Colour colour)
    {
        if (centres.Count == 0)
        {
            return;
        }

        var span = 2 * radius;
        _svg.Append(symbol == Symbol.Dot ? $"<g{Fill(colour)}>" : $"<path fill=\"none\"{Stroke(new Pen(colour))} d=\"");
        foreach (var (x, y) in centres)
        {
            if (symbol == Symbol.Dot)
            {
                _svg.Append(Invariant, $"<circle cx=\"{x:0.#}\" cy=\"{y:0.#}\" r=\"{radius:0.#}\"/>");
            }
            else
            {
                _svg.Append(Invariant,
                    $"M{x - radius:0.#} {y - radius:0.#}l{span:0.#} {span:0.#}m0 {-span:0.#}l{-span:0.#} {span:0.#}");
            }
        }

        _svg.Append(symbol == Symbol.Dot ? "</g>\n" : "\"/>\n");
    }

    public void Text(string text, Point at, TextStyle style)
    {
        var anchor =
            style.Anchor switch { Anchor.Middle => " text-anchor=\"middle\"", Anchor.End => " text-anchor=\"end\"", _ => "" };
        var baseline = at.Y + (Lettering.MiddleToBaseline * style.Size);
        _svg.Append(Invariant,
            $"<text x=\"{at.X:0.#}\" y=\"{baseline:0.#}\" font-size=\"{style.Size}\"{Fill(style.Colour)}{anchor}");
        if (style.Angle != 0)
        {
            _svg.Append(Invariant, $" transform=\"rotate({style.Angle} {at.X:0.#} {at.Y:0.#})\"");
        }

        _svg.Append('>');
        var rise = 0.0;
        foreach (var run in Lettering.Runs(text))
        {
            if (run.Rise == rise)
            {
                _svg.Append(Escape(run.Text));
                continue;
            }

            var (drop, size) = ((rise - run.Rise) * style.Size, run.Size(style.Size));
            _svg.Append(Invariant, $"<tspan dy=\"{drop:0.#}\" font-size=\"{size:0.#}\">{Escape(run.Text)}</tspan>");
            rise = run.Rise;
        }

        _svg.Append("</text>\n");
    }

    public void Image(Raster raster, Area area)
    {
        var data = Convert.ToBase64String(raster.ToPng());
        _svg.Append(Invariant,
            $"<image {Spell(area)} preserveAspectRatio=\"none\" xlink:href=\"data:image/png;base64,{data}\"/>\n");
    }

    // A nested viewport clips without an id, which would clash between the figures of one page.
    public void Clipped(Area area, Action draw)
    {
        var (left, top, width, height) = area;
        _svg.Append(Invariant, $"<svg {Spell(area)} viewBox=\"{left:0.##} {top:0.##} {width:0.##} {height:0.##}\">\n");
        draw();
        _svg.Append("</svg>\n");
    }

    private static string Escape(string text) => SecurityElement.Escape(text);

    private static string Spell(Area area) => string.Create(
        Invariant, $"x=\"{area.Left:0.##}\" y=\"{area.Top:0.##}\" width=\"{area.Width:0.##}\" height=\"{area.Height:0.##}\"");

    private static string Spell(IReadOnlyList<Point> points) =>
        string.Join(' ', points.Select(point => string.Create(Invariant, $"{point.X:0.#},{point.Y:0.#}")));

    private static string Fill(Colour? fill) => fill is { } colour ? Paint("fill", colour) : " fill=\"none\"";

    private static string Stroke(Pen pen) => Paint("stroke", pen.Colour)
        + (pen.Width == 1 ? "" : string.Create(Invariant, $" stroke-width=\"{pen.Width}\""))
        + (pen.IsDashed ? $" stroke-dasharray=\"{Pen.Dash} {Pen.Gap}\"" : "");

    private static string Paint(string part, Colour colour) => $" {part}=\"{colour.Hex}\""
        + (colour.Opacity < 1 ? string.Create(Invariant, $" {part}-opacity=\"{colour.Opacity:0.##}\"") : "");
}
