namespace EcoSweep.Ecology.Simulation.Populations;

/// <summary>The unknowns of one quantity, which follow each other.</summary>
/// <param name="quantity">What they are entries of.</param>
/// <param name="scale">What its levels stand for.</param>
internal sealed class Segment(Quantity quantity, DensityScale scale)
{
    public Quantity Quantity => quantity;

    public bool IsDensity { get; } = quantity.IsDensity;

    public bool IsLogarithmic { get; } = quantity.IsLogarithmic;

    /// <summary>The density below which its decline slows down, or 0.</summary>
    public double RampScale => Scale.Allee;

    public DensityScale Scale { get; } = scale;

    public Ramp Ramp { get; } = new(scale.Allee);

    public int First { get; set; }

    public int End { get; set; }

    /// <summary>Whether any of its unknowns may be a level.</summary>
    public bool HasLevels { get; set; }
}
