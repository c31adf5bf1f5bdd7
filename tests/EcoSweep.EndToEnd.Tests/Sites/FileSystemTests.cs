namespace EcoSweep.EndToEnd.Tests.Sites;

[Trait(Group, Slow)]
public sealed class FileSystemTests : IDisposable
{
    private static readonly string[] Endless = ["run", "endless.toml", "--out", "out", "--workers", "1"];

    private readonly Workspace _here = new();

    public void Dispose() => _here.Dispose();

    [Fact]
    public async Task On_NFS_status_knows_a_run_from_a_stopped_one()
    {
        await _here.ImitateAsync("IMITATED_LOCKS", "nfs");
        var run = _here.Start(Endless);
        await run.SaysAsync("Starting");

        Assert.Equal("running", await _here.StateAsync());
        Assert.Contains("in use", (await _here.RunAsync(Endless)).Expect(2).Errors);
        run.Kill();
        Assert.Equal("stopped", await _here.StateAsync());
        Assert.DoesNotContain("locks", run.Errors);
    }

    [Fact]
    public async Task Without_locks_the_message_names_them_and_its_advice_works()
    {
        await using var server = await PostgresServer.StartAsync();
        await _here.ImitateAsync("IMITATED_LOCKS", "none");

        var refusal = (await _here.RunAsync("run", "small.toml")).Expect(1).Errors;

        Assert.Contains("needs file locks, and its file system has none", refusal);
        Assert.DoesNotContain("disk is full", refusal);

        _here.Environment["PGPASSWORD"] = PostgresServer.Password;
        var run = _here.Start("run", "endless.toml", "--workers", "1", "--store", server.Url);
        await run.SaysAsync("runs/s");
        Assert.Contains("File locks do not work", run.Errors);
        Assert.Equal("running", await _here.StateAsync("results/endless"));
        run.Signal("TERM");
        (await run.EndAsync()).Expect(75);
        Assert.Equal("stopped", await _here.StateAsync("results/endless"));
    }
}
