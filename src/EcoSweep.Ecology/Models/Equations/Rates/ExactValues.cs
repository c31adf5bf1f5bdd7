namespace EcoSweep.Ecology.Models.Equations.Rates;

/// <summary>
/// By slot, values as they were given. A level gives its value back only to rounding, which would decide N &gt;= 0.1 at random.
/// </summary>
internal sealed class ExactValues(double[] atStart)
{
    public double[] AtStart => atStart;

    /// <summary>Those that were set at the time of the last events; NaN for the others.</summary>
    public double[] AtLastEvents => field ??= new double[atStart.Length];
}
