using System.IO.Compression;

namespace EcoSweep.EndToEnd.Tests.Platforms;

/// <summary>Another platform's release archive, unpacked, and the emulator that runs it.</summary>
internal sealed class EmulatedTool : IAsyncDisposable
{
    public const string Arm = "linux-arm64";
    public const string Windows = "win-x64";

    private readonly ScratchFolder _folder = new();

    /// <summary>The emulator with its arguments, and then the tool.</summary>
    public string[] Command { get; private set; }

    /// <summary>With code mapped twice, the default, .NET programs that free compiled expressions crash under Wine 8.</summary>
    public Dictionary<string, string> Environment { get; } = new() { ["DOTNET_EnableWriteXorExecute"] = "0" };

    public static async Task<EmulatedTool> UnpackAsync(string platform)
    {
        var tool = new EmulatedTool();
        if (platform == Arm)
        {
            await tool.PrepareQemuAsync();
        }
        else
        {
            await tool.PrepareWineAsync();
        }

        return tool;
    }

    public Tool Start(Workspace here, params string[] arguments) => here.StartWith(Environment, [.. Command, .. arguments]);

    public async ValueTask DisposeAsync()
    {
        if (Environment.ContainsKey("WINEPREFIX"))
        {
            // Wine's own processes end a few seconds after its last program, and write to its folder until then.
            await RunAsync(Programs.Require("wineserver"), ["--wait"], Environment);
        }

        _folder.Dispose();
    }

    private async Task PrepareQemuAsync()
    {
        await RunAsync("tar", ["-xzf", Repository.File($"artifacts/release/ecosweep-{Arm}.tar.gz")], []);
        var openSsl = Repository.File("artifacts/arm64-libraries/usr/lib/aarch64-linux-gnu");
        Command =
        [
            Programs.Require("qemu-aarch64-static"), "-cpu", "neoverse-n1", "-L", "/usr/aarch64-linux-gnu",
            "-E", $"LD_LIBRARY_PATH={openSsl}", _folder[$"ecosweep-{Arm}/ecosweep"],
        ];
    }

    private async Task PrepareWineAsync()
    {
        var archive = Repository.File($"artifacts/release/ecosweep-{Windows}.zip");
        await ZipFile.ExtractToDirectoryAsync(archive, _folder.Root, TestContext.Current.CancellationToken);

        // On one core, since Wine 8 lacks the memory barrier across cores that the garbage collector relies on.
        var wine = Programs.Require("wine");
        var core = $"{Thread.GetCurrentProcessorId()}";
        Command = ["taskset", "--cpu-list", core, wine, _folder[$"ecosweep-{Windows}/ecosweep.exe"]];
        Environment["WINEPREFIX"] = _folder["wine"];
        Environment["WINEDEBUG"] = "-all";

        // Wine would otherwise offer to download its own .NET Framework and browser.
        await RunAsync(wine, ["wineboot", "--init"], new(Environment) { ["WINEDLLOVERRIDES"] = "mscoree=;mshtml=" });
    }

    private async Task RunAsync(string program, string[] arguments, Dictionary<string, string> environment)
    {
        using var process = new Tool(program, _folder.Root, arguments, environment);
        (await process.EndAsync()).Expect(0);
    }
}
