using System.Text.RegularExpressions;
using EcoSweep.Cli.Terminal;

namespace EcoSweep.EndToEnd.Tests.Sites;

/// <summary>The scripts in cluster-config/slurm never hold an allocation for nothing.</summary>
[Trait(TestGroups.Group, Release)]
public sealed class SlurmTests(SlurmCluster slurm) : IClassFixture<SlurmCluster>, IAsyncLifetime
{
    private readonly Workspace _here = new();

    public async ValueTask InitializeAsync()
    {
        _here.Environment["SLURM_CONF"] = await slurm.StartAsync();
        _here.Environment["ECOSWEEP"] = Tool.Executable;
        _here.Environment["ECOSWEEP_LISTEN"] = "127.0.0.1:0";
        _here.Environment["ECOSWEEP_POLL"] = "1";
    }

    public async ValueTask DisposeAsync()
    {
        if (_here.Environment.ContainsKey("SLURM_CONF"))
        {
            await SlurmAsync("scancel", "--user", Environment.UserName);
            ShowLogs();
            await QueueEmptiesAsync();
        }

        _here.Dispose();
    }

    [Fact]
    public async Task A_campaign_runs_to_its_end_with_the_users_name_dependency_and_short_time()
    {
        var earlier = await SlurmAsync("sbatch", "--parsable", "--hold", "--wrap", "true");
        await SubmitAsync("medium.toml", 2, "--job-name", "mine", "--dependency", $"afterok:{earlier}", "--time", "5");
        Assert.Equal(
            "mine PENDING\nmine PENDING", await SlurmAsync("squeue", "--noheader", "--name", "mine", "--format", "%j %T"));

        await SlurmAsync("scontrol", "release", earlier);

        await QueueEmptiesAsync();
        await _here.AssertMediumTablesAsync();
    }

    [Theory]
    [InlineData("Slurm would not run the workers")]
    [InlineData("cannot go with this script", "--array=1-3")]
    [InlineData("cannot go with this script", "--arr", "1-3")]
    public async Task Workers_that_fit_no_node_or_an_array_of_the_users_submit_nothing(string expected, params string[] options)
    {
        var ending = await _here.StartProgram(Submit, ["small.toml", "out", "2", .. options]).EndAsync();

        Assert.Contains(expected, ending.Expect(2).Errors);
        Assert.Empty(await SlurmAsync("squeue", "--noheader"));
    }

    [Theory]
    [InlineData("MinMemoryNode=4G", "")]
    [InlineData("MinMemoryNode=2G", "", "--mem", "2G")]
    [InlineData("MinMemoryCPU=2G", "", "--mem-per-cpu", "2G")]
    [InlineData("MinMemoryCPU=2G", "", "--mem-per-c=2G")]
    [InlineData("MinMemoryCPU=3G", "SBATCH_MEM_PER_CPU=3G")]
    [InlineData("MinMemoryNode=3G", "SBATCH_MEM_PER_NODE=3G")]
    public async Task Both_jobs_get_the_memory_that_the_user_asks_for(string expected, string variable, params string[] options)
    {
        string[] command = [Submit, "small.toml", "out", "1", "--hold", "--cpus-per-task", "1", .. options];
        await SlurmAsync("env", variable == "" ? command : [variable, .. command]);

        Assert.Equal([expected, expected], await MemoryOfJobsAsync());
    }

    [Theory]
    [InlineData("--mem=9G", "MinMemoryNode=9G")]
    [InlineData("--mem-per-cpu=9G", "MinMemoryCPU=9G")]
    public async Task A_sites_own_line_in_a_script_sets_that_jobs_memory(string option, string expected)
    {
        _here.Files.CopyFrom(Path.GetDirectoryName(Submit));
        _here.Files.Write("worker.sbatch", $"#!/bin/sh\n#SBATCH {option}\n");

        await SlurmAsync(_here.Files["submit.sh"], "small.toml", "out", "1", "--hold");

        Assert.Equivalent(new[] { expected, "MinMemoryNode=4G" }, await MemoryOfJobsAsync(), strict: true);
    }

