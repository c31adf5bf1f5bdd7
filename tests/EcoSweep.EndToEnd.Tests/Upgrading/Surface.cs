using System.Text.Json;
using System.Text.RegularExpressions;

namespace EcoSweep.EndToEnd.Tests.Upgrading;

/// <summary>The names that a user's script can depend on, one to a line, as a real ecosweep of any release shows them.</summary>
internal sealed class Surface(Workspace here, string program)
{
    public const string Folder = "tests/EcoSweep.EndToEnd.Tests/Upgrading/Fixtures";

    private readonly SortedSet<string> _lines = new(StringComparer.Ordinal);

    public static string[] Pinned(string version) => File.ReadAllLines(Repository.File($"{Folder}/surface-{version}.txt"));

    public async Task<string[]> ReadAsync()
    {
        await AddCommandsAsync();
        await AddCatalogueAsync();
        await AddSettingsAsync();
        await AddOutputsAsync();
        return [.. _lines];
    }

    private static IEnumerable<string> Found(string pattern, string text) =>
        Regex.Matches(text, pattern, RegexOptions.Multiline).Select(match => match.Groups[1].Value);

    private static IEnumerable<string> Keys(JsonElement json, string path = "") => json.ValueKind switch
    {
        JsonValueKind.Object => json.EnumerateObject().SelectMany(member => Keys(member.Value, $"{path}.{member.Name}")),
        JsonValueKind.Array => json.EnumerateArray().SelectMany(item => Keys(item, $"{path}[]")).Append(path),
        _ => [path],
    };

    private async Task AddCommandsAsync()
    {
        var commands = (await OutputAsync("--help")).Split("Commands:")[1];
        foreach (var command in Add("command", Found(@"^  (\w+)", commands)))
        {
            Add($"option {command}", Found(@"^  (?:-\S+, )*(--[a-z-]+)", await OutputAsync(command, "--help")));
        }
    }

    private async Task AddCatalogueAsync()
    {
        Add("campaign", Found(@"^(\S+)  ", await OutputAsync("init")));
        foreach (var model in Add("model", Found(@"^(\w+)  ", await OutputAsync("models"))))
        {
            Add($"model {model}", Found(@"^  (\w+)  ", await OutputAsync("models", model)));
        }
    }

    /// <summary>The message about an unknown one lists them.</summary>
    private async Task AddSettingsAsync()
    {
        here.Files.Write("unknown.conf", "ecosweep.unknown = 1");
        var refusal = await here.StartProgram(program, "run", "small.toml", "--config", "unknown.conf").EndAsync();
        Add("setting", Found("([a-z-]+)", refusal.Expect(2).Errors.Split("the settings are")[1]));
    }

    private async Task AddOutputsAsync()
    {
        Add("plan key", Keys(JsonElement.Parse(await OutputAsync("plan", "endless.toml", "--json"))));
        var run = here.StartProgram(program, "run", "endless.toml", "--out", "surface", "--workers", "1", "--dashboard", "0");
        await run.SaysAsync("runs/s");
        await AddRoutesAsync(Found(@"(http://\S+)", run.Errors).First());
        run.Signal("TERM");
        (await run.EndAsync()).Expect(75);

        Add("status key", Keys(JsonElement.Parse(await OutputAsync("status", "surface", "--json"))));
        Add("provenance key", Keys(JsonElement.Parse(File.ReadAllText(here.Files["surface/provenance.json"]))));
        foreach (var table in Directory.GetFiles(here.Files["surface"], "*.csv"))
        {
            Add($"column {Path.GetFileName(table)}", File.ReadLines(table).First().Split(','));
        }
    }

    private async Task AddRoutesAsync(string address)
    {
        using var browser = new HttpClient { BaseAddress = new Uri(address) };
        foreach (var route in Add("route", Found("(?:href|src|data-source)=\"([a-z./]+)\"", await browser.GetStringAsync(""))))
        {
            Assert.NotEmpty(await browser.GetStringAsync(route));
        }

        Add("metric", Found(@"^# TYPE (\w+)", await browser.GetStringAsync("metrics")));
        Add("progress key", Keys(JsonElement.Parse(await browser.GetStringAsync("progress.json"))));
    }

    private List<string> Add(string kind, IEnumerable<string> names)
    {
        var found = names.ToList();
        Assert.True(found.Count > 0, $"Nothing was found of this kind: {kind}");
        _lines.UnionWith(found.Select(name => $"{kind} {name}"));
        return found;
    }

    private Task<string> OutputAsync(params string[] arguments) => here.OutputAsync(program, arguments);
}
