using EcoSweep.Campaigns.Designs;
using EcoSweep.Campaigns.Diagnostics;
using EcoSweep.Campaigns.Tables;
using EcoSweep.Campaigns.Text;
using EcoSweep.Contracts;
using EcoSweep.Ecology;
using EcoSweep.Ecology.Randomness;

namespace EcoSweep.Campaigns.Checking;

/// <summary>Tells of what the user's tables leave empty, and of what they give to no effect. Each cause is told once.</summary>
internal sealed class TableNotes(Design design)
{
    private readonly OrderedDictionary<(Cause Cause, string File, string Name), Note> _notes = [];

    /// <summary>The columns that have an effect in some cell.</summary>
    private readonly HashSet<(string File, string Name)> _active = [];

    /// <summary>Gaps are counted once, whatever the cells that start from them.</summary>
    private readonly HashSet<(string File, string Run, string Name)> _counted = [];

    private readonly Dictionary<string, (int Row, string Run)> _firstRows = [];

    private enum Cause
    {
        Empty,
        NotTaken,
        Idle,
        Shadowed,
        Moved,
    }

    /// <summary>For the columns of a runs table.</summary>
    public void AddRow(CheckedCell cell, Place row)
    {
        foreach (var (index, factor) in design.Factors.Index().Where(factor => factor.Item.ShowsValues))
        {
            var name = factor.Name;
            var isEmpty = factor.Levels[cell.Levels[index]].Settings.Count == 0;
            if (!isEmpty || !cell.Scenario.Uses(name) || cell.CoveringSet(name) is not null || cell.WhyIdle(name) is not null)
            {
                continue;
            }

            // A value under [parameters] is there for the empty cells.
            if (cell.Find(name) is null || cell.IsDrawn(name))
            {
                Count((Cause.Empty, row.File, name), 1, () =>
                    new(row, $"{name} is empty, so it {Fallback(name, cell)}. Fill it in."));
            }
        }
    }

    public void AddMembers(CheckedCell cell, string set, Community community)
    {
        var model = cell.Scenario.Model;
        var file = new Place(community.File);
        if (model.FindParameter(set) is null)
        {
            Count((Cause.NotTaken, file.File, model.Name), 0, () =>
                new(file, $"{model.Name} has no {set}, so its runs ignore this table."));
            return;
        }

        foreach (var name in community.Parameters)
        {
            if (model.FindParameter(name)?.IsColumnOf(set) == true && cell.Scenario.Uses(name))
            {
                AddColumn(cell, community, model.FindParameter(name)!);
            }
            else if (community.Species.Columns.ContainsKey(name))
            {
                Count((Cause.NotTaken, file.File, name), 0, () => new(
                    file,
                    $"{model.Name} does not use {name}, so its runs ignore that column. See `ecosweep models {model.Name}`."));
            }
        }

        if (design is { IsPaired: true, Communities.Count: > 1 } && DrawBy.IsByRow(cell.Scenario) && model.Draws(cell.Scenario))
        {
            AddRowsOfSpecies(community);
        }
    }

    public void Report(Mistakes mistakes)
    {
        foreach (var ((cause, file, name), note) in _notes)
        {
            if (cause != Cause.Idle || !_active.Contains((file, name)))
            {
                var others = note.Count > 1 ? $" It is empty in {Numbers.Grouped(note.Count)} places." : "";
                mistakes.Note(note.Place, note.Text + others);
            }
        }
    }

    private void AddColumn(CheckedCell cell, Community community, Parameter parameter)
    {
        var name = parameter.Name;
        var file = community.File;
        if (cell.WhyIdle(name) is { } reason)
        {
            if (community.Species.Columns.GetValueOrDefault(name)?.Any(amount => Math.Abs(amount) > 0) == true)
            {
                Count((Cause.Idle, file, name), 0, () =>
                    new(new(file), $"The column {name} has no effect, since {reason}. Remove it."));
            }

            return;
        }

        _active.Add((file, name));
        if (!_counted.Add((file, community.Run, name)))
        {
            return;
        }

        var rows = Enumerable.Range(0, community.Lines.Count);
        bool Has(string? column, int row) =>
            community.Species.Columns.GetValueOrDefault(column ?? "") is { } amounts && !double.IsNaN(amounts[row]);

        // Of sigma and variance, the first wins and tells of the gaps in both.
        var yields = parameter.Alternative is { } other && community.Parameters.Contains(other)
            && string.CompareOrdinal(name, other) > 0;
        if (yields && rows.Any(row => Has(name, row) && Has(parameter.Alternative, row)))
        {
            Count((Cause.Shadowed, file, name), 0, () => new(
                new(file), $"The column {name} is ignored where {parameter.Alternative} has a value. Keep one of them."));
        }

        if (!yields && rows.Where(row => !Has(name, row) && !Has(parameter.Alternative, row)).ToList() is [var first, ..] empty)
        {
            Count(
                (Cause.Empty, file, name), empty.Count, () => new(community.PlaceOf(first), OfGap(name, cell, community, first)));
        }
    }

    private static string OfGap(string name, CheckedCell cell, Community community, int row)
    {
        var member = Printable.Quoted(community.Species.Names[row]);
        return community.IsOfIndividuals && Statistics.NamedBy(name) is not null
            ? $"{member} has one measured individual, so its {name} {Fallback(name, cell)}. "
                + $"Set {name} under [parameters] to suit the trait's unit, or remove the row."
            : $"{name} is empty for {member}, so it {Fallback(name, cell)}. Fill it in, or remove the row.";
    }

    private static string Fallback(string name, CheckedCell cell) => cell.Scenario.Find(name) switch
    {
        var value when cell.IsDrawn(name) => $"is drawn at random{(value is null ? "" : $" from {value}")}",
        _ when cell.Find(name) is { } setting => $"takes the value on line {setting.Place.Line} of {setting.Place.File}",
        var value => $"takes the default{(value is null ? "" : $", {value}")}",
    };

    private void AddRowsOfSpecies(Community community)
    {
        var key = (Cause.Moved, community.File, "");
        foreach (var (row, name) in community.Species.Names.Index().TakeWhile(_ => !_notes.ContainsKey(key)))
        {
            if (!_firstRows.TryAdd(name, (row, community.Run)) && _firstRows[name].Row != row)
            {
                _notes[key] = new(community.PlaceOf(row), $"Random draws follow a species' row, so {Printable.Quoted(name)} gets "
                    + $"other ones here than in the run {Printable.Quoted(_firstRows[name].Run)}. "
                    + "To make them follow its name, write draw_by = \"name\" at the top of the campaign file.");
            }
        }
    }

    private void Count((Cause, string, string) key, int places, Func<Note> describe)
    {
        if (!_notes.TryGetValue(key, out var note))
        {
            note = _notes[key] = describe();
        }

        note.Count += places;
    }

    private sealed record Note(Place Place, string Text)
    {
        public int Count { get; set; }
    }
}