    [Fact]
    public async Task The_users_defaults_for_squeue_and_scancel_do_not_reach_the_jobs_questions()
    {
        string[] defaults =
        [
            "SQUEUE_PARTITION=other", "SQUEUE_STATES=PENDING", "SQUEUE_ACCOUNT=other", "SQUEUE_NAMES=other",
            "SCANCEL_PARTITION=other", "SCANCEL_INTERACTIVE=true", "SLURM_TIME_FORMAT=relative",
        ];

        await SlurmAsync("env", [.. defaults, Submit, "medium.toml", "out", "2", "--cpus-per-task", "1", "--hold"]);
        var ids = (await SlurmAsync("squeue", "--noheader", "--sort", "i", "--format", "%F")).Split('\n');

        // The second worker stays held, so only the coordinator's scancel can empty the queue.
        await SlurmAsync("scontrol", "release", $"{ids[0]},{ids[1]}_1");

        await QueueEmptiesAsync();
        await SaysAsync(ids[0], "joined");
        await _here.AssertMediumTablesAsync();
    }

    /// <summary>Slurm says so only after a minute, its shortest limit, so a squeue of the test's says it at once.</summary>
    [Theory]
    [InlineData("0:00")]
    [InlineData("INVALID")]
    public async Task Jobs_with_no_time_left_stop_in_good_order(string left)
    {
        await WriteProgramAsync("bin/squeue", $"#!/bin/sh\necho {left}\n");
        string[] job = [$"PATH={_here.Files["bin"]}:{Environment.GetEnvironmentVariable("PATH")}", "SLURM_JOB_ID=0", "bash"];

        string[][] scripts = [[Script("coordinator.sbatch"), "endless.toml", "out"], [Script("worker.sbatch"), "out"]];
        foreach (var script in scripts)
        {
            var ending = await _here.StartProgram("env", [.. job, .. script]).EndAsync();
            Assert.Contains("the time limit is near", ending.Expect(75).Errors);
        }
    }

    [Fact]
    public async Task A_time_limit_means_none_when_it_does_to_Slurm()
    {
        string[] times = ["0", "00", "0:0", "00:00:00", "0-0", "0-0:0", "0-00:00:00", "-1", "infinite", "0:01", "0-1"];
        foreach (var time in times)
        {
            var job = await SlurmAsync("sbatch", "--parsable", "--hold", $"--time={time}", "--wrap", "true");
            var limit = await SlurmAsync("squeue", "--noheader", "--jobs", job, "--format", "%l");

            Assert.Equal((time, limit == "UNLIMITED"), (time, Durations.Parse(time, "--time-limit") is null));
        }
    }

    [Fact]
    public async Task A_refused_array_takes_its_coordinator_with_it()
    {
        const string Refusing = "#!/bin/sh\ncase \"$*\" in *--dependency*) exit 1;; esac\nPATH=${PATH#*:} exec sbatch \"$@\"\n";
        await WriteProgramAsync("bin/sbatch", Refusing);
        _here.Environment["PATH"] = $"{_here.Files["bin"]}:{Environment.GetEnvironmentVariable("PATH")}";

        string[] command = ["SCANCEL_PARTITION=other", Submit, "endless.toml", "out", "2", "--cpus-per-task", "1"];
        var ending = await _here.StartProgram("env", command).EndAsync();

        Assert.Contains("the coordinator was cancelled", ending.Expect(1).Errors);
        await QueueEmptiesAsync();
    }

    /// <summary>A third worker waits for CPUs, and takes those that the coordinator needs to come back.</summary>
    [Theory]
    [InlineData(1)]
    [InlineData(3)]
    public async Task Workers_outlast_a_requeued_coordinator_and_go_with_a_cancelled_one(int jobs)
    {
        var (coordinator, _) = await SubmitAsync("endless.toml", jobs, "--cpus-per-task", "2");
        await SaysAsync(coordinator, "joined with 2");

        // Without a stored result there would be nothing to resume.
        await slurm.UntilAsync(() => Task.FromResult(_here.Recorded() > 0));
        await SlurmAsync("scontrol", "requeue", coordinator);
        await SaysAsync(coordinator, "(?s)Resuming.*joined with 2");

        await SlurmAsync("scancel", coordinator);
        await QueueEmptiesAsync();
    }

