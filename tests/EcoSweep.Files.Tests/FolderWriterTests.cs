using System.Diagnostics;
using EcoSweep.Contracts;

namespace EcoSweep.Files.Tests;

public sealed class FolderWriterTests : IDisposable
{
    private readonly ScratchFolder _scratch = new();

    public void Dispose() => _scratch.Dispose();

    [Theory]
    [InlineData("out/runs.csv", "true")]
    [InlineData("out/../out/./runs.csv", "true")]
    [InlineData("in.csv", "ln -s out/runs.csv in.csv")]
    [InlineData("in.csv", "ln -s out/runs.csv link && ln -s link in.csv")]
    [InlineData("earlier/runs.csv", "ln -s out earlier")]
    [InlineData("in.csv", "ln out/runs.csv in.csv")]
    public void An_input_is_not_replaced_by_whatever_path_or_link(string input, string linking)
    {
        Write("first", "runs.csv");
        Shell(linking);

        var message = Refusal(() => Write(Writer("second", input), "runs.csv"));

        Assert.Contains("runs.csv is an input", message);
    }

    [Fact]
    public void A_copy_of_our_table_is_another_file_though_it_keeps_the_time()
    {
        Write("first", "runs.csv");
        Shell("cp -p out/runs.csv in.csv");

        Write(Writer("second", "in.csv"), "runs.csv");

        Assert.Equal("second", File.ReadAllText(_scratch["out/runs.csv"]));
    }

    [Theory]
    [InlineData("echo mine > out/species.csv", "species.csv is not a file that ecosweep wrote")]
    [InlineData("touch out/species.csv", "species.csv is not")]
    [InlineData("mkdir out/species.csv", "species.csv is not")]
    [InlineData("ln -s nowhere out/species.csv", "species.csv is not")]
    [InlineData("cp out/runs.csv out/species.csv", "species.csv is not")]
    [InlineData("cd out && cp -p runs.csv was && printf firsT > runs.csv && touch -r was runs.csv", "runs.csv has been changed")]
    [InlineData("mv out/runs.csv big && ln -s ../big out/runs.csv", "runs.csv has been changed")]
    public void Nothing_of_the_users_is_replaced(string change, string reason)
    {
        Write("first", "runs.csv");
        Shell(change);

        Assert.Contains(reason, Refusal(() => Write("second", "runs.csv", "species.csv")));
    }

    [Theory]
    [InlineData("out/report.html")]
    [InlineData("out/figures")]
    public void A_refusal_leaves_no_record_folder_or_temporary_file(string usersFile)
    {
        _scratch.Write(usersFile, "mine");

        Assert.Contains(usersFile, Refusal(() => Write("first", "figures/a.svg", "report.html")));
    }

    [Fact]
    public void A_group_replaces_its_earlier_self_and_leaves_the_others_of_its_design()
    {
        Write("first", "runs.csv", "contrasts.csv");
        Write("first", "figures/a.svg", "figures/b.svg", "report.html");

        var changes = Write("first", "figures/a.svg", "report.html");

        Assert.Equal(["figures/b.svg"], changes.Removed);
        Assert.Equal(["contrasts.csv", "figures/a.svg", "report.html", "runs.csv"], _scratch.Names("out"));
    }

    [Fact]
    public void A_new_design_removes_our_files_and_their_folders_but_no_input_and_no_edit()
    {
        Write("first", "runs.csv", "contrasts.csv", "contrasts.parquet");
        Write("first", "figures/a.svg", "report.html");
        Write("first", "inspect/first-run/index.html");
        Write("first", "inspect/any-run/index.html");
        File.AppendAllText(_scratch["out/report.html"], "edited");

        Write(Writer("second", "out/contrasts.csv"), "runs.csv");

        Assert.Equal(["contrasts.csv", "inspect/any-run/index.html", "report.html", "runs.csv"], _scratch.Names("out"));
        Assert.Equal(["inspect"], Directory.GetDirectories(_scratch["out"]).Select(Path.GetFileName));
    }

    [Fact]
    public void An_inspection_removes_nothing_outside_its_own_folder()
    {
        Write("first", "runs.csv");

        Assert.Empty(Write("second", "inspect/any-run/index.html").Removed);
    }

    [Fact]
    public void A_kill_after_the_record_was_written_leaves_old_and_new_files_both_ours()
    {
        Write("first", "runs.csv", "species.csv");
        Write("second", "runs.csv", "species.csv");
        _scratch.Write("out/species.csv", "first");

        Assert.Equal(2, Write("third", "runs.csv", "species.csv").Written.Count);
    }

    [Fact]
    public void A_record_that_is_cut_anywhere_in_its_last_line_keeps_the_others_and_takes_more()
    {
        Write("first", "runs.csv");
        var whole = File.ReadAllText(_scratch["out/.written"]);
        var line = whole.Split('\n')[1];
        for (var length = 1; length < line.Length; length++)
        {
            _scratch.Write("out/.written", whole + line[..length]);
            _scratch.Write("out/runs.csv", "first");

            Write("second", "runs.csv");

            Assert.Equal(Ownership.Ours, Writer("second").OwnershipOf("runs.csv"));
        }
    }

