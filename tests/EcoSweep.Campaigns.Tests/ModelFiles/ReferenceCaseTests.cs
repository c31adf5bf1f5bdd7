using System.Globalization;
using CsvHelper;
using EcoSweep.Campaigns.Columns;
using EcoSweep.Campaigns.Reading;
using EcoSweep.Ecology;

namespace EcoSweep.Campaigns.Tests.ModelFiles;

/// <summary>Six papers' models against values from their authors' own right-hand sides.</summary>
public class ReferenceCaseTests
{
    private static readonly string Folder = Repository.File("tests/Support/own-equations");

    public static TheoryData<string> Cases =>
    [
        "lotka-volterra", "lotka-volterra-saturating", "mutualism", "mutualism-pulse", "niche-overlap", "predator-prey",
        "predator-prey-published", "variance", "variance-crowded", "warming", "warming-trophic",
    ];

    [Theory]
    [MemberData(nameof(Cases))]
    public void A_case_runs_as_it_is_within_the_stated_bounds(string name) => Compare(Path.Combine(Folder, name));

    /// <summary>The bundled files have further parameters and measures, whose defaults must change nothing.</summary>
    [Theory]
    [MemberData(nameof(Cases))]
    public void So_does_it_with_the_bundled_model(string name)
    {
        using var folder = new ScratchFolder();
        folder.CopyFrom(Folder);
        foreach (var model in Directory.GetFiles(folder.Root, "*.model"))
        {
            File.Copy(Repository.File($"campaigns/{Path.GetFileName(model)}"), model, overwrite: true);
        }

        Compare(folder[name]);
    }

    private static void Compare(string folder)
    {
        var campaign = CampaignFile.Load(Path.Combine(folder, "c.toml"));
        using var results = campaign.Results(campaign.Compute(Model.All));
        var run = Assert.Single(results.Runs());
        var sets = new StateColumns(campaign.States);
        var states = run.Course.States.SelectMany(state => sets.Members(state).Zip(
            state.Values, (members, value) => ((state.Time, state.Variable, string.Join(',', members)), value))).ToDictionary();
        var expected = Rows(Path.Combine(folder, "expected-states.csv"));
        Assert.NotEmpty(expected);
        foreach (var row in expected)
        {
            var key = (Number(row["time"]), (string)row["variable"], string.Join(',', sets.Names.Select(set => row[set])));
            Assert.Equal(Number(row["value"]), states[key], (1e-5 * Math.Abs(Number(row["value"]))) + 1e-7);
        }

        var measures = Path.Combine(folder, "expected-run.csv");
        foreach (var (name, value) in File.Exists(measures) ? Rows(measures).Single() : new Dictionary<string, object>())
        {
            var column = campaign.Measures.Select(measure => measure.Name).ToList().IndexOf(name);
            Assert.Equal(Number(value), run.Measures[column], 1e-4 * Math.Min(1, Number(value)));
        }
    }

    private static double Number(object text) => double.Parse((string)text, CultureInfo.InvariantCulture);

    private static List<IDictionary<string, object>> Rows(string path)
    {
        using var table = new CsvReader(new StreamReader(path), CultureInfo.InvariantCulture);
        return [.. table.GetRecords<dynamic>().Cast<IDictionary<string, object>>()];
    }
}
