namespace EcoSweep.Ecology;

/// <summary>A given starting community. It sets the number of species, and wins over the per-species parameters.</summary>
/// <param name="Names">A name for each species.</param>
/// <param name="Columns">For some per-species parameters, a number for each species; NaN leaves one to the parameter.</param>
public sealed record SpeciesTable(IReadOnlyList<string> Names, IReadOnlyDictionary<string, IReadOnlyList<double>> Columns);
