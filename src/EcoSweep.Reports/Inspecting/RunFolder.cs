using System.Text;
using EcoSweep.Campaigns;
using EcoSweep.Campaigns.Columns;
using EcoSweep.Campaigns.Presentation;
using EcoSweep.Campaigns.Text;
using EcoSweep.Ecology;
using EcoSweep.Ecology.Inspecting;
using EcoSweep.Files;
using EcoSweep.Reports.Data;
using EcoSweep.Reports.Pages;
using EcoSweep.Reports.Tables;

namespace EcoSweep.Reports.Inspecting;

/// <summary>Writes one replayed run into a folder of its own: its trajectory, its pictures, and a page that shows them.</summary>
internal static class RunFolder
{
    private const int LongestName = 80;

    /// <summary>
    /// A name from a runs table is any text. One that is no safe name for a folder gives way to the run's identity.
    /// </summary>
    public static string NameOf(PlannedRun run) =>
        run.Name is { Length: > 0 and <= LongestName } name && name.All(FigureNames.Allows) ? name : run.Id.ToString();

    /// <summary>The page is the last of the files.</summary>
    public static FolderChanges Write(Replay replay, FolderWriter writer) =>
        writer.Write(FileGroup.Inspection(NameOf(replay.Run)), staged => Stage(replay, staged));

    /// <summary>Where the run stands in the design, and how it ended.</summary>
    public static IEnumerable<(string Term, string Value)> Facts(Replay replay)
    {
        var (campaign, run, outcome) = (replay.Campaign, replay.Run, replay.Inspection.Outcome);
        var scenario = campaign.Scenario(run.Series);
        (string Term, string Value)[] facts =
        [
            ("cell", campaign.Design.Describe(run.Cell)),
            (ColumnNames.Replicate, Numbers.Exact(run.Replicate)),
            (ColumnNames.Status, outcome.Status.Name()),
            (ColumnNames.Time, Rounded.Text(outcome.Time)),
            (ColumnNames.Message, outcome.Message),
            .. scenario.Model.Measures.Concat(scenario.Model.DrawnColumns(scenario)).Select(
                measure => (measure.Name, Text(ResultColumn.Of(measure), outcome.Measures))),
        ];
        return facts.Where(fact => fact.Value != "");
    }

    private static void Stage(Replay replay, StagedFiles staged)
    {
        var (campaign, run, inspection, _) = replay;
        var directory = $"{FileNames.Inspections}/{NameOf(run)}";
        var course = Html.Empty;
        if (inspection.Trajectory.Rows.Count > 0)
        {
            const string Table = FileNames.Trajectory;
            staged.Add($"{directory}/{Table}", stream => WriteTrajectory(stream, inspection.Trajectory, campaign.Stages));
            course = Html.Of($"<p>The course of the run is in <a href=\"{Table}\">{Table}</a>.</p>");
        }

        var figures = new FigureFiles(staged, directory, link: "");
        var outcome = inspection.Outcome;
        var page = Parts.Page($"Run {run.Name} of {campaign.Name}", Parts.Offline, Html.Of($"""
            {(replay.Differs ? Parts.Warning(replay.Verdict) : Parts.Note(replay.Verdict))}
            {Parts.Facts(Facts(replay))}
            <h2>Figures</h2>
            {course}
            {inspection.Pictures.Select(PictureChart.Of).Select(figures.Add)}
            {(outcome.Stages.Count > 0 ? Html.Of($"<h2>Stages</h2>{Stages(outcome.Stages)}") : Html.Empty)}
            {(outcome.Survivors.Count > 0 ? Html.Of($"<h2>Survivors</h2>{Survivors(campaign, outcome)}") : Html.Empty)}
            """));
        staged.Add($"{directory}/{FileNames.InspectionPage}", page);
    }

    private static string Text(ResultColumn column, IReadOnlyDictionary<string, double> values) =>
        (values.GetValueOrDefault(column.Name, double.NaN), column.Kind) switch
        {
            (double.NaN, _) => "",
            (var value, ColumnKind.Category) => column.Categories[(int)value],
            (var value, ColumnKind.Flag) => value != 0 ? "true" : "false",
            (var value, _) => Rounded.Text(value, digits: 6),
        };

    private static Html Stages(IReadOnlyList<StageOutcome> stages)
    {
        const int MostShown = 200;
        var table = new HtmlTable<StageOutcome>()
            .Text("stage", stage => stage.Label)
            .Text(ColumnNames.Status, stage => stage.Status.Name())
            .Number(ColumnNames.Time, stage => Rounded.Text(stage.Time))
            .Number(CommunityMeasures.Richness.Name, stage => Numbers.Exact(stage.Richness))
            .Text(ColumnNames.Message, stage => stage.Message)
            .Of(stages.Take(MostShown));
        return stages.Count <= MostShown ? table : Html.Of($"{table}{Parts.Note("The later stages are in stages.csv.")}");
    }

    private static Html Survivors(Campaign campaign, Outcome outcome) => campaign.SpeciesColumns
        .Aggregate(
            new HtmlTable<Survivor>().Text(ColumnNames.Species, survivor => survivor.Name),
            (table, column) => table.Number(column.Name, survivor => Text(column, survivor.Values)))
        .Of(outcome.Survivors);

    private static void WriteTrajectory(Stream stream, Trajectory trajectory, StageColumns stages)
    {
        TableColumn[] columns =
        [
            .. stages.Names.Select(name => new TableColumn(StageColumns.Unused(name, trajectory.Columns), FieldType.Text)),
            new(ColumnNames.Time, FieldType.Number),
            new(ColumnNames.Species, FieldType.Text),
            .. trajectory.Columns.Select(name => new TableColumn(name, FieldType.Number)),
        ];
        var isAscii = trajectory.Rows.All(row => Ascii.IsValid(row.Species + row.Stage?.Label));
        using var table = new CsvTableWriter(stream, columns, byteOrderMark: !isAscii);
        foreach (var row in trajectory.Rows)
        {
            Array.ForEach(stages.FieldsOf(row.Stage), table.Write);
            table.Write(row.Time);
            table.Write(row.Species);
            Array.ForEach(row.Values, table.Write);
            table.EndRow();
        }

        table.Finish();
    }
}
