using System.IO.Hashing;
using System.Text;
using EcoSweep.Ecology;

namespace EcoSweep.Campaigns.Designs;

/// <summary>
/// Turns the cells of a design into scenarios, dropping what a cell's model does not declare or its tables give.
/// </summary>
internal sealed class ScenarioMaker(Design design, IReadOnlyList<Model> models)
{
    /// <summary>The parameter that a model declares if it takes a species table.</summary>
    public const string Species = "species";

    private readonly Dictionary<string, Scenario> _blanks =
        models.ToDictionary(model => model.Name, model => new Scenario(model) { Seed = design.Seed });

    /// <summary>The last one that was made in full, on any thread.</summary>
    private volatile ScenarioTemplate? _template;

    /// <summary>The scenario of a series as it is run and identified, or null if its model is unknown.</summary>
    public Scenario? Canonical(int index)
    {
        var series = design.Series(index);
        var levels = design.Levels(series.Cell);
        var settings = design.Settings(levels, index);
        if (_template?.Adapt(settings, series.Community) is not { } scenario)
        {
            if (Make(settings, series.Community)?.Canonical() is not { } made)
            {
                return null;
            }

            _template = new(settings, series.Community, scenario = made, design.Constants);
        }

        return WithStreams(scenario, levels, series.Name);
    }

    /// <summary>Without pairing, each cell and named run has random streams of its own.</summary>
    public Scenario WithStreams(Scenario scenario, int[] levels, string? run) =>
        design.IsPaired ? scenario : scenario with { StreamKey = StreamKey(levels, run) };

    public Model? ModelOf(List<Setting> settings) => Blank(settings)?.Model;

    public Scenario? Make(List<Setting> settings, int community)
    {
        if (Blank(settings) is not { } blank)
        {
            return null;
        }

        var table = community == Series.Drawn ? null : Fit(design.Communities[community], Species, blank.Model);
        var (values, constants) = (blank.Values.ToBuilder(), blank.Constants);
        foreach (var (name, value, _) in settings)
        {
            if (value is Value.Number number && design.Constants.Contains(name))
            {
                constants = constants.SetItem(name, number.Amount);
            }
            else if (blank.Model.FindParameter(name) is { } parameter && CoveringSet(parameter, table, settings) is null)
            {
                values[name] = value is Value.Members members ? new Value.Members(Fit(members.Table, name, blank.Model)!) : value;
            }
        }

        return blank with { Values = values.ToImmutable(), Constants = constants, Species = table };
    }

    /// <summary>The set whose table gives a parameter for every member, which leaves a setting nothing to do; or null.</summary>
    public static string? CoveringSet(Parameter? parameter, SpeciesTable? species, List<Setting> settings)
    {
        if (parameter is not { Kind: ParameterKind.PerSpecies })
        {
            return null;
        }

        var set = parameter.Sets is [var own] ? own : Species;
        var table = set == Species ? species : (settings.Find(setting => setting.Name == set)?.Value as Value.Members)?.Table;
        if (table is null)
        {
            return null;
        }

        var amounts = table.Columns.GetValueOrDefault(parameter.Name);
        var others = table.Columns.GetValueOrDefault(parameter.Alternative ?? "");
        bool IsGiven(int row) => !double.IsNaN(amounts?[row] ?? double.NaN) || !double.IsNaN(others?[row] ?? double.NaN);
        return Enumerable.Range(0, table.Names.Count).All(IsGiven) ? set : null;
    }

    private Scenario? Blank(List<Setting> settings) =>
        settings.Find(setting => setting.Name == Setting.Model)?.Value is Value.Choice choice
            ? _blanks.GetValueOrDefault(choice.Name)
            : null;

    private static SpeciesTable? Fit(SpeciesTable table, string set, Model model)
    {
        bool Takes(string column) => model.FindParameter(column)?.IsColumnOf(set) == true;

        return model.FindParameter(set) is null ? null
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
