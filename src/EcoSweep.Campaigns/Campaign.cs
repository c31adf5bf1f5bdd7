using EcoSweep.Campaigns.Columns;
using EcoSweep.Campaigns.Designs;
using EcoSweep.Campaigns.Diagnostics;
using EcoSweep.Campaigns.Encodings;
using EcoSweep.Campaigns.Input;
using EcoSweep.Campaigns.Toml;
using EcoSweep.Contracts;
using EcoSweep.Ecology;

namespace EcoSweep.Campaigns;

/// <summary>A checked campaign, from its file or from a journal. Thread-safe.</summary>
/// <remarks>Its series are the design's and then, with <c>verify</c>, one of checks for each of those.</remarks>
internal sealed class Campaign : IWorkload
{
    private readonly Lazy<ScenarioMaker> _scenarios;
    private readonly Checks _checks;
    private readonly Func<int, ulong> _keyOf;
    private readonly KeyCache _computations;
    private byte[]? _manifest;

    /// <summary>
    /// With a manifest, identities are the ones that it records; otherwise they follow from the catalogue's models.
    /// </summary>
    public Campaign(
        string name, Design design, IReadOnlyList<ModelRecord> models, IReadOnlyList<Model> catalogue, byte[]? manifest = null)
    {
        Name = name;
        Design = design;
        Models = models;
        _manifest = manifest;
        Measures = ResultColumn.Union(models.SelectMany(model => model.Measures));
        Drawn = ResultColumn.Union(models.SelectMany(model => model.Drawn));
        SpeciesColumns = ResultColumn.Union(models.SelectMany(model => model.SpeciesColumns));
        States = [.. models.SelectMany(model => model.States)];
        Courses = [.. models.SelectMany(model => model.Courses)];
        Peaks = [.. models.SelectMany(model => model.Peaks)];
        Stages = new(models);

        _scenarios = new(() => new ScenarioMaker(design, manifest is null ? catalogue : [.. catalogue, .. CompileModelFiles()]));
        _computations = new(design.SeriesCount, series => KeyOfComputation(series).Bits);
        _checks = new Checks(design);
        _keyOf = manifest is null
            ? new KeyCache(SeriesCount, series => Work(series) is { } work ? RecipeEncoding.Key(work) : Checks.NoKey).Get
            : series => ManifestEncoding.Key(manifest, series, SeriesCount);
    }

    public string Name { get; }

    public Design Design { get; }

    /// <summary>The models that its cells use.</summary>
    public IReadOnlyList<ModelRecord> Models { get; }

    public IReadOnlyList<ResultColumn> Measures { get; }

    /// <summary>The single numbers that its runs draw, under the names of their parameters.</summary>
    public IReadOnlyList<ResultColumn> Drawn { get; }

    /// <summary>
    /// The same as runs.csv and figures name them. A name that is taken there, as by a factor, starts with drawn_.
    /// </summary>
    public IReadOnlyList<ResultColumn> DrawnColumns => field ??=
    [
        .. from column in Drawn
           let taken = ColumnNames.Reserved(Measures, hasChecks: true).Concat(Design.Factors.Select(factor => factor.Name))
           select taken.Contains(column.Name)
               ? column with { Name = StageColumns.Unused($"drawn_{column.Name}", taken) }
               : column,
    ];

    public IReadOnlyList<ResultColumn> SpeciesColumns { get; }

    /// <summary>The variables of states.csv. Without any, there is no such table.</summary>
    public IReadOnlyList<StateVariable> States { get; }

    /// <summary>The measures that a figure can draw over time.</summary>
    public IReadOnlyList<StateVariable> Courses { get; }

    /// <summary>The variables of peaks.csv. Without any, there is no such table.</summary>
    public IReadOnlyList<StateVariable> Peaks { get; }

    /// <summary>All that a figure of states can draw.</summary>
    public IEnumerable<StateVariable> Drawable => States.Concat(Courses).Concat(Peaks);

