using EcoSweep.Cluster.Protocol;

namespace EcoSweep.Cluster.Transfers;

/// <summary>The receiving half of a channel. It takes only the piece that comes next.</summary>
internal sealed class Inbox
{
    private readonly List<ReadOnlyMemory<byte>> _pieces = [];

    public long Received { get; private set; }

    public bool HasPartOfMessage => _pieces.Count > 0;

    /// <summary>Returns the answer to a piece, and the message that it completes, if any.</summary>
    public (Receipt Receipt, byte[]? Message) Take(Piece piece)
    {
        var foundGap = piece.Offset > Received;
        var isNext = piece.Offset == Received && !piece.Bytes.IsEmpty;
        if (isNext)
        {
            _pieces.Add(piece.Bytes);
            Received += piece.Bytes.Length;
        }

        return (new Receipt(piece.Session, piece.Round, Received, foundGap), isNext && piece.EndsMessage ? Join() : null);
    }

    private byte[] Join()
    {
        var message = new byte[_pieces.Sum(piece => piece.Length)];
        var offset = 0;
        foreach (var piece in _pieces)
        {
            piece.CopyTo(message.AsMemory(offset));
            offset += piece.Length;
        }

        _pieces.Clear();
        return message;
    }
}
