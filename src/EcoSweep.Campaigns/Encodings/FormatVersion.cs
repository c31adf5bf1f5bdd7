namespace EcoSweep.Campaigns.Encodings;

/// <summary>The number that a recipe, a payload and a manifest each start with.</summary>
internal static class FormatVersion
{
    public static void Expect(int found, int newest, string what)
    {
        if (found < 1 || found > newest)
        {
            throw new InvalidDataException(
                $"The {what} has format {found}, and this ecosweep reads up to {newest}. "
                + "Use the release that wrote it, or a later one.");
        }
    }
}
