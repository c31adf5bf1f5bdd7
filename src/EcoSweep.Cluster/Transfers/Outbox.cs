using EcoSweep.Cluster.Protocol;

namespace EcoSweep.Cluster.Transfers;

/// <summary>
/// The sending half of a channel. It keeps each message until all its bytes have a receipt. Pieces arrive in order or not at all,
/// so a gap is the only proof of a loss, and nothing is sent again just because it is slow.
/// </summary>
internal sealed class Outbox(int session, int mostPieceBytes)
{
    private readonly Queue<(long Start, byte[] Bytes)> _messages = [];
    private readonly SendWindow _window = new();
    private long _queued;
    private long _sent;
    private int _round;

    /// <summary>The bytes that have a receipt.</summary>
    public long Received { get; private set; }

    public bool HasUnsent => _sent < _queued;

    /// <summary>Asks whether what is under way has arrived. Null if nothing is.</summary>
    public Piece? Probe => Received < _sent ? new Piece(session, _round, _sent, default, EndsMessage: false) : null;

    public void Add(byte[] message)
    {
        _messages.Enqueue((_queued, message));
        _queued += message.Length;
    }

    /// <summary>The next piece, if the window has room for it.</summary>
    public Piece? TakePiece(TimeSpan now)
    {
        if (!HasUnsent)
        {
            return null;
        }

        var (start, message) = _messages.First(queued => queued.Start + queued.Bytes.Length > _sent);
        var rest = message.AsMemory((int)(_sent - start));
        var length = Math.Min(rest.Length, Math.Min(_window.PieceBytes(now), mostPieceBytes));
        if (_sent + length - Received > _window.Bytes(now))
        {
            return null;
        }

        var piece = new Piece(session, _round, _sent, rest[..length], EndsMessage: length == rest.Length);
        _sent += length;
        return piece;
    }

    public void Note(Receipt receipt, TimeSpan now)
    {
        if (receipt.Received > Received)
        {
            _window.NoteReceived(receipt.Received - Received, now);
            Received = receipt.Received;
            _sent = Math.Max(_sent, Received);
        }

        while (_messages.TryPeek(out var oldest) && oldest.Start + oldest.Bytes.Length <= Received)
        {
            _messages.Dequeue();
        }

        // Every piece behind a lost one finds the same gap, so only the first counts.
        if (receipt.FoundGap && receipt.Round == _round)
        {
            _round++;
            _sent = Received;
        }
    }
}
