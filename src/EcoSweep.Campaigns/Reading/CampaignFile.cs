using EcoSweep.Campaigns.Diagnostics;
using EcoSweep.Campaigns.Input;
using EcoSweep.Contracts;
using EcoSweep.Ecology;

namespace EcoSweep.Campaigns.Reading;

/// <summary>Loads campaigns. Every method throws <see cref="BadInputException"/> with all the mistakes that it finds.</summary>
internal static class CampaignFile
{
    private const long LargeHeapBytes = 128 << 20;

    /// <summary>A file wins over a bundled campaign of the same name.</summary>
    public static Campaign Load(string pathOrName, IReadOnlyList<Model>? catalogue = null)
    {
        if (ModelFile.IsNamedBy(pathOrName))
        {
            var name = Printable.Text(Path.GetFileName(pathOrName));
            throw new BadInputException($"{name} is a model. Name it in a campaign file, as model = \"{name}\".");
        }

        var mistakes = new Mistakes();
        if (!File.Exists(pathOrName))
        {
            return BundledCampaigns.Names.Contains(pathOrName)
                ? Bundled(pathOrName, catalogue ?? Model.All, mistakes)
                : throw new BadInputException(NotFound(pathOrName));
        }

        var text = InputFile.ReadBytes(pathOrName, Limits.CampaignBytes, new Place(pathOrName), mistakes) is { } bytes
            ? TextDecoding.Decode(bytes, pathOrName, mistakes)
            : null;
        var campaign = CampaignReader.Read(text ?? throw mistakes.ToException(), pathOrName, catalogue ?? Model.All, mistakes);
        if (campaign.Inputs.Count > 0 && GC.GetTotalMemory(forceFullCollection: false) > LargeHeapBytes)
        {
            // A long table leaves several times its size in garbage, which would otherwise stay for the whole campaign.
            GC.Collect(GC.MaxGeneration, GCCollectionMode.Aggressive, blocking: true, compacting: true);
        }

        return campaign;
    }

    public static Campaign Parse(string text, IReadOnlyList<Model>? catalogue = null) =>
        CampaignReader.Read(text.ReplaceLineEndings("\n"), "campaign.toml", catalogue ?? Model.All, new Mistakes());

    /// <summary>The paths of a bundled campaign's own file, and then of those that it reads.</summary>
    public static List<string> BundledPaths(string name) =>
        [name + ".toml", .. Bundled(name, Model.All, new Mistakes()).Inputs.Select(input => input.Path).Distinct()];

    private static Campaign Bundled(string name, IReadOnlyList<Model> catalogue, Mistakes mistakes)
    {
        var file = name + ".toml";
        if (File.Exists(file))
        {
            mistakes.Note(file, $"This file is not used: {name} is the bundled campaign. For your copy, give {file}.");
        }

        return CampaignReader.Read(BundledCampaigns.Text(name), file, catalogue, mistakes, isBundled: true);
    }

    private static string NotFound(string given)
    {
        if (Directory.Exists(given))
        {
            return $"{Printable.Quoted(given)} is a folder. Give a campaign file, or a name that `ecosweep init` lists.";
        }

        var meant = File.Exists(given + ".toml") ? given + ".toml"
            : InputFile.NearestBeside(given) ?? Spelling.Nearest(Path.GetFileNameWithoutExtension(given), BundledCampaigns.Names);
        return $"There is no campaign file or bundled campaign '{Printable.Text(given)}'. "
            + (meant is null ? "`ecosweep init` lists the bundled ones." : $"Did you mean '{Printable.Text(meant)}'?");
    }
}
