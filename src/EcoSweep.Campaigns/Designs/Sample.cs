using EcoSweep.Campaigns.Text;
using EcoSweep.Ecology;
using EcoSweep.Ecology.Randomness;
using EcoSweep.Numerics.Functions;
using EcoSweep.Numerics.Sampling;

namespace EcoSweep.Campaigns.Designs;

/// <summary>The [sample] of a campaign. Its parameters are the last factors of the design, with a level for each point.</summary>
/// <remarks>
/// With sensitivity there is a second sample, whose levels follow those of the first. A point then has the variants of Saltelli's
/// design: itself, its partner in the second sample, and itself with each parameter in turn taken from that partner.
/// </remarks>
/// <param name="Count">Its points.</param>
/// <param name="HasSensitivity">Whether they have those variants.</param>
/// <param name="Parameters">Each with its distribution.</param>
internal sealed record Sample(int Count, bool HasSensitivity, IReadOnlyList<Setting> Parameters)
{
    public const string Key = "sample";

    public const int MostParameters = Sobol.MostDimensions / 2;

    public const int Own = 0, Partner = 1, FirstMixed = 2;

    public int Variants => HasSensitivity ? FirstMixed + Parameters.Count : 1;

    /// <summary>Its size, and then each parameter with its distribution.</summary>
    public IEnumerable<string> Lines => Parameters.Select(each => $"{each.Name}: {Level.LabelOf(each.Value)}")
        .Prepend(Numbers.Counted(Count, "point") + (HasSensitivity ? $", each in {Variants} variants for sensitivity" : ""));

    /// <summary>
    /// Parameters get their dimensions in the order of their names, so that the order in the file changes no run.
    /// </summary>
    public Factor FactorOf(Setting parameter, Bounds range, long seed)
    {
        var rank = Parameters.Count(other => string.CompareOrdinal(other.Name, parameter.Name) < 0);
        int[] dimensions = HasSensitivity ? [rank, Parameters.Count + rank] : [rank];
        var levels =
            from dimension in dimensions
            let sequence = new Sobol(dimension)
            let key = SplitMix64.Mix(SplitMix64.Mix(unchecked((ulong)seed)) ^ (ulong)(dimension + 1))
            from point in Enumerable.Range(0, Count)
            select Level.Of(parameter with { Value = parameter.Value.Quantile(sequence.Scrambled(point, key), range) });
        return new(parameter.Name, FactorKind.Number, [.. levels]) { ShowsValues = true };
    }

    /// <summary>The levels of each variant of each point, after some levels of the other factors.</summary>
    public IEnumerable<int[]> CellsWith(int[] others) =>
        from point in Enumerable.Range(0, Count)
        from variant in Enumerable.Range(0, Variants)
        select (int[])[.. others, .. Enumerable.Range(0, Parameters.Count).Select(at => LevelOf(point, variant, at))];

    public (int Point, int Variant) PlaceOf(int[] cell)
    {
        var levels = cell.AsSpan(^Parameters.Count);
        var firstOfPartner = levels.IndexOfAnyExceptInRange(0, Count - 1);
        var variant = firstOfPartner < 0 ? Own : levels.ContainsAnyInRange(0, Count - 1) ? FirstMixed + firstOfPartner : Partner;
        return (levels[0] % Count, variant);
    }

    private int LevelOf(int point, int variant, int parameter) =>
        variant == Partner || variant == FirstMixed + parameter ? Count + point : point;
}
