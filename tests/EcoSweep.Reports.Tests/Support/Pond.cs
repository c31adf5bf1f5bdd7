using EcoSweep.Campaigns;
using EcoSweep.Campaigns.Presentation;
using EcoSweep.Campaigns.Reading;
using EcoSweep.Campaigns.Results;
using EcoSweep.Contracts;
using EcoSweep.Ecology;
using EcoSweep.Ecology.Inspecting;
using EcoSweep.Reports.Charts;
using EcoSweep.Reports.Data;
using EcoSweep.Reports.Figures;

namespace EcoSweep.Reports.Tests;

/// <summary>A model whose results can be worked out by hand, with a measure of every kind.</summary>
internal sealed class Pond : Model
{
    public static IReadOnlyList<Model> Catalogue { get; } = [new Pond()];

    public override string Name => "pond";

    public override string Summary => "A pond.";

    public override int Revision => 1;

    public override IReadOnlyList<string> Citations => ["A Book of Ponds."];

    public override IReadOnlyList<Parameter> Parameters { get; } =
    [
        new("area", ParameterKind.Number, 1, "Area") { Label = "Pond area Ω" },
        new("depth", ParameterKind.Number, 1, "Depth"),
        new("shade", ParameterKind.Number, 0, "Added to the volume"),
        new("ending", ParameterKind.Choice, "Equilibrium", "The status") { Choices = Enum.GetNames<RunStatus>() },
    ];

    public override IReadOnlyList<Column> Measures { get; } =
    [
        new("volume", ColumnKind.Number, "Volume", "area × depth × replicate + shade"),
        new("fish", ColumnKind.Count, "Fish", "The replicate; none in a pond of area 2"),
        new("deep", ColumnKind.Flag, "Deep", "Whether depth exceeds area"),
        new("shape", ColumnKind.Category, "Shape", "Which is larger") { Categories = ["wide", "even", "narrow"] },
        new("ice", ColumnKind.Number, "Ice", "Never defined"),
    ];

    public override IReadOnlyList<Column> SpeciesColumns { get; } =
        [new("mass", ColumnKind.Number, "Mass", "Its number"),
            new("length", ColumnKind.Number, "Length", "Its number times the depth")];

    internal override string Methods => "Ponds were measured.";

    public static Campaign Campaign(string toml) => CampaignFile.Parse("model = \"pond\"\n" + toml, Catalogue);

    /// <summary>Computes the first runs of a campaign.</summary>
    public static PondJournal Journal(Campaign campaign, int runs = int.MaxValue)
    {
        var executor = new ModelExecutor(Catalogue);
        return new PondJournal(campaign.Manifest,
        [
            .. campaign.Runs().Take(runs).Select(run =>
                new RunRecord(run.Id, executor.Prepare(campaign.Recipe(run.Series)).Compute(run.Replicate), "node", 1, 0)),
        ]);
    }

    public static CampaignResults Results(string toml, int runs = int.MaxValue) =>
        CampaignResults.Read(Journal(Campaign(toml), runs));

    /// <summary>The results of a design that is given as a runs table.</summary>
    public static CampaignResults Listed(string csv, string toml = "")
    {
        using var folder = new ScratchFolder();
        folder.Write("runs.csv", csv);
        var file = folder.Write("listed.toml", $"model = \"pond\"\n[tables]\nruns = \"runs.csv\"\n{toml}");
        return CampaignResults.Read(Journal(CampaignFile.Load(file, Catalogue)));
    }

    public static IReadOnlyList<Chart> Charts(CampaignResults results)
    {
        using (results)
        {
            return new FigureSet(results.Campaign, Requests.Of(results.Campaign).Figures, new ResultFrames(results)).Charts;
        }
    }

    /// <summary>The first figure: the one asked for, or else that of the volume.</summary>
    public static Chart Chart(string toml, int runs = int.MaxValue) => Charts(Results(toml, runs))[0];

    internal override Outcome Run(Scenario scenario, int replicate, CancellationToken cancellation)
    {
        var (area, depth) = (scenario.Number("area"), scenario.Number("depth"));
        return new Outcome(Enum.Parse<RunStatus>(scenario.Choice("ending")))
        {
            Time = 10,
            Measures = new Dictionary<string, double>
            {
                ["volume"] = (area * depth * replicate) + scenario.Number("shade"),
                ["fish"] = area == 2 ? double.NaN : replicate,
                ["deep"] = depth > area ? 1 : 0,
                ["shape"] = 1 + Math.Sign(depth - area),
            },
            Survivors =
            [
                .. Enumerable.Range(1, 2).Select(number =>
                    new Survivor(
                        $"={number}", new Dictionary<string, double> { ["mass"] = number, ["length"] = number * depth })),
            ],
        };
    }

    internal override Inspection Inspect(Scenario scenario, int replicate, CancellationToken cancellation) => new(
        Run(scenario, replicate, cancellation),
        new Trajectory(["mass"], [new(0, "=1", [-0.5]), new(10, "=1", [1])]),
        [
            new CurvePicture("course", "Course", new("Time", IsLog: true), new("Mass"),
            [
                new([1e-3, 1, 1e9], [0, 2, 1]) { Label = "<b>x</b>", Colour = 0 },
                new([1e-3, 1, 1e9], [1, 1, 0], CurveStyle.Area) { Colour = Curve.Faint },
            ]),
            new HeatMapPicture("bed", "Bed", new("Across"), new("Along"), [1, 2], [1, 2],
                new double[,] { { -1, 0 }, { 2, double.NaN } }, "Σ εᵢⱼₖ"),
        ]);
}

internal sealed record PondJournal(byte[] Manifest, IReadOnlyList<RunRecord> Written) : IJournalReader
{
    public IReadOnlyList<Execution> Executions { get; } =
        [new("0.1.0", DateTimeOffset.UnixEpoch, DateTimeOffset.UnixEpoch, [new("node", "Linux", "X64", ".NET", 2)])];

    public IEnumerable<RunRecord> Records() => Written;

    public void Dispose()
    {
    }
}
