namespace EcoSweep.Campaigns.Columns;

/// <summary>A survivor, with values in the order of the campaign's species columns.</summary>
internal sealed record SpeciesRow(string Name, double[] Values);
