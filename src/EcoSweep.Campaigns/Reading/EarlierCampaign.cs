using System.Text.Json;
using EcoSweep.Campaigns.Designs;
using EcoSweep.Campaigns.Diagnostics;
using EcoSweep.Campaigns.Toml;

namespace EcoSweep.Campaigns.Reading;

/// <summary>What provenance.json says of the campaign that another goes on from.</summary>
/// <param name="Seed">Its seed.</param>
/// <param name="IsPaired">Whether its draws were paired.</param>
/// <param name="Parameters">The names that it set for all cells.</param>
internal sealed record EarlierCampaign(long Seed, bool IsPaired, string[] Parameters)
{
    /// <returns>Null if the file does not say.</returns>
    public static EarlierCampaign? Read(byte[] provenance)
    {
        try
        {
            using var json = JsonDocument.Parse(provenance);
            var campaign = json.RootElement.GetProperty("campaign");
            string[] parameters = [.. campaign.GetProperty("parameters").EnumerateObject().Select(each => each.Name)];
            return new(campaign.GetProperty("seed").GetInt64(), campaign.GetProperty("paired").GetBoolean(), parameters);
        }
        catch (Exception error)
            when (error is JsonException or KeyNotFoundException or InvalidOperationException or FormatException)
        {
            return null;
        }
    }

    /// <summary>Tells of whatever would give the runs other draws or parameters than they had.</summary>
    /// <param name="design">The new one.</param>
    /// <param name="hasSameCells">Whether its factors and the names of its runs are what they were.</param>
    /// <param name="matters">Whether a name is that of a parameter of its equations.</param>
    /// <param name="document">Its campaign file.</param>
    /// <param name="mistakes">Where to report.</param>
    public void Compare(Design design, bool hasSameCells, Func<string, bool> matters, TomlTable document, Mistakes mistakes)
    {
        var place = document.PlaceOf("tables");
        if (design.Seed != Seed && document["seed"] is null)
        {
            mistakes.Add(place, $"The earlier runs had the seed {Seed}. To keep their draws, set that at the top.");
        }
        else if (design.Seed != Seed || design.IsPaired != IsPaired || (!IsPaired && !hasSameCells))
        {
            mistakes.Note(place, "These runs draw other numbers than the earlier ones did. "
                + "To keep the draws, keep seed and paired, and without pairing also the factors.");
        }

        var lost = Parameters.Where(matters).Except(design.AllSettings.Select(setting => setting.Name)).ToList();
        if (lost.Count > 0)
        {
            mistakes.Note(place, $"The earlier campaign set {string.Join(", ", lost)}, and this one does not. Set them again, "
                + "unless their defaults are meant.");
        }
    }
}
