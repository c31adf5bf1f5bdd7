using EcoSweep.Reports.Drawing;

namespace EcoSweep.Reports.Charts;

/// <summary>The ticks of one axis, with labels that are known not to collide.</summary>
internal sealed record AxisLabels(Scale Scale, IReadOnlyList<(double Value, List<string> Lines)> Labels, bool IsUpright = false)
{
    public const double Size = 11;
    public const double TickLength = 4;
    public const double Offset = TickLength + 3;

    private const double LongestLabel = 170;
    private const double Gap = 8;

    public double Widest => Lettering.Widest(Labels.SelectMany(label => label.Lines), Size);

    /// <summary>The room that the labels take under a panel.</summary>
    public double Depth => Offset
        + (IsUpright ? Widest : Lettering.LineHeight(Size) * Labels.Select(label => label.Lines.Count).DefaultIfEmpty().Max());

    public static AxisLabels Beside(Scale scale, double height) =>
        OnOneLine(scale, Ticks.For(scale, (int)(scale.Axis.Categories is null ? 1.5 + (height / 36) : height / (Size + 4))));

    public static AxisLabels Below(Scale scale, double width)
    {
        if (scale.Axis.Categories is not { } names)
        {
            for (var wanted = 2 + (int)(width / 60); ; wanted--)
            {
                var ticks = Ticks.For(scale, wanted);
                if (wanted <= 2 || AreApart(ticks, scale, width))
                {
                    return OnOneLine(scale, AreApart(ticks, scale, width) || ticks.Count == 0 ? ticks : [ticks[0], ticks[^1]]);
                }
            }
        }

        var room = (width / Math.Max(names.Count, 1)) - 3;
        if (names.All(name => Lettering.Widest(name.Split(' '), Size) <= room && Lettering.Wrap(name, Size, room, 4).Count < 4))
        {
            return new AxisLabels(
                scale, [.. names.Select((name, index) => ((double)index, Lettering.Wrap(name, Size, room, 3)))]);
        }

        return OnOneLine(scale, Ticks.For(scale, (int)(width / (Size + 4)))) with { IsUpright = true };
    }

    /// <summary>How far the labels stick out past either end of an axis of this width.</summary>
    public double Overhang(double width) => IsUpright ? 0 : Labels
        .Select(label => (Lettering.Widest(label.Lines, Size) / 2) - (width * (0.5 - Math.Abs(Scale.Share(label.Value) - 0.5))))
        .Append(0)
        .Max();

    private static AxisLabels OnOneLine(Scale scale, List<Tick> ticks) =>
        new(scale, [.. ticks.Select(tick => (tick.Value, Lettering.Wrap(tick.Label, Size, LongestLabel, 1)))]);

    private static bool AreApart(List<Tick> ticks, Scale scale, double width) => ticks.Zip(ticks.Skip(1)).All(pair =>
        (scale.Share(pair.Second.Value) - scale.Share(pair.First.Value)) * width
            >= Gap + ((Lettering.Width(pair.First.Label, Size) + Lettering.Width(pair.Second.Label, Size)) / 2));
}
