namespace EcoSweep.EndToEnd.Tests.Sites;

/// <summary>A real Slurm on loopback, with one node of six CPUs. It starts when a test first asks for it.</summary>
public sealed class SlurmCluster : IAsyncDisposable
{
    private readonly ScratchFolder _folder = new();
    private Tool _daemons;

    /// <returns>The path of its slurm.conf.</returns>
    public async Task<string> StartAsync()
    {
        Programs.Require("sbatch");
        string[] arguments = [_folder.Root, "6", Workspace.FreeAddress().Split(':')[1], Workspace.FreeAddress().Split(':')[1]];
        _daemons ??= new Tool(Repository.File("tests/Support/slurm.sh"), _folder.Root, arguments);
        await _daemons.UntilAsync(() => _daemons.Output.Contains("ready"));
        return _folder["slurm.conf"];
    }

    internal Task UntilAsync(Func<Task<bool>> condition) => _daemons.UntilAsync(condition);

    public async ValueTask DisposeAsync()
    {
        if (_daemons is not null)
        {
            _daemons.Signal("TERM");
            await _daemons.EndAsync();
            _daemons.Dispose();
        }

        _folder.Dispose();
    }
}
