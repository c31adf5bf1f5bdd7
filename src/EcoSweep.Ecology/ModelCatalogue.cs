using EcoSweep.Ecology.Models.ClosedForms;
using EcoSweep.Ecology.Models.Loci;
using EcoSweep.Ecology.Models.Resources;
using EcoSweep.Ecology.Models.Traits;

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
