using System.Globalization;

namespace EcoSweep.Contracts;

/// <summary>A hash of everything that decides a run's result.</summary>
internal readonly record struct RunId(ulong Value)
{
    public override string ToString() => "r" + Value.ToString("x16", CultureInfo.InvariantCulture);
}