    public StageColumns Stages { get; }

    /// <summary>The text of the campaign file.</summary>
    public string Source { get; init; } = "";

    /// <summary>The campaign file, parsed.</summary>
    public TomlTable Document
    {
        get => field ??= TomlReader.Read(Source, Name, new Mistakes()) ?? new TomlTable(new Place(Name));
        init;
    }

    public IReadOnlyList<InputTable> Inputs { get; init; } = [];

    /// <summary>Where those tables are on this machine. A campaign from a journal does not know.</summary>
    public IReadOnlyList<string> InputPaths { get; init; } = [];

    /// <summary>What the user should hear once about how the files were read. Safe for a terminal.</summary>
    public IReadOnlyList<string> Notes { get; set; } = [];

    /// <summary>How each file of numbers was read. A campaign from a journal does not know. Safe for a terminal.</summary>
    public IReadOnlyList<string> Readings { get; init; } = [];

    /// <summary>It makes no scenario of a model that this release lacks, or cannot compile.</summary>
    public ScenarioMaker Scenarios => _scenarios.Value;

    public string DefaultFolder => Path.Combine("results", Name);

    public byte[] Manifest => _manifest ??= ManifestEncoding.Encode(Header, Design, _keyOf);

    public IReadOnlyList<int> ManifestCuts => ManifestEncoding.Cuts(Manifest, SeriesCount);

    /// <summary>The bytes that its manifest has, found without making it.</summary>
    public long ManifestLength => ManifestEncoding.Length(Header, Design);

    public int SeriesCount => ManifestEncoding.KeyCount(Design);

    public int CheckSeriesCount => SeriesCount - Design.SeriesCount;

    private CampaignHeader Header => new(Name, Source, Inputs, Models);

    /// <exception cref="InvalidDataException">It is damaged, or from a later release.</exception>
    public static Campaign FromManifest(byte[] manifest, IReadOnlyList<Model>? catalogue = null)
    {
        var (header, design) = ManifestEncoding.Decode(manifest);
        return new Campaign(header.Name, design, header.Models, catalogue ?? Model.All, manifest)
        {
            Source = header.Source,
            Inputs = header.Inputs,
        };
    }

    public WorkSeries Series(int index)
    {
        var key = _keyOf(index);
        if (index < Design.SeriesCount)
        {
            var series = Design.Series(index);
            return new WorkSeries(key, series.FirstReplicate, series.Replicates);
        }

        var inDesign = index - Design.SeriesCount;
        return new WorkSeries(key, Design.Series(inDesign).FirstReplicate, key == Checks.NoKey ? 0 : _checks.CountIn(inDesign));
    }

    public Recipe Recipe(int series) => RecipeEncoding.Encode(Work(series)!);

    public string Describe(int series, int replicate)
    {
        var inDesign = series % Design.SeriesCount;
        var run = Run(inDesign, Design.Series(inDesign), Series(inDesign), replicate);
        var cell = Design.Describe(run.Cell);
        var remark = series == inDesign ? "" : ", checked at a tighter tolerance";
        return Printable.Text($"{run.Name} ({cell}{(cell == "" ? "" : ", ")}replicate {replicate}{remark})");
    }

    /// <summary>The run that checks this one, if there is any.</summary>
    public RunId? CheckOf(PlannedRun run)
    {
        var checks = Design.HasChecks ? Series(Design.SeriesCount + run.Series) : default;
        return run.Replicate - checks.FirstReplicate < checks.Replicates ? checks.Run(run.Replicate) : null;
    }

    /// <summary>Equal for runs that are copies of one computation.</summary>
    public ulong ComputationOf(int series, int replicate) => new ComputationKey(_computations.Get(series)).OfReplicate(replicate);

    /// <summary>Every run, in design order.</summary>
    public IEnumerable<PlannedRun> Runs() => Runs(0, Design.SeriesCount);

    public IEnumerable<PlannedRun> RunsOf(int series) => Runs(series, series + 1);

