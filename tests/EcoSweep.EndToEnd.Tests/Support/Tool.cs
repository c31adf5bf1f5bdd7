using System.Diagnostics;
using System.Runtime.InteropServices;
using System.Text;

namespace EcoSweep.EndToEnd.Tests;

/// <summary>A real ecosweep process. Disposing it kills it, if it still runs.</summary>
internal sealed class Tool : IDisposable
{
    public static readonly string Executable = Path.Combine(AppContext.BaseDirectory, "ecosweep");

    /// <summary>Only there to end a hung test; a loaded machine must never reach it, even under an emulator.</summary>
    private static readonly TimeSpan Patience = TimeSpan.FromMinutes(30);

    private readonly Process _process;
    private readonly StringBuilder _output = new();
    private readonly StringBuilder _errors = new();

    /// <summary>Starts any program, such as a shell that sets limits and then becomes <see cref="Executable"/>.</summary>
    public Tool(
        string program, string folder, IEnumerable<string> arguments, IReadOnlyDictionary<string, string> environment = null)
    {
        var start = new ProcessStartInfo(program, arguments)
        {
            WorkingDirectory = folder,
            RedirectStandardInput = true,
            RedirectStandardOutput = true,
            RedirectStandardError = true,
        };
        start.Environment["DOTNET_ROOT"] = Path.GetFullPath(Path.Combine(RuntimeEnvironment.GetRuntimeDirectory(), "../../.."));
        foreach (var (name, value) in environment ?? new Dictionary<string, string>())
        {
            start.Environment[name] = value;
        }

        _process = Process.Start(start);
        _process.OutputDataReceived += (_, line) => Append(_output, line.Data);
        _process.ErrorDataReceived += (_, line) => Append(_errors, line.Data);
        _process.BeginOutputReadLine();
        _process.BeginErrorReadLine();
    }

    public int Id => _process.Id;

    public bool HasExited => _process.HasExited;

    public string Output => Read(_output);

    public string Errors => Read(_errors);

    /// <summary>Starts ecosweep in a working folder.</summary>
    public static Tool Start(string folder, params string[] arguments) => new(Executable, folder, arguments);

    /// <summary>Runs ecosweep to its end.</summary>
    public static async Task<Ending> RunAsync(string folder, params string[] arguments)
    {
        using var tool = Start(folder, arguments);
        return await tool.EndAsync();
    }

    /// <summary>Runs ecosweep to its end, which must be exit code 0.</summary>
    public static async Task<Ending> SucceedAsync(string folder, params string[] arguments) =>
        (await RunAsync(folder, arguments)).Expect(0);

    public async Task<Ending> EndAsync()
    {
        var exit = _process.WaitForExitAsync(TestContext.Current.CancellationToken);
        await Task.WhenAny(exit, Task.Delay(Patience, TestContext.Current.CancellationToken));
        Assert.True(exit.IsCompletedSuccessfully, $"The process did not end. It said:\n{Output}{Errors}");
        return new Ending(_process.ExitCode, Output, Errors);
    }

    /// <summary>How often this text has come on standard error.</summary>
    public int TimesSaid(string text) => Errors.AsSpan().Count(text);

    public Task SaysAsync(string text, int times = 1) => UntilAsync(() => TimesSaid(text) >= times);

    public Task UntilAsync(Func<bool> condition) => UntilAsync(() => Task.FromResult(condition()));

    /// <summary>Waits for a condition, and fails if the process ends first.</summary>
    public async Task UntilAsync(Func<Task<bool>> condition)
    {
        var waiting = Stopwatch.StartNew();
        while (true)
        {
            var isOver = HasExited || waiting.Elapsed > Patience;
            if (HasExited)
            {
                await EndAsync();
            }

            if (await condition())
            {
                return;
            }

            Assert.False(isOver, $"What the test waited for did not happen. The process said:\n{Output}{Errors}");
            await Task.Delay(50, TestContext.Current.CancellationToken);
        }
    }

    /// <summary>Sends a signal by its name, such as TERM or STOP.</summary>
    public void Signal(string name)
    {
        using var kill = Process.Start("sh", ["-c", $"kill -s {name} {Id}"]);
        kill.WaitForExit();
    }

    /// <summary>kill -9.</summary>
    public void Kill()
    {
        _process.Kill();
        _process.WaitForExit();
    }

    public void Dispose()
    {
        Kill();
        _process.Dispose();
    }

    private static void Append(StringBuilder text, string line)
    {
        lock (text)
        {
            text.Append(line is null ? "" : line + "\n");
        }
    }

    private static string Read(StringBuilder text)
    {
        lock (text)
        {
            return text.ToString();
        }
    }
}

internal sealed record Ending(int ExitCode, string Output, string Errors)
{
    public Ending Expect(int exitCode)
    {
        Assert.True(ExitCode == exitCode, $"Expected exit code {exitCode}, but got {ExitCode} after:\n{Output}{Errors}");
        return this;
    }
}
