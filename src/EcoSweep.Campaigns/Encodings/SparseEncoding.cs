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
        writer.Write7BitEncodedInt(amounts.Count(amount => Bits(amount) != Bits(background)));
        var gap = 0;
        foreach (var amount in amounts)
        {
            if (Bits(amount) == Bits(background))
            {
                gap++;
                continue;
            }

            writer.Write7BitEncodedInt(gap);
            writer.Write(Bits(amount));
            gap = 0;
        }
    }

    public static double[] ReadSparse(this BinaryReader reader)
    {
        var amounts = new double[reader.Read7BitEncodedInt()];
        Array.Fill(amounts, reader.ReadDouble());
        var next = 0;
        for (var left = reader.Read7BitEncodedInt(); left > 0; left--)
        {
            next += reader.Read7BitEncodedInt();
            amounts[next++] = reader.ReadDouble();
        }

        return amounts;
    }

    /// <summary>Bits tell 0 from -0, and make NaN equal to itself.</summary>
    private static long Bits(double amount) => BitConverter.DoubleToInt64Bits(double.IsNaN(amount) ? double.NaN : amount);
}