    [Fact]
    public async Task Workers_give_their_allocations_back_while_their_coordinator_is_held()
    {
        _here.Environment["ECOSWEEP_PATIENCE"] = "1";
        var (coordinator, workers) = await SubmitAsync("endless.toml", 1);
        await SaysAsync(coordinator, "joined");

        await SlurmAsync("scontrol", "requeuehold", coordinator);

        await SaysAsync($"{workers}_1", "gives its allocation back|REQUEUE");
        await slurm.UntilAsync(async () => await SlurmAsync("squeue", "--noheader", "--format", "%T") == "PENDING\nPENDING");
    }

    [Fact]
    public async Task Workers_go_when_their_coordinator_has_died_early()
    {
        await WriteProgramAsync("dying", $"#!/bin/sh\n[ $1 != run ] || kill -9 $PPID $$\nexec '{Tool.Executable}' \"$@\"\n");
        _here.Environment["ECOSWEEP"] = _here.Files["dying"];

        var (_, workers) = await SubmitAsync("endless.toml", 8);

        await SaysAsync($"{workers}_1", "has ended");
        await QueueEmptiesAsync();
    }

    [Fact]
    public async Task A_coordinator_stops_in_good_order_when_its_workers_can_never_start()
    {
        var (coordinator, workers) = await SubmitAsync("endless.toml", 2, "--cpus-per-task", "6");
        await SaysAsync(coordinator, "runs/s");

        // Slurm objects, and makes the change all the same.
        await _here.StartProgram("scontrol", "update", $"JobId={workers}", "MinCPUsNode=16").EndAsync();

        await QueueEmptiesAsync();
        await SaysAsync(coordinator, "No worker job is left that can start");
        Assert.True(File.Exists(_here.Files["out/PARTIAL.txt"]));
    }

    private static string Submit => Script("submit.sh");

    private static string Script(string name) => Repository.File($"cluster-config/slurm/{name}");

    private async Task<string[]> MemoryOfJobsAsync() =>
        [.. Regex.Matches(await SlurmAsync("scontrol", "show", "jobs", "--oneliner"), @"JobState=PENDING.* (MinMemory\S+)")
            .Select(job => job.Groups[1].Value)];

    private async Task<(string Coordinator, string Workers)> SubmitAsync(string campaign, int jobs, params string[] options)
    {
        var said = await SlurmAsync(Submit, [campaign, "out", $"{jobs}", "--cpus-per-task", "1", .. options]);
        var ids = Regex.Match(said, @"coordinator (\d+) and workers (\d+)");
        return (ids.Groups[1].Value, ids.Groups[2].Value);
    }

    private async Task<string> SlurmAsync(string program, params string[] arguments)
    {
        using var command = new Tool(program, _here.Files.Root, arguments, _here.Environment);
        return (await command.EndAsync()).Expect(0).Output.Trim();
    }

    private Task<string> WriteProgramAsync(string name, string text) => SlurmAsync("chmod", "+x", _here.Files.Write(name, text));

    private Task QueueEmptiesAsync() => slurm.UntilAsync(async () =>
    {
        await Task.Delay(250, TestContext.Current.CancellationToken);
        return await SlurmAsync("squeue", "--noheader") == "";
    });

    /// <summary>The runner prints them if the test has failed.</summary>
    private void ShowLogs()
    {
        foreach (var log in Directory.GetFiles(_here.Files.Root, "slurm-*.out", SearchOption.AllDirectories))
        {
            TestContext.Current.TestOutputHelper.WriteLine($"{Path.GetFileName(log)}:\n{File.ReadAllText(log)}");
        }
    }

    private Task SaysAsync(string job, string pattern)
    {
        var log = _here.Files[$"out/logs/slurm-{job}.out"];
        return slurm.UntilAsync(() => Task.FromResult(File.Exists(log) && Regex.IsMatch(File.ReadAllText(log), pattern)));
    }
}
