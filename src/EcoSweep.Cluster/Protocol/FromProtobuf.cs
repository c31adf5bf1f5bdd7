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
        { Fetch: { } fetch } => new Fetch(fetch.Process, fetch.Session, [.. fetch.Hashes.Select(Hash)]),
        { Fetched: { } fetched } => new Fetched(fetched.Session, [.. fetched.Attachments.Select(Attachment)]),
        { Reminder: { } reminder } => new Reminder(reminder.Process, reminder.Session),
        { SessionAlive: not null } => new SessionAlive(),
        { Piece: { } piece } => new Piece(piece.Session, piece.Round, piece.Offset, piece.Content.Memory, piece.EndsMessage),
        { Receipt: { } receipt } => new Receipt(receipt.Session, receipt.Round, receipt.Received, receipt.FoundGap),
        { SessionUnknown: { } unknown } => new SessionUnknown(unknown.Session),
        { CampaignEnded: not null } => new CampaignEnded(),
        { Goodbye: { } goodbye } => new Goodbye(goodbye.Process),
        { StatusQuery: { } query } => new StatusQuery(query.BySeries),
        { StatusAnswer: { } progress } => new StatusAnswer(Progress(progress)),
        _ => throw new InvalidDataException("a message is of an unknown kind"),
    };

    private static Report Report(Generated.Report report) =>
        new(report.Process, report.Session, (NodeActivity)report.Activity, [.. report.Runs.Select(RunReport)])
        {
            Offers = [.. report.Offers.Select(offer => new Offer(offer.Position, new RunId(offer.Run)))],
        };

    private static RunReport RunReport(Generated.RunReport run)
    {
        var result = new RunResult(new StatusCode(run.Status), run.Steps, run.Message, run.Payload.ToByteArray());
        return new RunReport(run.Position, new RunId(run.Run), result, run.Seconds, run.IsFault);
    }

    private static Orders Orders(Generated.Orders orders) =>
        new(orders.Session, [.. orders.Withdrawn], [.. orders.Slices.Select(Slice)])
        {
            Answers = [.. orders.Answers.Select(answer => (OfferAnswer)answer)],
        };

    private static Slice Slice(Generated.Slice slice) => new(
        slice.Position,
        new WorkSeries(slice.Key, slice.FirstReplicate, slice.Replicates),
        slice.RecipeBody.ToByteArray(),
        [.. slice.Attachments.Select(Hash)]);

    private static UInt128 Hash(Generated.Hash hash) => new(hash.Upper, hash.Lower);

    private static Attachment Attachment(Generated.Attachment attachment) =>
        new(Hash(attachment.Hash), attachment.Content.ToByteArray());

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
        new(node.Name, node.State, node.Workers, node.Done, node.RunsPerSecond)
        {
            BytesPerSecond = node.BytesPerSecond,
            IsLimitedByLink = node.IsLimitedByLink,
        };

    private static RunFailure RunFailure(Generated.RunFailure failure) =>
        new(new DateTimeOffset(failure.UtcTicks, TimeSpan.Zero), failure.Run, failure.Node, failure.Message);
}
