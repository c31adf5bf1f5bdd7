using System.IO.Hashing;
using System.Text;
using EcoSweep.Ecology;

namespace EcoSweep.Campaigns.Designs;

/// <summary>
/// Turns the cells of a design into scenarios, dropping what a cell's model does not declare or its species table gives.
/// </summary>
internal sealed class ScenarioMaker(Design design, IReadOnlyList<Model> models)
{
    /// <summary>The parameter that a model declares if it takes a species table.</summary>
    public const string Species = "species";

    private readonly Dictionary<string, Scenario> _blanks =
        models.ToDictionary(model => model.Name, model => new Scenario(model) { Seed = design.Seed });

    /// <summary>The scenario of a series as it is run and identified, or null if its model is unknown.</summary>
    public Scenario? Canonical(int index)
    {
        var series = design.Series(index);
        var levels = design.Levels(series.Cell);
        var scenario = Make(design.Settings(levels), series.Community)?.Canonical();
        return design.IsPaired || scenario is null ? scenario : scenario with { StreamKey = StreamKey(levels, series.Name) };
    }

    public Model? ModelOf(List<Setting> settings) => Blank(settings)?.Model;

    public Scenario? Make(List<Setting> settings, int community)
    {
        if (Blank(settings) is not { } blank)
        {
            return null;
        }

        var table = community == Series.Drawn ? null : Fit(design.Communities[community], blank.Model);
        var (values, constants) = (blank.Values.ToBuilder(), blank.Constants);
        foreach (var (name, value, _) in settings)
        {
            if (value is Value.Number number && design.Constants.Contains(name))
            {
                constants = constants.SetItem(name, number.Amount);
            }
            else if (blank.Model.FindParameter(name) is not null && !Covers(table, name))
            {
                values[name] = value;
            }
        }

        return blank with { Values = values.ToImmutable(), Constants = constants, Species = table };
    }

    /// <summary>Whether the table gives a parameter for every species, which leaves a setting nothing to do.</summary>
    public static bool Covers(SpeciesTable? table, string name) =>
        table?.Columns.GetValueOrDefault(name) is { } amounts && !amounts.Any(double.IsNaN);

    private Scenario? Blank(List<Setting> settings) =>
        settings.Find(setting => setting.Name == Setting.Model)?.Value is Value.Choice choice
            ? _blanks.GetValueOrDefault(choice.Name)
            : null;

    private static SpeciesTable? Fit(SpeciesTable table, Model model)
    {
        bool Takes(string column) => model.FindParameter(column) is { Kind: ParameterKind.PerSpecies };

        return model.FindParameter(Species) is null ? null
            : table.Columns.Keys.All(Takes) ? table
            : table with { Columns = table.Columns.Where(column => Takes(column.Key)).ToDictionary() };
    }

    /// <summary>A sum over labels, so that neither the order of factors nor other levels change a cell's draws.</summary>
    private ulong StreamKey(int[] levels, string? run)
    {
        var key = run is null ? 0 : Hash("run", run);
        for (var index = 0; index < levels.Length; index++)
        {
            var factor = design.Factors[index];
            key = unchecked(key + Hash(factor.Name, factor.Levels[levels[index]].Label));
        }

        return key;

        static ulong Hash(string name, string label) =>
            label == "" ? 0 : XxHash3.HashToUInt64(Encoding.UTF8.GetBytes($"{name}\0{label}"));
    }
}
