using System.Globalization;
using System.Text.Json;
using EcoSweep.Campaigns;
using EcoSweep.Contracts;
using EcoSweep.Files;
using EcoSweep.Reports.Exporting;
using Parquet;

namespace EcoSweep.Reports.Tests.Exporting;

public sealed class TableExportTests : IDisposable
{
    private readonly ScratchFolder _folder = new();

    [Fact]
    public void Runs_have_a_row_each_with_exact_numbers_in_any_locale()
    {
        var german = (CultureInfo)CultureInfo.InvariantCulture.Clone();
        (german.NumberFormat.NumberDecimalSeparator, german.NumberFormat.NumberGroupSeparator) = (",", ".");
        CultureInfo.CurrentCulture = german;

        Export(_folder.Load("run,model,tilt,replicate\na,plain,-0.5,3\nb,bare,,1"));

        Assert.Equal(
            """
            run,model,tilt,replicate,status,time,score,alive,winner,is_odd,message
            a,plain,-0.5,3,cycle,1e-07,0.30000000000000004,2,,,
            b,bare,,1,equilibrium,,,,first,TRUE,

            """,
            Read("runs.csv"));
        Assert.Equal("run,species,density,mean,share\na,1,0.3333333333333333,-0.25,0.5\na,2,0.3333333333333333,-0.25,0.5\n",
            Read("species.csv"));
        Assert.Equal("run,node,attempts,seconds,steps\na,node,1,0.5,7\nb,node,1,0.5,7\n", Read("timings.csv"));
    }

    [Fact]
    public void A_summary_counts_failed_runs_and_keeps_them_out_of_its_statistics()
    {
        Export(Toy.Parse("replicates = 5\n[parameters]\nwidth = 1\nfails = true"));

        // The scores left are 2, 3, 4 and 5.
        var row = Assert.Single(Rows("summary.csv"));
        Assert.Equal("5 3 1 1 0", Fields(row, "runs n_equilibrium n_cycle n_failed n_pending"));
        Assert.Equal("4 3.5 3.5 2.75 4.25", Fields(row, "score_n score_mean score_median score_q1 score_q3"));
        Assert.Equal(Math.Sqrt(5.0 / 3), double.Parse(row["score_sd"], CultureInfo.InvariantCulture), 1e-15);
    }

    [Fact]
    public void Categories_are_summarised_as_counts_and_flags_as_shares()
    {
        Export(Toy.Parse("model = 'bare'\nreplicates = 4"));

        Assert.Equal("4 1 3 0.5", Fields(Rows("summary.csv")[0], "winner_n winner_first winner_second is_odd_mean"));
    }

    [Fact]
    public void Cells_that_are_the_same_each_get_their_rows_and_a_join_on_run_doubles_nothing()
    {
        Export(Toy.Parse("[factors]\nmodel = ['plain', 'steep']\nboost = [2, 3]"));

        var (runs, species) = (Rows("runs.csv"), Rows("species.csv"));
        Assert.Equal((4, 4, 3), (runs.Count, Rows("summary.csv").Count, Rows("timings.csv").Count));
        Assert.All(runs, run => Assert.Equal(2, species.Count(survivor => survivor["run"] == run["run"])));
    }

    [Fact]
    public void Partial_tables_say_so_with_true_counts_until_they_are_complete()
    {
        var campaign = Toy.Parse("replicates = 2\n[factors]\nwidth = [1, 2]");

        Export(campaign, campaign.Compute()[..1], TableFormat.Parquet);
        Export(campaign, campaign.Compute()[..1]);

        Assert.Contains("1 of 4 runs", Read("PARTIAL.txt"), StringComparison.Ordinal);
        Assert.Equal(["1 1 1", "2 0 "], Rows("summary.csv").Select(row => Fields(row, "n_pending score_n score_mean")));
        Assert.Equal((true, 1, 4), Progress());
        var partialParquet = File.ReadAllBytes(_folder["out/runs.parquet"]);

        Export(campaign);

        Assert.Equal((false, 4, 4), Progress());
        Assert.False(File.Exists(_folder["out/PARTIAL.txt"]));
        Assert.NotEqual(partialParquet, File.ReadAllBytes(_folder["out/runs.parquet"]));

        (bool, int, int) Progress()
        {
            var json = JsonElement.Parse(Read("provenance.json"));
            return (json.GetProperty("partial").GetBoolean(), json.GetProperty("done").GetInt32(),
                json.GetProperty("runs").GetInt32());
        }
    }

    [Fact]
    public void Renewing_the_other_format_passes_over_a_table_that_the_user_has_edited()
    {
        Export(Toy.Parse("replicates = 1"));
        _folder.Write("out/runs.csv", "mine");

        Export(Toy.Parse("replicates = 2"), format: TableFormat.Parquet);

        Assert.Equal("mine", Read("runs.csv"));
        Assert.Equal(2, Rows("timings.csv").Count);
    }

    [Fact]
    public void An_export_that_fails_midway_leaves_the_old_files_and_nothing_else()
    {
        var campaign = Toy.Parse("replicates = 2");
        var records = campaign.Compute();
        Export(campaign, records[..1]);
        var before = Snapshot();
        var cut = records[1] with { Result = records[1].Result with { Payload = records[1].Result.Payload[..^1] } };

        Assert.Throws<EndOfStreamException>(() => Export(campaign, [records[0], cut]));

        Assert.Equal(before, Snapshot());

        string[] Snapshot() => [.. Directory.GetFiles(_folder["out"]).Order().Select(path => path + File.ReadAllText(path))];
    }

