using System.CommandLine;
using System.Diagnostics;
using System.Runtime.InteropServices;
using EcoSweep.Campaigns;
using EcoSweep.Cli;
using EcoSweep.Cli.Commands;
using EcoSweep.Cli.Running;
using EcoSweep.Contracts;

namespace EcoSweep.EndToEnd.Tests;

/// <summary>
/// ecosweep's own <c>run</c> and <c>worker</c>, with each run held up for a while until a file called "finish" appears. A
/// campaign then lasts for as long as a test needs it to, on any machine, and leaves the processor to other tests.
/// </summary>
internal sealed class HeldTool : IRunExecutor
{
    public const string FinishFile = "finish";

    /// <summary>With this variable, a run that is held up keeps a core busy.</summary>
    public const string BusyVariable = "HELD_RUNS_ARE_BUSY";

    private static readonly TimeSpan IdleHold = TimeSpan.FromMilliseconds(250);
    private static readonly TimeSpan BusyHold = TimeSpan.FromSeconds(5);

    private readonly ModelExecutor _models = new();

    /// <summary>The words that start it, in place of <see cref="Tool.Executable"/>.</summary>
    public static string[] Command =>
    [
        Path.GetFullPath(Path.Combine(RuntimeEnvironment.GetRuntimeDirectory(), "../../../dotnet")),
        "exec",
        "--runtimeconfig",
        Tool.Executable + ".runtimeconfig.json",
        typeof(HeldTool).Assembly.Location,
    ];

    public string Compatibility => _models.Compatibility;

    /// <summary>With any other arguments, this assembly runs its tests.</summary>
    public static Task<int> Main(string[] args) => args is ["run" or "worker", ..] ? RunToolAsync(args) : RunTestsAsync(args);

    public ReplicateRunner Prepare(Recipe recipe)
    {
        var run = _models.Prepare(recipe);
        return (replicate, companions, cancellation) =>
        {
            Hold(cancellation);
            return run(replicate, companions, cancellation);
        };
    }

    private static Task<int> RunToolAsync(string[] args)
    {
        ProgramClock.Start();
        var executor = new HeldTool();
        return Invocation.RunAsync(new RootCommand { RunCommand.Create(executor), WorkerCommand.Create(executor) }, args);
    }

    private static Task<int> RunTestsAsync(string[] args) => Xunit.Runner.InProc.SystemConsole.ConsoleRunner.Run(args);

    private static void Hold(CancellationToken cancellation)
    {
        var isBusy = Environment.GetEnvironmentVariable(BusyVariable) is not null;
        var held = Stopwatch.StartNew();
        while (!File.Exists(FinishFile) && held.Elapsed < (isBusy ? BusyHold : IdleHold))
        {
            if (isBusy)
            {
                Thread.SpinWait(100_000);
            }
            else
            {
                cancellation.WaitHandle.WaitOne(IdleHold);
            }

            cancellation.ThrowIfCancellationRequested();
        }
    }
}
