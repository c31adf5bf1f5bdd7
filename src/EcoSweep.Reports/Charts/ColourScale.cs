using EcoSweep.Reports.Drawing;

namespace EcoSweep.Reports.Charts;

/// <summary>Numbers as colours: blue and red about zero when they have both signs, and otherwise viridis.</summary>
internal sealed record ColourScale(Scale Scale, bool IsDiverging)
{
    public static ColourScale Fit(Axis axis, IEnumerable<double> values)
    {
        var scale = Scale.Fit(axis, values, margin: 0);
        var reach = Math.Max(-scale.Low, scale.High);
        // A trace of the other sign is rounding, and would waste half of the colours.
        var hasBothSigns = Math.Min(-scale.Low, scale.High) > 1e-6 * reach;
        var keepsLimits = (axis.Minimum ?? -reach) == -reach && (axis.Maximum ?? reach) == reach;
        return hasBothSigns && keepsLimits ? new(scale with { Low = -reach, High = reach }, true) : new(scale, false);
    }

    public Colour? Of(double value) => Scale.Axis.CanShow(value) ? AtShare(Scale.Share(value)) : null;

    public Colour AtShare(double share) => IsDiverging ? Palette.Diverging(share) : Palette.Sequential(share);
}
