using EcoSweep.Ecology.ClosedForms;
using EcoSweep.Ecology.Loci;
using EcoSweep.Ecology.Resources;
using EcoSweep.Ecology.Traits;

namespace EcoSweep.Ecology;

/// <summary>The one list of built-in models.</summary>
internal static class ModelCatalogue
{
    public static IReadOnlyList<Model> All { get; } =
    [
        .. OneAxisModel.Presets,
        new TwoAxisModel(),
        new FiniteLociModel(),
        new TwoSpeciesModel(),
        new DensityRatioModel(),
        new InvasionModel(),
        new ResourceDynamicsModel(),
    ];
}
