using EcoSweep.Contracts;

namespace EcoSweep.Cluster.Protocol;

/// <summary>From the classes of messages.proto to the actors' immutable messages.</summary>
internal static class FromProtobuf
{
    public static IWireMessage Message(Generated.Envelope envelope) => envelope switch
    {
        { Welcome: { } welcome } => new Welcome(welcome.Session, welcome.Campaign),
        { Report: { } report } => Report(report),
        { Orders: { } orders } => Orders(orders),
        { StillWriting: not null } => new StillWriting(),
        { SessionUnknown: { } unknown } => new SessionUnknown(unknown.Session),
        { CampaignEnded: not null } => new CampaignEnded(),
        { Goodbye: { } goodbye } => new Goodbye(goodbye.Process),
        { StatusQuery: { } query } => new StatusQuery(query.BySeries),
        { StatusAnswer: { } progress } => new StatusAnswer(Progress(progress)),
        _ => throw new InvalidDataException("a message is of an unknown kind"),
    };

    private static Report Report(Generated.Report report) =>
        new(report.Process, report.Session, report.Sequence, (NodeActivity)report.Activity, [.. report.Runs.Select(RunReport)]);

    private static RunReport RunReport(Generated.RunReport run)
    {
        var result = new RunResult(new StatusCode(run.Status), run.Steps, run.Message, run.Payload.ToByteArray());
        return new RunReport(run.Position, new RunId(run.Run), result, run.Seconds, run.IsFault);
    }

    private static Orders Orders(Generated.Orders orders) =>
        new(orders.Session, orders.Sequence, [.. orders.Withdrawn], [.. orders.Slices.Select(Slice)]);

    private static Slice Slice(Generated.Slice slice) =>
        new(slice.Position, new WorkSeries(slice.Key, slice.FirstReplicate, slice.Replicates), slice.Recipe.ToByteArray());

    private static Progress Progress(Generated.Progress progress) => new(progress.Campaign, progress.Total, progress.ByStatus)
    {
        Checks = new CheckCount(progress.Checks, progress.ChecksDone),
        HasFinalTables = progress.HasFinalTables,
        RunsPerSecond = progress.RunsPerSecond,
        Elapsed = new TimeSpan(progress.ElapsedTicks),
        TimeLeft = progress.HasTicksLeft ? new TimeSpan(progress.TicksLeft) : null,
        DoneBySeries = progress.DoneBySeries,
        Nodes = [.. progress.Nodes.Select(NodeProgress)],
        RecentFailures = [.. progress.RecentFailures.Select(RunFailure)],
    };

    private static NodeProgress NodeProgress(Generated.NodeProgress node) =>
        new(node.Name, node.State, node.Workers, node.Done, node.RunsPerSecond);

    private static RunFailure RunFailure(Generated.RunFailure failure) =>
        new(new DateTimeOffset(failure.UtcTicks, TimeSpan.Zero), failure.Run, failure.Node, failure.Message);
}
