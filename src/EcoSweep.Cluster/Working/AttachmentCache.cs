using EcoSweep.Cluster.Protocol;
using EcoSweep.Contracts;

namespace EcoSweep.Cluster.Working;

/// <summary>The attachments that a node has fetched, in any session. Past a limit, those go that were used longest ago.</summary>
internal sealed class AttachmentCache(long mostBytes = 1 << 30)
{
    /// <summary>Each counts as this much at least, so that a design's million small tables are not all kept.</summary>
    private const int FewestBytesEach = 16 << 10;

    private readonly Dictionary<UInt128, LinkedListNode<Attachment>> _byHash = [];
    private readonly LinkedList<Attachment> _byLastUse = [];
    private long _bytes;

    public List<UInt128> Missing(Orders orders) =>
        [.. orders.Slices.SelectMany(slice => slice.Attachments).Where(hash => !_byHash.ContainsKey(hash)).Distinct()];

    public void Add(IEnumerable<Attachment> attachments)
    {
        foreach (var attachment in attachments.Where(attachment => !_byHash.ContainsKey(attachment.Hash)))
        {
            _byHash.Add(attachment.Hash, _byLastUse.AddLast(attachment));
            _bytes += Cost(attachment);
        }
    }

    /// <summary>The recipe of each slice. No attachment may be missing.</summary>
    public List<Recipe> Recipes(Orders orders)
    {
        var recipes = orders.Slices.Select(slice => new Recipe(slice.RecipeBody, [.. slice.Attachments.Select(Use)])).ToList();
        while (_bytes > mostBytes && _byLastUse.First is { Value: var oldest })
        {
            _byLastUse.RemoveFirst();
            _byHash.Remove(oldest.Hash);
            _bytes -= Cost(oldest);
        }

        return recipes;
    }

    private static int Cost(Attachment attachment) => Math.Max(FewestBytesEach, attachment.Bytes.Length);

    private Attachment Use(UInt128 hash)
    {
        var entry = _byHash[hash];
        _byLastUse.Remove(entry);
        _byLastUse.AddLast(entry);
        return entry.Value;
    }
}
