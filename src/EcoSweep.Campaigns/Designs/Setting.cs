using EcoSweep.Campaigns.Diagnostics;
using EcoSweep.Ecology;

namespace EcoSweep.Campaigns.Designs;

/// <summary>A value for a parameter, a constant or the model. The place is known only while a file is being read.</summary>
internal sealed record Setting(string Name, Value Value, Place Place = default)
{
    public const string Model = "model";

    /// <summary>Turns a column of a formula into a place in the file.</summary>
    public Func<int, Place>? PlaceInFormula { get; init; }
}
