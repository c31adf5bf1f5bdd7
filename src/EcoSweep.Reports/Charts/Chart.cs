using EcoSweep.Reports.Drawing;

namespace EcoSweep.Reports.Charts;

/// <summary>Panels on common axes, in reading order, as plain data. The name is the stem of its files.</summary>
internal sealed record Chart(string Name, string Title, Axis X, Axis Y, IReadOnlyList<Panel> Panels)
{
    public int Columns { get; init; } = 1;

    /// <summary>Says how to read it. Pages show it under the figure; it is not drawn.</summary>
    public string Caption { get; init; } = "";

    public Legend Legend { get; init; } = new("", []);

    public ColourScale? ColourBar { get; init; }

    /// <summary>Whether its panels are square.</summary>
    public bool IsMap { get; init; }

    /// <summary>In millimetres. Without it, the figure takes the room that it needs.</summary>
    public (double Width, double Height)? Size { get; init; }

    public string ToSvg()
    {
        var layout = ChartLayout.Of(this);
        var canvas = new SvgCanvas(layout.Sheet, Title);
        ChartPainter.Paint(layout, canvas);
        return canvas.Finish();
    }

    public byte[] ToPng()
    {
        var layout = ChartLayout.Of(this);
        return SkiaFiles.Png(layout.Sheet, canvas => ChartPainter.Paint(layout, canvas));
    }

    public byte[] ToPdf()
    {
        var layout = ChartLayout.Of(this);
        return SkiaFiles.Pdf(layout.Sheet, canvas => ChartPainter.Paint(layout, canvas));
    }
}

/// <summary>One plot area. Marks are drawn in order.</summary>
internal sealed record Panel(IReadOnlyList<Mark> Marks)
{
    /// <summary>Where x is free, what its column has in place of the chart's axis.</summary>
    public Axis? OwnX { get; init; }

    /// <summary>The strip above it.</summary>
    public string Heading { get; init; } = "";

    /// <summary>The strip to its right.</summary>
    public string SideHeading { get; init; } = "";

    /// <summary>Written in the middle, to say why there is nothing to see.</summary>
    public string Note { get; init; } = "";
}

/// <summary>Category number i lies at i. A null end follows the data.</summary>
internal sealed record Axis(string Label)
{
    public bool IsLog { get; init; }

    /// <summary>Each column (for x) or row (for y) of panels has its own range.</summary>
    public bool IsFree { get; init; }

    public bool IsWhole { get; init; }

    public double? Minimum { get; init; }

    public double? Maximum { get; init; }

    public IReadOnlyList<string>? Categories { get; init; }

    /// <summary>The width that each category would like, in pixels.</summary>
    public double CategoryRoom { get; init; } = 48;

    public bool CanShow(double value) => double.IsFinite(value) && (!IsLog || value > 0);
}

internal sealed record Legend(string Title, IReadOnlyList<LegendEntry> Entries);

internal sealed record LegendEntry(string Label, Colour Colour, Swatch Swatch);

internal enum Swatch
{
    Block,
    Line,
    Dashes,
    Dot,
    Ring,
    Cross,
}
