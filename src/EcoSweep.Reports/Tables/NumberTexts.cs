using System.Globalization;

namespace EcoSweep.Reports.Tables;

/// <summary>Spells finite numbers exactly, and remembers recent ones: levels, counts and times come again and again.</summary>
internal sealed class NumberTexts
{
    private const int PlaceBits = 10, LongestText = 24;

    private readonly (long Bits, int Length)[] _known = new (long, int)[1 << PlaceBits];
    private readonly char[] _texts = new char[LongestText << PlaceBits];

    /// <summary>The text is valid until the next call.</summary>
    public ReadOnlySpan<char> Spell(double number)
    {
        var bits = BitConverter.DoubleToInt64Bits(number);
        var place = (int)(unchecked((ulong)bits * 0x9E3779B97F4A7C15) >> (64 - PlaceBits));
        var text = _texts.AsSpan(place * LongestText, LongestText);
        ref var known = ref _known[place];
        if (known.Length == 0 || known.Bits != bits)
        {
            number.TryFormat(text, out known.Length, provider: CultureInfo.InvariantCulture);
            text[..known.Length].Replace('E', 'e');
            known.Bits = bits;
        }

        return text[..known.Length];
    }
}
