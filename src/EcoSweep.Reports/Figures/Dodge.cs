namespace EcoSweep.Reports.Figures;

/// <summary>Sets the colours of one category side by side.</summary>
internal sealed class Dodge(Mapping mapping)
{
    private const double Room = 0.84;

    /// <summary>One when the colour only repeats x.</summary>
    public int Slots { get; } =
        mapping.Colour is { LevelCount: > 1 } colour && !mapping.Frame.Determines([mapping.X], colour) ? colour.LevelCount : 1;

    public double Width => 0.8 * Room / Slots;

    public double Centre(int category, int colour) =>
        Slots == 1 ? category : category + (Room * (((colour + 0.5) / Slots) - 0.5));
}
