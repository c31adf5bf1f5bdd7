using EcoSweep.Campaigns.Columns;
using EcoSweep.Campaigns.Diagnostics;
using EcoSweep.Campaigns.Sheets;
using EcoSweep.Contracts;
using EcoSweep.Ecology;

namespace EcoSweep.Campaigns.Tables;

/// <summary>The last state of each run in the states.csv of an earlier campaign.</summary>
internal sealed class EarlierStates
{
    private readonly Sheet _sheet;
    private readonly Mistakes _mistakes;
    private readonly SheetNumbers _numbers;
    private readonly int _time, _variable, _value;
    private readonly Dictionary<string, ILookup<string, SheetRow>> _ends = [];

    /// <param name="sheet">It has the <see cref="Headers"/>.</param>
    /// <param name="stage">The one to go on from, if the campaign says.</param>
    /// <param name="place">Where the campaign names the file.</param>
    /// <param name="mistakes">Where to report.</param>
    public EarlierStates(Sheet sheet, string? stage, Place place, Mistakes mistakes)
    {
        (_sheet, _mistakes) = (sheet, mistakes);
        (_time, _variable, _value) =
            (sheet.IndexOf(ColumnNames.Time), sheet.IndexOf(ColumnNames.Variable), sheet.IndexOf(ColumnNames.Value));
        _numbers = new(sheet, [_time, _value]);
        var run = sheet.IndexOf(ColumnNames.Run);

        // The stage and its member stand between the run and the time.
        var stages = sheet.Rows.Select(StageOf).Distinct().ToList();
        stage ??= stages.Contains("") ? "" : stages is [var only] ? only : null;
        if (stage is null || !stages.Contains(stage))
        {
            var choices = string.Join(", ", stages.Where(name => name != "").Select(Printable.Text));
            mistakes.Add(place, choices == ""
                ? $"{sheet.File} has no stages. Leave out stage."
                : "Say which stage to go on from, as in "
                    + $"states = {{ file = \"...\", stage = \"{Printable.Text(stages[^1])}\" }}. The choices are: {choices}.");
            return;
        }

        foreach (var rows in sheet.Rows.Where(row => StageOf(row) == stage).GroupBy(row => row.Fields[run]))
        {
            var ofLastMember = rows.GroupBy(row => row.Fields[_time - 1]).Last();
            var last = ofLastMember.GroupBy(row => row.Fields[_time]).MaxBy(same => _numbers.Read(same.Key))!;
            _ends[rows.Key] = last.ToLookup(row => row.Fields[_variable]);
        }

        string StageOf(SheetRow row) => _time > run + 1 ? row.Fields[run + 1] : "";
    }

    public static string[] Headers { get; } = [ColumnNames.Run, ColumnNames.Time, ColumnNames.Variable, ColumnNames.Value];

    public bool Has(string run) => _ends.ContainsKey(run);

    /// <summary>Null if the run has no such state, or after a mistake.</summary>
    public Value? EndOf(string run, Parameter state)
    {
        List<SheetRow> rows = [.. _ends[run][state.Name]];
        if (rows is [])
        {
            return null;
        }

        int[] columns = [.. state.Sets.Select((set, axis) => ColumnOf(set, repeat: state.Sets.Take(axis + 1).Count(set.Equals)))];
        var filled =
            Enumerable.Range(_variable + 1, Math.Max(0, _value - _variable - 1)).Where(column => rows[0].Fields[column] != "");
        if (!filled.ToHashSet().SetEquals(columns))
        {
            _mistakes.Add(
                _sheet.PlaceOf(_sheet.Header), $"{state.Name} has other sets here than in the model. Declare it as it was.");
            return null;
        }

        var amounts =
            rows.ConvertAll(row => _numbers.ReadOrReport(row.Fields[_value], state.Name, _sheet.PlaceOf(row), _mistakes));
        if (columns is [])
        {
            return amounts[0];
        }

        var positions = Array.ConvertAll(columns, column =>
            rows.Select(row => row.Fields[column]).Distinct().Index().ToDictionary(each => each.Item, each => each.Index));
        var entries = new double[positions.Aggregate(1, (product, axis) => product * axis.Count)];
        Array.Fill(entries, double.NaN);
        foreach (var (row, amount) in rows.Zip(amounts))
        {
            var entry = positions.Zip(columns, (axis, column) => (axis.Count, At: axis[row.Fields[column]]))
                .Aggregate(0, (offset, axis) => (offset * axis.Count) + axis.At);
            entries[entry] = amount;
        }

        return new Value.Array([.. positions.Select(axis => axis.Count)], entries)
        {
            Names = [.. positions.Select(axis => axis.Keys.ToArray())],
            Source = Path.GetFileName(_sheet.File),
        };
    }

    private int ColumnOf(string set, int repeat) => _sheet.IndexOf(repeat == 1 ? set : $"{set}_{repeat}");
}
