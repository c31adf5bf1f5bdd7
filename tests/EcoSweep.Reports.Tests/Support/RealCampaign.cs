using System.Globalization;
using EcoSweep.Campaigns;
using EcoSweep.Campaigns.Diagnostics;
using EcoSweep.Campaigns.Reading;
using EcoSweep.Campaigns.Results;
using EcoSweep.Campaigns.Sheets;
using EcoSweep.Contracts;
using EcoSweep.Ecology;
using EcoSweep.Reports.Charts;
using EcoSweep.Reports.Exporting;

namespace EcoSweep.Reports.Tests;

/// <summary>Campaigns of the real models in a folder, from their files to their tables and figures.</summary>
internal sealed class RealCampaign : IDisposable
{
    public ScratchFolder Files { get; } = new();

    public Campaign Load(string file = "c.toml") => CampaignFile.Load(Files[file]);

    public string Notes(string file = "c.toml") => string.Join('\n', Load(file).Notes).Replace(Files.Root + "/", "");

    /// <summary>The only mistake.</summary>
    public string Mistake(string file = "c.toml") =>
        Assert.Single(Assert.Throws<MistakesException>(() => Load(file)).Mistakes).ToString().Replace(Files.Root + "/", "");

    public CampaignResults Results(string file = "c.toml")
    {
        var campaign = Load(file);
        return new(Campaign.FromManifest(campaign.Manifest), campaign.Compute(Model.All), Array.Empty<Execution>());
    }

    /// <summary>Writes the tables where <c>run</c> would, and reads one.</summary>
    public List<Dictionary<string, string>> Table(string stem, string file = "c.toml")
    {
        using var results = Results(file);
        var folder = Files[results.Campaign.DefaultFolder];
        TableExport.Write(results, results.Campaign.WriterTo(folder));
        return Read(Path.Combine(folder, stem + ".csv"));
    }

    public Chart Chart(string file = "c.toml") => Pond.Charts(Results(file))[0];

    public static List<Dictionary<string, string>> Read(string path)
    {
        var rows = DelimitedText.Rows(File.ReadAllText(path), ',', path, new Mistakes()).ToList();
        return [.. rows.Skip(1).Select(row => rows[0].Fields.Zip(row.Fields).ToDictionary())];
    }

    public static double Number(string field) => double.Parse(field, CultureInfo.InvariantCulture);

    public void Dispose() => Files.Dispose();
}
