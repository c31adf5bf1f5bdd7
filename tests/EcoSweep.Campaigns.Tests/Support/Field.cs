using EcoSweep.Campaigns.Diagnostics;
using EcoSweep.Campaigns.Reading;

namespace EcoSweep.Campaigns.Tests;

/// <summary>A folder for campaigns of the real models, with one table, t.csv.</summary>
internal sealed class Field : IDisposable
{
    /// <summary>Its names for a trait's mean and spread are not the built-in ones.</summary>
    private const string Birds = """
        set birds: i
        parameter base = 0.1
        parameter u[i] = 0
        parameter s[i] = base
        parameter unused = 1
        density N[i] = 0.5
        dN[i]/dt = N[i] * (1 + u[i] + s[i] - N[i])
        """;

    public Field() => Files.Write("birds.model", Birds);

    public ScratchFolder Files { get; } = new();

    public Campaign Load(string toml, string table = "")
    {
        Files.Write("t.csv", table);
        return CampaignFile.Load(Files.Write("c.toml", toml));
    }

    public string[] Notes(string toml, string table = "") => [.. Load(toml, table).Notes.Select(WithoutFolder)];

    public string[] Mistakes(string toml, string table = "") =>
        [.. Assert.Throws<MistakesException>(() => Load(toml, table)).Mistakes.Select(mistake => WithoutFolder($"{mistake}"))];

    public void Dispose() => Files.Dispose();

    private string WithoutFolder(string text) => text.Replace(Files.Root + "/", "");
}