    [Theory]
    [InlineData("../notes.txt")]
    [InlineData("figures/../../notes.txt")]
    [InlineData("campaign.db")]
    public void A_record_cannot_have_a_file_removed_that_is_no_table_or_figure(string name)
    {
        Write("first", "figures/a.svg");
        var path = _scratch.Write(Path.GetFullPath(name, _scratch["out"]), "mine");
        File.AppendAllText(_scratch["out/.written"], $"[\"file\", \"{name}\", \"{ContentHash.OfFile(path)}\", \"first\"]\n");

        Write("second", "runs.csv");

        Assert.True(File.Exists(path));
    }

    [Fact]
    public async Task Writers_that_meet_in_a_new_folder_all_succeed_and_leave_one_whole_group()
    {
        var writers = Enumerable.Range(0, 8).Select(number => Task.Factory.StartNew(
            () => Write($"design {number}", "runs.csv", "species.csv", "summary.csv"), TaskCreationOptions.LongRunning));

        await Task.WhenAll(writers);

        Assert.Single(Directory.GetFiles(_scratch["out"], "*.csv").Select(File.ReadAllText).Distinct());
        Assert.Equal(Ownership.Ours, Writer("any").OwnershipOf("runs.csv"));
    }

    [Fact]
    public void Only_our_own_old_temporary_files_are_cleared_away()
    {
        string[] paths = [AtomicFile.TemporaryPathIn("out"), AtomicFile.TemporaryPathIn("out"), "out/.ecosweep-mine.tmp"];
        paths = [.. paths.Select(path => _scratch.Write(path, "half"))];
        Array.ForEach(paths[1..], path => File.SetLastWriteTimeUtc(path, DateTime.UtcNow.AddHours(-2)));

        Write("first", "runs.csv");

        Assert.Equal([true, false, true], paths.Select(File.Exists));
    }

    [Fact]
    public void The_inputs_of_a_run_are_found_again_after_the_project_has_moved()
    {
        Directory.CreateDirectory(_scratch["old/out"]);
        var input = _scratch.Write("old/\"odd\"\nname é.csv", "");
        new FolderWriter(new ResultsFolder(_scratch["old/out"]), new Design("first")) { Inputs = [input] }.RecordStartOfRun();
        Directory.Move(_scratch["old"], _scratch["new"]);

        Assert.True(File.Exists(Assert.Single(FolderWriter.InputsOfLastRun(new ResultsFolder(_scratch["new/out"])))));
    }

    [Fact]
    public void A_write_that_is_abandoned_halfway_changes_nothing_and_leaves_no_temporary_file()
    {
        Write("first", "runs.csv", "provenance.json");
        var (before, writer) = (_scratch.Snapshot(), Writer("second").Writer);

        Assert.ThrowsAny<Exception>(() => writer.Write(FileGroup.Tables, staged =>
        {
            staged.Add("species.csv", "second");
            staged.Add("runs.csv", _ =>
            {
                Assert.True(writer.TryAbandon());
                Assert.Equal(before, _scratch.Snapshot());
            });
        }));

        Assert.Throws<OperationCanceledException>(() => Write(new TestWriter("second", writer), "runs.csv"));
        Assert.Equal(before, _scratch.Snapshot());
    }

    [Fact]
    public void A_write_that_has_replaced_files_cannot_be_abandoned()
    {
        var writer = Writer("first");

        Write(writer, "runs.csv");

        Assert.False(writer.Writer.TryAbandon());
    }

    /// <summary>Each file holds the name of its design.</summary>
    private static FolderChanges Write(TestWriter writer, params string[] names) =>
        writer.Writer.Write(FileGroup.Of(names[0]), staged => Array.ForEach(names, name => staged.Add(name, writer.Design)));

    private FolderChanges Write(string design, params string[] names) => Write(Writer(design), names);

    private TestWriter Writer(string design, params string[] inputs) => new(
        design,
        new FolderWriter(new ResultsFolder(_scratch["out"]), new Design(design))
        {
            Inputs = [.. inputs.Select(input => _scratch[input])],
        });

    private string Refusal(Action write)
    {
        var before = _scratch.Snapshot();
        var refusal = Assert.Throws<BadInputException>(write);
        Assert.Equal(before, _scratch.Snapshot());
        return refusal.Message;
    }

    private void Shell(string command)
    {
        using var shell = Process.Start(new ProcessStartInfo("sh", ["-c", command]) { WorkingDirectory = _scratch.Root });
        shell.WaitForExit();
        Assert.Equal(0, shell.ExitCode);
    }

    private sealed record TestWriter(string Design, FolderWriter Writer)
    {
        public Ownership OwnershipOf(string name) => Writer.OwnershipOf(name);
    }

    /// <summary>It has a run of its own, and one that every design has.</summary>
    private sealed record Design(string Hash) : IDesignFiles
    {
        public IReadOnlyDictionary<string, string> IdentifyRuns(IReadOnlySet<string> runFolders) =>
            runFolders.Intersect(["any-run", $"{Hash}-run"]).ToDictionary(run => run, run => run);

        public bool MayDraw(string figure) => false;

        public bool IsSubjectOf(string report) => false;
    }
}
