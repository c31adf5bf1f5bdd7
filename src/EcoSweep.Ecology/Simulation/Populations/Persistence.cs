namespace EcoSweep.Ecology.Simulation.Populations;

/// <summary>Tells what is left once some levels have vanished.</summary>
internal static class Persistence
{
    /// <summary>The populations that have an entry above 0, beside some unknowns that are vanishing.</summary>
    public static Population[] Persisting(this Unknowns unknowns, double[] values, IEnumerable<int> vanishing)
    {
        double[] remaining = [.. values];
        foreach (var unknown in vanishing.Where(unknown => !unknowns.IsMirrored(unknown)))
        {
            remaining[unknowns.SlotOf[unknown]] = 0;
        }

        return unknowns.Layout.PopulationsAbove(0, remaining);
    }

    /// <summary>The unknowns of those populations, and of the other states that belong to one of them or to none.</summary>
    public static List<int> OfPersisting(this Unknowns unknowns, double[] values, IEnumerable<int> vanishing)
    {
        var persisting = unknowns.Persisting(values, vanishing).ToHashSet();
        List<int> kept = [];
        foreach (var (at, quantity) in unknowns.Layout.Quantities.Index())
        {
            int[] owners = quantity.IsSpecies ? [at] : quantity.Owners;
            for (var member = 0; member < quantity.Members; member++)
            {
                var counts = owners is [] || Array.Exists(owners, owner => persisting.Contains(new(owner, member)));
                foreach (var slot in counts ? quantity.SlotsOf(member) : [])
                {
                    kept.Add(unknowns.UnknownAt[slot]);
                }
            }
        }

        kept.RemoveAll(unknown => unknown < 0);
        return kept;
    }
}
