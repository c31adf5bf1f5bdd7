using EcoSweep.Ecology;

namespace EcoSweep.Campaigns.Encodings;

/// <summary>
/// Numbers of which most are the same, such as 0 in a matrix or "not given" in an edge list: their count, that background, and
/// then each of the others after the length of the gap before it.
/// </summary>
internal static class SparseEncoding
{
    /// <summary>The number that more than half of them are, or null.</summary>
    public static double? Background(IReadOnlyList<double> amounts)
    {
        if (amounts is SparseAmounts sparse)
        {
            return BitConverter.Int64BitsToDouble(Bits(sparse.Background));
        }

        // Boyer and Moore's vote leaves the only candidate.
        var candidate = 0L;
        var lead = 0;
        foreach (var amount in amounts)
        {
            candidate = lead == 0 ? Bits(amount) : candidate;
            lead += Bits(amount) == candidate ? 1 : -1;
        }

        var isMajority = amounts.Count(amount => Bits(amount) == candidate) > amounts.Count / 2;
        return isMajority ? BitConverter.Int64BitsToDouble(candidate) : null;
    }

    public static void WriteSparse(this BinaryWriter writer, IReadOnlyList<double> amounts, double background)
    {
        writer.Write7BitEncodedInt(amounts.Count);
        writer.Write(background);
        var listed = amounts is SparseAmounts sparse ? sparse.Places.Zip(sparse.Others) : amounts.Index();
        var others = listed.Where(entry => Bits(entry.Item2) != Bits(background)).ToList();
        writer.Write7BitEncodedInt(others.Count);
        var next = 0;
        foreach (var (place, amount) in others)
        {
            writer.Write7BitEncodedInt(place - next);
            writer.Write(Bits(amount));
            next = place + 1;
        }
    }

    public static IReadOnlyList<double> ReadSparse(this BinaryReader reader)
    {
        var (count, background) = (reader.Read7BitEncodedInt(), reader.ReadDouble());
        var places = new int[reader.Read7BitEncodedInt()];
        var others = new double[places.Length];
        for (var at = 0; at < places.Length; at++)
        {
            places[at] = (at == 0 ? 0 : places[at - 1] + 1) + reader.Read7BitEncodedInt();
            others[at] = reader.ReadDouble();
        }

        return SparseAmounts.Of(count, background, places, others);
    }

    /// <summary>Bits tell 0 from -0, and make NaN equal to itself.</summary>
    private static long Bits(double amount) => BitConverter.DoubleToInt64Bits(double.IsNaN(amount) ? double.NaN : amount);
}
