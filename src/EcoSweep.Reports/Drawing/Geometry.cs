namespace EcoSweep.Reports.Drawing;

/// <summary>A place on a canvas, in CSS pixels from the top left.</summary>
internal readonly record struct Point(double X, double Y);

/// <summary>The size of a whole figure in CSS pixels and, if its author has fixed that, on paper.</summary>
internal readonly record struct Sheet(double Width, double Height, (double Width, double Height)? Millimetres = null);

internal readonly record struct Area(double Left, double Top, double Width, double Height)
{
    public double Right => Left + Width;

    public double Bottom => Top + Height;

    public Point Centre => new(Left + (Width / 2), Top + (Height / 2));

    public static Area Between(Point one, Point other) =>
        new(Math.Min(one.X, other.X), Math.Min(one.Y, other.Y), Math.Abs(one.X - other.X), Math.Abs(one.Y - other.Y));
}
