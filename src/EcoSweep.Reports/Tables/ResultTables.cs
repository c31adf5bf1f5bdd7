using EcoSweep.Campaigns;
using EcoSweep.Campaigns.Columns;
using EcoSweep.Campaigns.Designs;
using EcoSweep.Campaigns.Results;
using EcoSweep.Ecology;
using EcoSweep.Files;

namespace EcoSweep.Reports.Tables;

/// <summary>A table to export once, in any format. It is shown each finished run, and then writes the rest of its rows.</summary>
internal sealed record ResultTable(string Stem, IReadOnlyList<TableColumn> Columns, Action<ITableWriter>? WriteRest = null)
{
    public Action<ITableWriter, RunRow>? WriteRun { get; init; }
}

/// <summary>The columns and rows of the result tables.</summary>
internal sealed class ResultTables(CampaignResults results)
{
    private static readonly TableColumn Run = new(ColumnNames.Run, FieldType.Text);

    private readonly Design _design = results.Design;
    private readonly IReadOnlyList<ResultColumn> _measures = results.Campaign.Measures;
    private readonly StageColumns _stages = results.Campaign.Stages;

    public IReadOnlyList<ResultTable> All
    {
        get
        {
            var campaign = results.Campaign;
            ResultTable[] all =
            [
                Runs(), Species(), Values(FileNames.States, campaign.States, course => course.States), Stages(),
                Values(FileNames.Peaks, campaign.Peaks, course => course.Peaks), Summary(), Timings(),
            ];
            return [.. all.ExceptBy(UnusedBy(campaign), table => table.Stem)];
        }
    }

    /// <summary>The stems of the tables for which it has nothing.</summary>
    public static IEnumerable<string> UnusedBy(Campaign campaign)
    {
        (string Stem, int Count)[] optional =
        [
            (FileNames.States, campaign.States.Count),
            (FileNames.Stages, campaign.Stages.All.Count),
            (FileNames.Peaks, campaign.Peaks.Count),
            (FileNames.Sensitivity, campaign.Design.Sample is { HasSensitivity: true } ? 1 : 0),
        ];
        return optional.Where(table => table.Count == 0).Select(table => table.Stem);
    }

    private IEnumerable<TableColumn> FactorColumns => _design.Factors.Select(Header);

    private TableColumn[] ConfirmedColumn => _design.HasChecks ? [new(ColumnNames.Confirmed, FieldType.Flag)] : [];

    private ResultTable Runs()
    {
        TableColumn[] columns =
        [
            Run, .. FactorColumns, new(ColumnNames.Replicate, FieldType.Whole), new(ColumnNames.Status, FieldType.Text),
            new(ColumnNames.Time, FieldType.Number), .. _measures.Select(Header), .. ConfirmedColumn,
            new(ColumnNames.Message, FieldType.Text), .. results.Campaign.DrawnColumns.Select(Header),
        ];
        return new(FileNames.Runs, columns) { WriteRun = WriteRun };
    }

    private void WriteRun(ITableWriter table, RunRow row)
    {
        table.Write(row.Name);
        WriteLevels(table, _design.Factors, _design.Levels(row.Cell));
        table.Write(row.Replicate);
        table.Write(row.Status.Name());
        table.Write(row.Time);
        WriteValues(table, _measures, row.Measures);
        if (_design.HasChecks)
        {
            table.Write(results.Confirm(row) switch { null => double.NaN, Agreement.Confirmed => 1, _ => 0 });
        }

        table.Write(row.Message);
        foreach (var drawn in row.Measures.AsSpan(_measures.Count))
        {
            table.Write(drawn);
        }

        table.EndRow();
    }

    /// <summary>A table whose rows have no cell, so that it has each run's name once.</summary>
    private ResultTable ByName(string stem, TableColumn[] columns, Action<ITableWriter, RunRow> write) => new(stem, columns)
    {
        WriteRun = (table, row) =>
        {
            if (!results.RepeatsName(row.Run))
            {
                write(table, row);
            }
        },
    };

    private ResultTable Species() => ByName(
        FileNames.Species,
        [Run, new(ColumnNames.Species, FieldType.Text), .. results.Campaign.SpeciesColumns.Select(Header)],
        (table, row) =>
        {
            foreach (var survivor in row.Survivors)
            {
                table.Write(row.Name);
                table.Write(survivor.Name);
                WriteValues(table, results.Campaign.SpeciesColumns, survivor.Values);
                table.EndRow();
            }
        });

