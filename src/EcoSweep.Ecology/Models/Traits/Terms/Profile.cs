namespace EcoSweep.Ecology.Models.Traits.Terms;

/// <summary>A coefficient for a vector of species, with its first two derivatives by each one's own mean.</summary>
internal readonly record struct Profile(Vec Value, Vec Slope, Vec Curvature);
