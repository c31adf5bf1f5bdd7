using EcoSweep.Contracts;
using Google.Protobuf;

namespace EcoSweep.Cluster.Protocol;

/// <summary>From the actors' immutable messages to the classes of messages.proto. Bytes are shared, not copied.</summary>
internal static class ToProtobuf
{
    public static Generated.Envelope Envelope(IWireMessage message) => message switch
    {
        Welcome welcome => new() { Welcome = new() { Session = welcome.Session, Campaign = welcome.Campaign } },
        Report report => new() { Report = Report(report) },
        Orders orders => new() { Orders = Orders(orders) },
        Fetch fetch => new() { Fetch = Fetch(fetch) },
        Fetched fetched => new() { Fetched = Fetched(fetched) },
        Reminder reminder => new() { Reminder = new() { Process = reminder.Process, Session = reminder.Session } },
        SessionAlive => new() { SessionAlive = new() },
        Piece piece => new() { Piece = Piece(piece) },
        Receipt receipt => new() { Receipt = Receipt(receipt) },
        SessionUnknown unknown => new() { SessionUnknown = new() { Session = unknown.Session } },
        CampaignEnded => new() { CampaignEnded = new() },
        Goodbye goodbye => new() { Goodbye = new() { Process = goodbye.Process } },
        StatusQuery query => new() { StatusQuery = new() { BySeries = query.BySeries } },
        StatusAnswer answer => new() { StatusAnswer = Progress(answer.Progress) },
        _ => throw new ArgumentException($"{message.GetType().Name} is not in messages.proto.", nameof(message)),
    };

    private static Generated.Report Report(Report report) => new()
    {
        Process = report.Process,
        Session = report.Session,
        Activity = (Generated.NodeActivity)report.Activity,
        Runs = { report.Runs.Select(RunReport) },
        Offers = { report.Offers.Select(offer => new Generated.Offer { Position = offer.Position, Run = offer.Run.Value }) },
    };

    private static Generated.RunReport RunReport(RunReport run) => new()
    {
        Position = run.Position,
        Run = run.Run.Value,
        Status = run.Result.Status.Number,
        Steps = run.Result.Steps,
        Message = run.Result.Message,
        Payload = UnsafeByteOperations.UnsafeWrap(run.Result.Payload),
        Seconds = run.Seconds,
        IsFault = run.IsFault,
    };

    private static Generated.Orders Orders(Orders orders) => new()
    {
        Session = orders.Session,
        Withdrawn = { orders.Withdrawn },
        Slices = { orders.Slices.Select(Slice) },
        Answers = { orders.Answers.Select(answer => (Generated.OfferAnswer)answer) },
    };

    private static Generated.Slice Slice(Slice slice) => new()
    {
        Position = slice.Position,
        Key = slice.Series.Key,
        FirstReplicate = slice.Series.FirstReplicate,
        Replicates = slice.Series.Replicates,
        RecipeBody = UnsafeByteOperations.UnsafeWrap(slice.RecipeBody),
        Attachments = { slice.Attachments.Select(Hash) },
    };

    private static Generated.Hash Hash(UInt128 hash) => new() { Upper = (ulong)(hash >> 64), Lower = (ulong)hash };

    private static Generated.Fetch Fetch(Fetch fetch) => new()
    {
        Process = fetch.Process,
        Session = fetch.Session,
        Hashes = { fetch.Hashes.Select(Hash) },
    };

    private static Generated.Fetched Fetched(Fetched fetched) => new()
    {
        Session = fetched.Session,
        Attachments = { fetched.Attachments.Select(Attachment) },
    };

    private static Generated.Attachment Attachment(Attachment attachment) => new()
    {
        Hash = Hash(attachment.Hash),
        Content = UnsafeByteOperations.UnsafeWrap(attachment.Bytes),
    };

    private static Generated.Piece Piece(Piece piece) => new()
    {
        Session = piece.Session,
        Round = piece.Round,
        Offset = piece.Offset,
        Content = UnsafeByteOperations.UnsafeWrap(piece.Bytes),
        EndsMessage = piece.EndsMessage,
    };

    private static Generated.Receipt Receipt(Receipt receipt) => new()
    {
        Session = receipt.Session,
        Round = receipt.Round,
        Received = receipt.Received,
        FoundGap = receipt.FoundGap,
    };

    private static Generated.Progress Progress(Progress progress)
    {
        var generated = new Generated.Progress
        {
            Campaign = progress.Campaign,
            Total = progress.Total,
            ByStatus = { progress.ByStatus },
            Checks = progress.Checks.Total,
            ChecksDone = progress.Checks.Done,
            HasFinalTables = progress.HasFinalTables,
            RunsPerSecond = progress.RunsPerSecond,
            ElapsedTicks = progress.Elapsed.Ticks,
            DoneBySeries = { progress.DoneBySeries },
            Nodes = { progress.Nodes.Select(NodeProgress) },
            RecentFailures = { progress.RecentFailures.Select(RunFailure) },
        };
        if (progress.TimeLeft is { } left)
        {
            generated.TicksLeft = left.Ticks;
        }

        return generated;
    }

    private static Generated.NodeProgress NodeProgress(NodeProgress node) => new()
    {
        Name = node.Name,
        State = node.State,
        Workers = node.Workers,
        Done = node.Done,
        RunsPerSecond = node.RunsPerSecond,
        BytesPerSecond = node.BytesPerSecond,
        IsLimitedByLink = node.IsLimitedByLink,
    };

    private static Generated.RunFailure RunFailure(RunFailure failure) => new()
    {
        UtcTicks = failure.When.UtcTicks,
        Run = failure.Run,
        Node = failure.Node,
        Message = failure.Message,
    };
}
