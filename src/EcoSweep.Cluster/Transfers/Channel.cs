using EcoSweep.Cluster.Protocol;

namespace EcoSweep.Cluster.Transfers;

/// <summary>
/// One end of a session's messages between two machines. Each arrives once and in order, in pieces that are sent no faster than
/// the link carries them. It has no thread or timer of its own.
/// </summary>
/// <param name="session">The session's number.</param>
/// <param name="mostPieceBytes">What fits in a frame.</param>
/// <param name="transmit">Sends a piece or a receipt to the other end, which it may never reach.</param>
/// <param name="clock">The time since any fixed moment.</param>
internal sealed class Channel(int session, int mostPieceBytes, Action<IChannelMessage> transmit, Func<TimeSpan> clock)
{
    private readonly Outbox _outbox = new(session, mostPieceBytes);
    private readonly Inbox _inbox = new();
    private TimeSpan? _waitingSince;

    public int Session => session;

    /// <summary>Whether a message is waiting for the link, in either direction.</summary>
    public bool IsWaiting => _outbox.HasUnsent || _inbox.HasPartOfMessage;

    /// <summary>For how long that has been so in all, up to the latest piece or receipt.</summary>
    public TimeSpan TimeWaited { get; private set; }

    /// <summary>The bytes that have crossed, in both directions.</summary>
    public long BytesCarried => _outbox.Received + _inbox.Received;

    public void Send(IWireMessage message)
    {
        _outbox.Add(WireFormat.Encode(message));
        Advance();
    }

    /// <summary>Returns the message that a piece completes, if any.</summary>
    /// <exception cref="InvalidDataException">The message is not one of ours.</exception>
    public IWireMessage? Receive(IChannelMessage arrival)
    {
        byte[]? completed = null;
        switch (arrival)
        {
            case Piece piece:
                (var answer, completed) = _inbox.Take(piece);
                transmit(answer);
                break;
            case Receipt receipt:
                _outbox.Note(receipt, clock());
                break;
        }

        Advance();
        return completed is null ? null : WireFormat.Decode(completed);
    }

    /// <summary>To be called now and then while an answer is awaited, since the last pieces or receipts may be lost.</summary>
    public void Probe()
    {
        if (_outbox.Probe is { } probe)
        {
            transmit(probe);
        }
    }

    private void Advance()
    {
        var now = clock();
        while (_outbox.TakePiece(now) is { } piece)
        {
            transmit(piece);
        }

        TimeWaited += now - (_waitingSince ?? now);
        _waitingSince = IsWaiting ? now : null;
    }
}