    [Fact]
    public void Provenance_has_the_resolved_campaign_and_the_hashes_of_its_tables()
    {
        Export(
            _folder.Load(species: "mean\n1\n", toml: "[parameters]\ndensity = { uniform = [1, 2] }\n[factors]\nwidth = [1, 2]"));

        var json = JsonElement.Parse(Read("provenance.json"));
        Assert.Equal(2,
            json.GetProperty("campaign").GetProperty("parameters").GetProperty("density").GetProperty("uniform")[1].GetDouble());
        Assert.Equal(1000, json.GetProperty("models")[0].GetProperty("defaults").GetProperty("max_steps").GetDouble());
        Assert.Equal(
            Convert.ToHexStringLower(System.Security.Cryptography.SHA256.HashData("mean\n1\n"u8)),
            json.GetProperty("tables")[0].GetProperty("sha256").GetString());
    }

    [Theory]
    [InlineData("=1+1", "'=1+1")]
    [InlineData("+N", "'+N")]
    [InlineData("-1+1", "'-1+1")]
    [InlineData("@x", "'@x")]
    [InlineData("'=1", "''=1")]
    [InlineData("-0.5", "-0.5")]
    [InlineData("<b>x</b>", "<b>x</b>")]
    [InlineData("a,\"b\"", "\"a,\"\"b\"\"\"")]
    [InlineData("a;=1", "\"a;=1\"")]
    [InlineData("Mésange", "Mésange")]
    public void A_label_stays_text_in_a_spreadsheet_and_comes_back_as_it_was(string label, string field)
    {
        Export(Toy.Parse($"[factors.site]\n{JsonSerializer.Serialize(label)} = {{}}"));

        Assert.Contains($",{field},1,equilibrium", Read("runs.csv"), StringComparison.Ordinal);
        Assert.Equal(label == "Mésange", File.ReadAllBytes(_folder["out/runs.csv"]) is [0xEF, 0xBB, 0xBF, ..]);
        Assert.Equal([$"site = {label}"], _folder.Load(Read("runs.csv")).Cells());
    }

    [Fact]
    public void The_survivors_of_a_finished_campaign_can_start_the_next()
    {
        Export(_folder.Load(species: "species,density\n=x,0.1\ny,3e-9",
            toml: "replicates = 2\n[factors]\nmodel = ['plain', 'steep']\nboost = [2, 3]"));

        Campaign[] next = [_folder.Load(species: Read("species.csv")), _folder.Load(Read("runs.csv"), Read("species.csv"))];

        Assert.All(next, campaign =>
        {
            Assert.Equal(Rows("timings.csv").Select(row => row["run"]), campaign.Runs().Select(run => run.Name).Where(IsFirst));
            Assert.Equal(["=x", "y"], campaign.Scenario(5).Species.Names);
            Assert.Equal([0.1, 3e-9], campaign.Scenario(5).Species.Columns["density"]);
        });
        Assert.Equal((8, 3), (next[1].Design.RunCount, next[1].Scenario(7).Number("boost")));

        static bool IsFirst(string name) => !name.EndsWith("_2", StringComparison.Ordinal);
    }

    [Fact]
    public async Task Parquet_has_the_same_columns_with_their_types()
    {
        var campaign = _folder.Load("run,model,tilt,fails,site\na,plain,-0.5,false,=1+1\nb,bare,,,");
        Export(campaign);
        Export(campaign, format: TableFormat.Parquet);

        await using var reader = await ParquetReader.CreateAsync(
            _folder["out/runs.parquet"], cancellationToken: TestContext.Current.CancellationToken);

        var fields = reader.Schema.DataFields.ToDictionary(field => field.Name);
        Assert.Equal(Rows("runs.csv")[0].Keys, fields.Keys);
        using var group = reader.OpenRowGroupReader(0);
        Assert.Equal([-0.5, null], await Column<double>("tilt"));
        Assert.Equal([2, null], await Column<long>("alive"));
        Assert.Equal([false, null], await Column<bool>("fails"));
        var sites = new string?[2];
        await group.ReadAsync(fields["site"], sites, cancellationToken: TestContext.Current.CancellationToken);
        Assert.Equal(new[] { "=1+1", null }, sites);

        async Task<T?[]> Column<T>(string name)
            where T : struct
        {
            var values = new T?[2];
            await group.ReadAsync<T>(fields[name], values, cancellationToken: TestContext.Current.CancellationToken);
            return values;
        }
    }

    public void Dispose() => _folder.Dispose();

    private static string Fields(Dictionary<string, string> row, string names) =>
        string.Join(' ', names.Split(' ').Select(name => row[name]));

    private void Export(Campaign campaign, List<RunRecord>? records = null, TableFormat format = TableFormat.Csv)
    {
        using var results = campaign.Results(records);
        TableExport.Write(results, results.Campaign.WriterTo(_folder["out"]), format);
    }

    private string Read(string name) => File.ReadAllText(_folder["out/" + name]);

    private List<Dictionary<string, string>> Rows(string name)
    {
        var lines = File.ReadAllLines(_folder["out/" + name]).Select(line => line.Split(',')).ToList();
        return [.. lines.Skip(1).Select(fields => lines[0].Zip(fields).ToDictionary())];
    }
}