    /// <summary>How many of its runs a journal holds with each status, indexed by <see cref="StatusCode.Number"/>.</summary>
    public long[] CountByStatus(Func<RunId, StatusCode?> statusOf)
    {
        var counts = new long[StatusCode.Count];
        foreach (var run in Identities(0, Design.SeriesCount))
        {
            if (statusOf(run) is { } status)
            {
                counts[status.Number]++;
            }
        }

        return counts;
    }

    public long[] CountByStatus(IReadOnlyDictionary<RunId, StatusCode> statuses) =>
        CountByStatus(run => statuses.TryGetValue(run, out var status) ? status : null);

    public CheckCount CountChecks(Func<RunId, bool> isDone)
    {
        var checks = Identities(Design.SeriesCount, SeriesCount);
        return new(checks.LongCount(), checks.LongCount(isDone));
    }

    /// <summary>The first run with this name in the result tables.</summary>
    public PlannedRun? FindRun(string name) => Runs().Where(run => run.Name == name).Cast<PlannedRun?>().FirstOrDefault();

    /// <summary>What a series of the design runs.</summary>
    public Scenario Scenario(int series) => Scenarios.Canonical(series)
        ?? throw new BadInputException("This release of ecosweep lacks the model that the campaign was run with.");

    /// <summary>Whether the runs of a series go to their end time by design.</summary>
    public bool IsForced(int series) => Models.Any(model => model.Equations != "")
        && Scenarios.Canonical(series) is { } scenario && scenario.Model.IsForced(scenario);

    /// <summary>The scenario that gives this run's result again.</summary>
    /// <exception cref="BadInputException">The model has changed since.</exception>
    public Scenario Replay(PlannedRun run)
    {
        var scenario = Scenario(run.Series);
        return RecipeEncoding.Key(scenario) == _keyOf(run.Series) ? scenario : throw new BadInputException(
            $"Model {scenario.Model.Name} has changed since run {Printable.Quoted(run.Name)} was computed, "
                + "so it cannot be replayed. "
            + "Use the release that provenance.json names, or run the campaign again.");
    }

    private IEnumerable<Model> CompileModelFiles() =>
        Models.Where(model => model.Equations != "").Select(Compile).OfType<Model>();

    /// <summary>A journal's results can be read whatever its model files hold.</summary>
    private static Model? Compile(ModelRecord model)
    {
        try
        {
            return Model.FromEquations(model.Equations, model.Name);
        }
        catch (FormatException)
        {
            return null;
        }
    }

    private ComputationKey KeyOfComputation(int series) =>
        Scenarios.Canonical(series) is { } scenario ? ComputationKey.Of(scenario) : ComputationKey.OfIdentity(_keyOf(series));

    /// <summary>What any series runs; null for the checks of a model that has none.</summary>
    private Scenario? Work(int series) =>
        series < Design.SeriesCount ? Scenario(series) : Checks.Tighten(Scenario(series - Design.SeriesCount));

    private IEnumerable<RunId> Identities(int firstSeries, int endSeries)
    {
        for (var index = firstSeries; index < endSeries; index++)
        {
            var series = Series(index);
            for (var step = 0; step < series.Replicates; step++)
            {
                yield return series.Run(series.FirstReplicate + step);
            }
        }
    }

    private IEnumerable<PlannedRun> Runs(int firstSeries, int endSeries)
    {
        for (var index = firstSeries; index < endSeries; index++)
        {
            var (series, work) = (Design.Series(index), Series(index));
            for (var step = 0; step < series.Replicates; step++)
            {
                yield return Run(index, series, work, series.FirstReplicate + step);
            }
        }
    }

    private static PlannedRun Run(int index, Series series, WorkSeries work, int replicate) => new(
        index,
        series.Cell,
        replicate,
        work.Run(replicate),
        series is { Name: not null, Replicates: > 1 } ? $"{series.Name}-{replicate}" : series.Name);
}
