using System.Text;
using EcoSweep.Campaigns.Results;
using EcoSweep.Ecology;
using EcoSweep.Files;
using EcoSweep.Reports.Tables;

namespace EcoSweep.Reports.Exporting;

/// <summary>Writes tables side by side, so that each run is read once for all of them.</summary>
/// <param name="results">The runs.</param>
/// <param name="format">That of all the files.</param>
/// <param name="addFile">Makes a file of some name, and has it written.</param>
internal sealed class TableFiles(CampaignResults results, TableFormat format, Action<string, Action<Stream>> addFile)
{
    private readonly List<(ResultTable Table, ITableWriter Writer)> _open = [];
    private readonly NumberTexts _spelling = new();
    private bool? _needsByteOrderMark;

    /// <summary>Each file is written within the next one, so they are finished in their order.</summary>
    public void Write(ResultTable[] tables)
    {
        if (tables is not [.. var earlier, var last])
        {
            WriteRuns();
            return;
        }

        addFile(FileNames.Table(last.Stem, format), stream =>
        {
            using var writer = NewWriter(stream, last.Columns);
            _open.Add((last, writer));
            Write(earlier);
            last.WriteRest?.Invoke(writer);
            writer.Finish();
        });
    }

    private void WriteRuns()
    {
        foreach (var row in _open is [] ? [] : results.Runs())
        {
            foreach (var (table, writer) in _open)
            {
                table.WriteRun?.Invoke(writer, row);
            }
        }
    }

    private ITableWriter NewWriter(Stream stream, IReadOnlyList<TableColumn> columns) => format == TableFormat.Csv
        ? new CsvTableWriter(stream, columns, _needsByteOrderMark ??= !UsersText().All(text => Ascii.IsValid(text)))
        {
            QuotesNa = !results.IsOfFirstRelease,
            Spelling = _spelling,
        }
        : new ParquetTableWriter(stream, columns);

    private static IEnumerable<string> MembersIn(Value value) => value switch
    {
        Value.Members members => members.Table.Names,
        Value.Array array => array.Names.SelectMany(names => names ?? []),
        _ => [],
    };

    private IEnumerable<string> UsersText()
    {
        var design = results.Design;
        return design.Factors.Select(factor => factor.Name)
            .Concat(design.Factors.Where(factor => !factor.IsNumeric).SelectMany(factor => factor.Levels)
                .Select(level => level.Label))
            .Concat(design.Communities.SelectMany(community => community.Names))
            .Concat(design.AllSettings.SelectMany(setting => MembersIn(setting.Value)))
            .Concat(results.Campaign.Measures.Concat(results.Campaign.Drawn).Select(measure => measure.Name))
            .Concat(results.Campaign.Drawable.SelectMany(variable => variable.Sets.Append(variable.Name)))
            .Concat(results.Campaign.Stages.All.Select(stage => stage.Name))
            .Concat(Enumerable.Range(0, design.SeriesCount).Select(series => design.Series(series).Name ?? ""));
    }
}
