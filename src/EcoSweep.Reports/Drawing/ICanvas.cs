namespace EcoSweep.Reports.Drawing;

/// <summary>The few shapes that charts are made of, so that the SVG, the PNG and the PDF of a chart are one picture.</summary>
internal interface ICanvas
{
    void Line(IReadOnlyList<Point> points, Pen pen);

    void Polygon(IReadOnlyList<Point> points, Colour fill);

    void Rectangle(Area area, Colour? fill, Pen? outline = null);

    void Symbols(IReadOnlyList<Point> centres, Symbol symbol, double radius, Colour colour);

    /// <summary>One line of text, centred vertically on the point.</summary>
    void Text(string text, Point at, TextStyle style);

    void Image(Raster raster, Area area);

    /// <summary>Keeps all that <paramref name="draw"/> draws inside the area.</summary>
    void Clipped(Area area, Action draw);
}

internal readonly record struct Pen(Colour Colour, double Width = 1, bool IsDashed = false)
{
    public const int Dash = 5;
    public const int Gap = 4;
}

internal enum Symbol
{
    Dot,
    Cross,
}

internal enum Anchor
{
    Start,
    Middle,
    End,
}

/// <summary>The angle is in degrees, clockwise.</summary>
internal readonly record struct TextStyle(double Size, Colour Colour, Anchor Anchor = Anchor.Start, double Angle = 0);
