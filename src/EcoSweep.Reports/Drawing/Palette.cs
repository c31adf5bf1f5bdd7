namespace EcoSweep.Reports.Drawing;

/// <summary>The first eight distinct colours, and the scales, also suit any common kind of colour blindness.</summary>
internal static class Palette
{
    // Okabe and Ito's set, with the palest last.
    private static readonly Colour[] OkabeIto =
        [.. new[] { 0x0072B2, 0xE69F00, 0x009E73, 0xCC79A7, 0xD55E00, 0x56B4E9, 0x444444, 0xF0E442 }.Select(Colour.FromHex)];

    // Each lies as far as it can from all before it, in normal vision and, with less weight, in red-green blindness.
    private static readonly Colour[] Further =
    [
        .. new[]
        {
            0x550088, 0x770000, 0x9977FF, 0x44DD66, 0xFF3366, 0x775500, 0xBB0088, 0x005522,
            0x009911, 0x552255, 0xAA9944, 0x99CC88, 0x668888, 0x0055CC, 0xAA5544, 0xFF88FF,
        }.Select(Colour.FromHex),
    ];

    // Eleven evenly spaced samples of viridis, by van der Walt and Smith (CC0).
    private static readonly Colour[] Viridis =
    [
        .. new[] { 0x440154, 0x482576, 0x414487, 0x35608D, 0x2A788E, 0x21908C, 0x22A884, 0x43BF71, 0x7AD151, 0xBBDF27, 0xFDE725 }
            .Select(Colour.FromHex),
    ];

    // ColorBrewer's RdBu, by Cynthia Brewer, from blue to red.
    private static readonly Colour[] BlueToRed =
        [.. new[] { 0x2166AC, 0x67A9CF, 0xD1E5F0, 0xF7F7F7, 0xFDDBC7, 0xEF8A62, 0xB2182B }.Select(Colour.FromHex)];

    public static Colour Ink => Colour.FromHex(0x1A1A1A);

    public static Colour Muted => Colour.FromHex(0x5F5F5F);

    public static Colour Frame => Colour.FromHex(0x8C8C8C);

    public static Colour Faint => Colour.FromHex(0xC4C4C4);

    public static Colour Grid => Colour.FromHex(0xEBEBEB);

    public static Colour Paper => Colour.FromHex(0xFFFFFF);

    public static Colour Distinct(int index) => index < OkabeIto.Length ? OkabeIto[index] : Further[index - OkabeIto.Length];

    /// <summary>The same without the two that are too like black and too pale for a thin line. These repeat.</summary>
    public static Colour OfLine(int index)
    {
        var first = OkabeIto.Length - 2;
        var place = index % (first + Further.Length);
        return place < first ? OkabeIto[place] : Further[place - first];
    }

    /// <summary>One of several levels. Many that have an order, or very many, run along viridis, short of its pale end.</summary>
    public static Colour Level(int index, int count, bool isOrdered) =>
        count <= OkabeIto.Length + (isOrdered ? 0 : Further.Length) ? Distinct(index) : Sequential(0.9 * index / (count - 1));

    public static Colour Sequential(double share) => Along(Viridis, share);

    /// <summary>Nearly white at one half.</summary>
    public static Colour Diverging(double share) => Along(BlueToRed, share);

    private static Colour Along(Colour[] stops, double share)
    {
        var place = Math.Clamp(share, 0, 1) * (stops.Length - 1);
        var index = Math.Min((int)place, stops.Length - 2);
        return stops[index].Towards(stops[index + 1], place - index);
    }
}