    private ResultTable Stages() => ByName(
        FileNames.Stages,
        [
            Run, new(_stages.Stage, FieldType.Text), new(_stages.Member, FieldType.Text), new(ColumnNames.Status, FieldType.Text),
            new(ColumnNames.Time, FieldType.Number), new(CommunityMeasures.Richness.Name, FieldType.Whole),
            new(ColumnNames.Message, FieldType.Text),
        ],
        (table, row) =>
        {
            foreach (var stage in row.Course.Stages)
            {
                WriteTexts(table, [row.Name, stage.Name, stage.Member, stage.Status.Name()]);
                table.Write(stage.Time);
                table.Write(stage.Status == RunStatus.Failed ? double.NaN : stage.Richness);
                table.Write(stage.Message);
                table.EndRow();
            }
        });

    /// <summary>The states or the peaks.</summary>
    private ResultTable Values(string stem, IReadOnlyList<StateVariable> variables, Func<RunCourse, StateValues[]> part)
    {
        var sets = new StateColumns(variables);
        TableColumn[] columns =
        [
            Run,
            .. _stages.Names.Select(name => new TableColumn(name, FieldType.Text)),
            new(ColumnNames.Time, FieldType.Number),
            new(ColumnNames.Variable, FieldType.Text),
            .. sets.Names.Select(set => new TableColumn(set, FieldType.Text)),
            new(ColumnNames.Value, FieldType.Number),
        ];
        return ByName(stem, columns, (table, row) => WriteValues(table, row.Name, part(row.Course), sets));
    }

    private void WriteValues(ITableWriter table, string run, StateValues[] states, StateColumns sets)
    {
        foreach (var state in states)
        {
            var stage = _stages.FieldsOf(state.Stage);
            var entry = 0;
            foreach (var members in sets.Members(state))
            {
                var value = state.Values[entry++];
                if (double.IsNaN(value))
                {
                    continue;
                }

                table.Write(run);
                WriteTexts(table, stage);
                table.Write(state.Time);
                table.Write(state.Variable);
                WriteTexts(table, members);
                table.Write(value);
                table.EndRow();
            }
        }
    }

    /// <summary>A cell is summarised when its first run is shown, whose record is then at hand.</summary>
    private ResultTable Summary()
    {
        var summary = new CellSummary(results, countsCopies: results.IsOfFirstRelease);
        var next = 0;
        return new(FileNames.Summary, [.. FactorColumns, .. CellSummary.Columns(results.Campaign)])
        {
            WriteRun = (table, row) => WriteCells(table, end: row.Cell + 1),
            WriteRest = table => WriteCells(table, end: _design.CellCount),
        };

        void WriteCells(ITableWriter table, int end)
        {
            for (; next < end; next++)
            {
                WriteLevels(table, _design.Factors, _design.Levels(next));
                foreach (var number in summary.Of(next))
                {
                    table.Write(number);
                }

                table.EndRow();
            }
        }
    }

    private ResultTable Timings() => ByName(
        FileNames.Timings,
        [
            Run, new("node", FieldType.Text), new("attempts", FieldType.Whole), new("seconds", FieldType.Number),
            new("steps", FieldType.Whole),
        ],
        (table, row) =>
        {
            table.Write(row.Name);
            table.Write(row.Record.Node);
            table.Write(row.Record.Attempts);
            table.Write(row.Record.Seconds);
            table.Write(row.Record.Result.Steps);
            table.EndRow();
        });

    private static void WriteTexts(ITableWriter table, ReadOnlySpan<string> texts)
    {
        foreach (var text in texts)
        {
            table.Write(text);
        }
    }

    public static TableColumn Header(Factor factor) => new(factor.Name, factor.Kind switch
    {
        FactorKind.Number => FieldType.Number,
        FactorKind.Count => FieldType.Whole,
        FactorKind.Flag => FieldType.Flag,
        _ => FieldType.Text,
    });

    private static TableColumn Header(ResultColumn column) => new(column.Name, column.Kind switch
    {
        ColumnKind.Count => FieldType.Whole,
        ColumnKind.Flag => FieldType.Flag,
        ColumnKind.Category => FieldType.Text,
        _ => FieldType.Number,
    });

    public static void WriteLevels(ITableWriter table, IReadOnlyList<Factor> factors, int[] levels)
    {
        for (var index = 0; index < factors.Count; index++)
        {
            var factor = factors[index];
            var level = factor.Levels[levels[index]];
            if (factor.Kind == FactorKind.Text)
            {
                table.Write(level.Label);
            }
            else
            {
                table.Write(factor.IsNumeric ? level.Number : level.Label switch { "true" => 1, "false" => 0, _ => double.NaN });
            }
        }
    }

    private static void WriteValues(ITableWriter table, IReadOnlyList<ResultColumn> columns, double[] values)
    {
        for (var index = 0; index < columns.Count; index++)
        {
            if (columns[index].Kind == ColumnKind.Category)
            {
                table.Write(double.IsNaN(values[index]) ? "" : columns[index].Categories[(int)values[index]]);
            }
            else
            {
                table.Write(values[index]);
            }
        }
    }
}
