namespace EcoSweep.Ecology.Inspecting;

/// <summary>What to draw, as data, so that whoever draws it needs to know no model. The name is a file name's stem.</summary>
internal abstract record Picture(string Name, string Title, PictureAxis X, PictureAxis Y)
{
    /// <summary>The same picture, moved along its axes.</summary>
    public abstract Picture Shifted(double right, double up);

    protected static double[] Shifted(double[] values, double shift) => Array.ConvertAll(values, value => value + shift);
}

/// <summary>On a log axis the values are given as they are, and all are positive. A null end follows the data.</summary>
internal sealed record PictureAxis(string Label, bool IsLog = false, double? Minimum = null, double? Maximum = null)
{
    public PictureAxis Shifted(double shift) => this with { Minimum = Minimum + shift, Maximum = Maximum + shift };
}

internal sealed record CurvePicture(string Name, string Title, PictureAxis X, PictureAxis Y, IReadOnlyList<Curve> Curves)
    : Picture(Name, Title, X, Y)
{
    public override Picture Shifted(double right, double up) => this with
    {
        X = X.Shifted(right),
        Y = Y.Shifted(up),
        Curves = [.. Curves.Select(curve => curve with { X = Shifted(curve.X, right), Y = Shifted(curve.Y, up) })],
    };
}

/// <summary>Values are indexed [row, column] on evenly spaced cell centres; row 0 is at <c>Rows[0]</c>, the bottom.</summary>
internal sealed record HeatMapPicture(
    string Name, string Title, PictureAxis X, PictureAxis Y, double[] Columns, double[] Rows, double[,] Values, string ValueLabel)
    : Picture(Name, Title, X, Y)
{
    public override Picture Shifted(double right, double up) =>
        this with { X = X.Shifted(right), Y = Y.Shifted(up), Columns = Shifted(Columns, right), Rows = Shifted(Rows, up) };
}

/// <summary>NaN breaks a line. Only labelled curves enter the legend.</summary>
internal sealed record Curve(double[] X, double[] Y, CurveStyle Style = CurveStyle.Line)
{
    public string? Label { get; init; }

    /// <summary>Curves with one number share a colour. <see cref="Faint"/> is grey and behind; null is black.</summary>
    public int? Colour { get; init; }

    public const int Faint = -1;
}

internal enum CurveStyle
{
    Line,
    Dashed,
    Area,
    Points,
}
