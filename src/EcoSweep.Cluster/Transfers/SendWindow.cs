namespace EcoSweep.Cluster.Transfers;

/// <summary>
/// How many bytes may be under way: as many as the link has carried in the last second or so. That doubles within a few round
/// trips on a fast link. On a slow or shared one it keeps the queue about a second long, so heartbeats get through.
/// </summary>
internal sealed class SendWindow
{
    /// <summary>Each piece costs about 700 bytes with its receipt, so smaller ones would waste the link.</summary>
    private const int FewestPieceBytes = 16 << 10;

    private const int FewestBytes = 2 * FewestPieceBytes;
    private const int MostBytes = 4 << 20;
    private const int PiecesInWindow = 8;

    private static readonly TimeSpan Memory = TimeSpan.FromSeconds(1);

    private double _carried;
    private TimeSpan _lastReceipt;

    public int Bytes(TimeSpan now) => (int)Math.Clamp(Remembered(now), FewestBytes, MostBytes);

    public int PieceBytes(TimeSpan now) => Math.Max(FewestPieceBytes, Bytes(now) / PiecesInWindow);

    public void NoteReceived(long bytes, TimeSpan now)
    {
        _carried = Math.Min(Remembered(now) + bytes, MostBytes);
        _lastReceipt = now;
    }

    private double Remembered(TimeSpan now) => _carried * Math.Max(0, 1 - ((now - _lastReceipt) / Memory));
}
