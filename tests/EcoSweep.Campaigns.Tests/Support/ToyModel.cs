using EcoSweep.Ecology;
using EcoSweep.Ecology.Inspecting;

namespace EcoSweep.Testing;

/// <summary>
/// A model whose results can be read off its inputs. <c>boost</c> has an effect only with <c>shape = "steep"</c>.
/// </summary>
internal sealed class ToyModel(string name, int revision = 1) : Model
{
    public static Column Score { get; } = new("score", ColumnKind.Number, "Score", "width times the replicate");

    public static Column Alive { get; } = new("alive", ColumnKind.Count, "Alive", "the number of species");

    public static Column IsOdd { get; } = new("is_odd", ColumnKind.Flag, "Odd", "whether the replicate is odd");

    public static Column Winner { get; } =
        new("winner", ColumnKind.Category, "Winner", "who wins") { Categories = ["first", "second"] };

    /// <summary>"plain" and "steep" differ in their default shape; "bare" has no species and no time.</summary>
    public static IReadOnlyList<Model> Catalogue { get; } =
    [
        new ToyModel("plain"),
        new ToyModel("steep") { Shape = "steep" },
        new ToyModel("bare") { HasSpecies = false, Columns = [Winner, IsOdd] },
    ];

    public string Shape { get; init; } = "flat";

    public double Width { get; init; } = 0.1;

    public bool HasSpecies { get; init; } = true;

    public IReadOnlyList<Column> Columns { get; init; } = [Score, Alive];

    public override string Name => name;

    public override string Summary => "A toy.";

    public override int Revision => revision;

    public override IReadOnlyList<Parameter> Parameters => field ??=
    [
        new("width", ParameterKind.Number, Width, "") { Range = Bounds.Positive, Label = "Niche width" },
        new("tilt", ParameterKind.Number, 0, ""),
        new("max_steps", ParameterKind.Count, 1000, "") { Range = Bounds.Positive },
        new("fails", ParameterKind.Flag, false, ""),
        .. HasSpecies ? SpeciesParameters : [new Parameter("supply", ParameterKind.Number, 1, "")],
    ];

    public override IReadOnlyList<Column> Measures => Columns;

    public override IReadOnlyList<Column> SpeciesColumns =>
        HasSpecies ? [new("density", ColumnKind.Number, "", ""), new("mean", ColumnKind.Number, "", ""),
            new("share", ColumnKind.Number, "", "")] : [];

    public override IReadOnlyList<string> Citations => ["A toy's paper"];

    internal override string Methods => "";

    private Parameter[] SpeciesParameters =>
    [
        new("shape", ParameterKind.Choice, Shape, "") { Choices = ["flat", "steep"], FormulaVariables = ["z"] },
        new("boost", ParameterKind.Number, 1, "") { Range = Bounds.Positive },
        new("species", ParameterKind.Count, 2, "") { Range = new(1, 100) },
        new("density", ParameterKind.PerSpecies, 1, "") { Range = Bounds.Positive },
        new("mean", ParameterKind.PerSpecies, 0, ""),
    ];

    internal override bool Uses(Scenario scenario, string name) => name == "boost"
        ? scenario.Find("shape") is Value.Choice { Name: "steep" }
        : FindParameter(name) is not null
            || (scenario.Find("shape") as Value.Formula)?.Text.Contains(name, StringComparison.Ordinal) == true;

    internal override IEnumerable<Problem> Check(Scenario scenario)
    {
        if (scenario.Find("shape") is Value.Formula formula
            && formula.Text.IndexOf('?', StringComparison.Ordinal) is >= 0 and var at)
        {
            yield return new("shape", "Unexpected ?.") { FormulaColumn = at + 1 };
        }

        if (scenario.Number("tilt") > 100 * scenario.Number("width"))
        {
            yield return new("tilt", "tilt must be at most 100 times width.");
        }
    }

    internal override Outcome Run(Scenario scenario, int replicate, CancellationToken cancellation)
    {
        var names = !HasSpecies
            ? []
            : scenario.Species?.Names ?? [.. Enumerable.Range(1, (int)scenario.Number("species")).Select(number => $"{number}")];
        var fails = scenario.Flag("fails") && replicate == 1;
        return new Outcome(fails ? RunStatus.Failed : replicate % 3 == 0 ? RunStatus.Cycle : RunStatus.Equilibrium)
        {
            Time = HasSpecies ? 1e-7 : double.NaN,
            Steps = 7,
            Message = fails ? "It failed, as \"asked\"." : "",
            Measures = new Dictionary<string, double>
            {
                ["score"] = scenario.Number("width") * replicate,
                ["alive"] = names.Count,
                ["is_odd"] = replicate % 2,
                ["winner"] = Columns.FirstOrDefault(column => column.Name == "winner")?.Categories.ToList()
                    .IndexOf(replicate == 1 ? "first" : "second") ?? 0,
            },
            Survivors = [.. names.Select((species, index) => new Survivor(species, new Dictionary<string, double>
            {
                ["density"] = scenario.Species?.Columns.GetValueOrDefault("density")?[index] ?? 1.0 / 3,
                ["mean"] = scenario.Species?.Columns.GetValueOrDefault("mean")?[index] ?? -0.25,
                ["share"] = 1.0 / names.Count,
            }))],
        };
    }

    internal override Inspection Inspect(Scenario scenario, int replicate, CancellationToken cancellation) =>
        new(Run(scenario, replicate, cancellation), new Trajectory([], []), []);
}
