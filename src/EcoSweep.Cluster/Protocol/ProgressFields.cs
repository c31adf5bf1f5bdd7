using EcoSweep.Contracts;

namespace EcoSweep.Cluster.Protocol;

/// <summary>The layout of <see cref="Progress"/> in a status answer.</summary>
internal static class ProgressFields
{
    public static void WriteProgress(this BinaryWriter to, Progress progress)
    {
        to.Write(progress.Campaign);
        to.Write(progress.Total);
        to.WriteList(progress.ByStatus, to.Write);
        to.Write(progress.RunsPerSecond);
        to.Write(progress.Elapsed.Ticks);
        to.Write(progress.TimeLeft?.Ticks ?? -1);
        to.WriteList(progress.DoneBySeries, to.Write7BitEncodedInt);
        to.WriteList(progress.Nodes, node =>
        {
            to.Write(node.Name);
            to.Write(node.State);
            to.Write(node.Workers);
            to.Write(node.Done);
            to.Write(node.RunsPerSecond);
        });
        to.WriteList(progress.RecentFailures, failure =>
        {
            to.Write(failure.When.UtcTicks);
            to.Write(failure.Run);
            to.Write(failure.Node);
            to.Write(failure.Message);
        });
    }

    public static Progress ReadProgress(this BinaryReader from) => new(
        from.ReadString(), from.ReadInt64(), from.ReadList(from.ReadInt64))
    {
        RunsPerSecond = from.ReadDouble(),
        Elapsed = new TimeSpan(from.ReadInt64()),
        TimeLeft = from.ReadInt64() is >= 0 and var ticks ? new TimeSpan(ticks) : null,
        DoneBySeries = from.ReadList(from.Read7BitEncodedInt),
        Nodes = from.ReadList(() =>
            new NodeProgress(from.ReadString(), from.ReadString(), from.ReadInt32(), from.ReadInt64(), from.ReadDouble())),
        RecentFailures = from.ReadList(() =>
            new RunFailure(new(from.ReadInt64(), TimeSpan.Zero), from.ReadString(), from.ReadString(), from.ReadString())),
    };
}
