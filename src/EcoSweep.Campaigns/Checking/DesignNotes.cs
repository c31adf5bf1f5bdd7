using EcoSweep.Campaigns.Designs;
using EcoSweep.Campaigns.Diagnostics;
using EcoSweep.Campaigns.Encodings;
using EcoSweep.Campaigns.Tables;
using EcoSweep.Campaigns.Toml;
using EcoSweep.Ecology;
using EcoSweep.Ecology.Models.Traits;

namespace EcoSweep.Campaigns.Checking;

/// <summary>Gathers, cell by cell, what can run and is probably not meant.</summary>
/// <param name="design">The design.</param>
/// <param name="communities">Those of the design, as they were read.</param>
/// <param name="otherSets">The tables of the other sets, by set.</param>
/// <param name="document">The campaign file.</param>
internal sealed class DesignNotes(
    Design design, IReadOnlyList<Community> communities, IReadOnlyDictionary<string, Community> otherSets, TomlTable document)
{
    private readonly EffectNotes _effects = new(design, communities is [var first, ..] ? first.File : null);
    private readonly TableNotes _tables = new(design);
    private readonly CopyNotes _copies = new(design);

    /// <summary>The first for each parameter.</summary>
    private readonly OrderedDictionary<string, Mistake> _cautions = [];

    private bool _hasNullModel;

    public void AddCell(CheckedCell cell, int community)
    {
        _effects.Add(cell);
        if (!cell.IsSound)
        {
            return;
        }

        _hasNullModel |= cell.Scenario.Find(TraitParameters.NullDraws.Name) is Value.Number { Amount: > 0 };
        if (cell.Row is { } row)
        {
            _tables.AddRow(cell, row);
        }

        if (community != Series.Drawn)
        {
            _tables.AddMembers(cell, ScenarioMaker.Species, communities[community]);
        }

        foreach (var (set, members) in otherSets)
        {
            _tables.AddMembers(cell, set, members);
        }

        foreach (var caution in cell.Scenario.Model.Cautions(cell.Scenario)
            .Where(found => !_cautions.ContainsKey(found.Parameter)))
        {
            _cautions[caution.Parameter] = Placed(caution, cell, community);
        }
    }

    public void AddSeries(ComputationKey key, int[] levels, Series series, Place? row) => _copies.Add(key, levels, series, row);

    public void Report(Mistakes mistakes)
    {
        _tables.Report(mistakes);
        foreach (var (place, message) in _cautions.Values)
        {
            mistakes.Note(place, message);
        }

        _effects.Report(CellSample.StandsForAll(design), RuleNotes.OfOverrides(design, mistakes), mistakes);
        _copies.Report(PlaceOf("replicates"), PlaceOf("factors"), _effects.NotedFactors, mistakes);
        if (!_copies.AnyDraws && !_hasNullModel && CellSample.StandsForAll(design))
        {
            string[] keys = design.Sample is null ? ["seed", "paired"] : ["paired"];
            foreach (var (key, place, _) in document.Entries.Where(entry => keys.Contains(entry.Key)))
            {
                mistakes.Note(place, $"{key} has no effect, since nothing is drawn at random. Remove it.");
            }
        }
    }

    private Place PlaceOf(string key) => document[key] is null ? document.Place : document.PlaceOf(key);

    private Mistake Placed(Problem caution, CheckedCell cell, int community)
    {
        var place = caution.SpeciesRow is { } row
            ? communities[community].PlaceOf(row)
            : cell.Row ?? cell.Find(caution.Parameter)?.Place ?? document.Place;
        var levels = cell.Row is null ? design.Describe(cell.Levels) : "";
        return new(place, caution.Message + (levels == "" ? "" : $" The first such cell is {levels}."));
    }
}
