using EcoSweep.Campaigns.Designs;
using EcoSweep.Contracts;
using EcoSweep.Ecology;

namespace EcoSweep.Campaigns.Tests.Checking;

/// <summary>Every parameter of every model, set in every way, either changes the run or is reported by name.</summary>
public sealed class EffectTests : IDisposable
{
    private const string Covering = "species,density,mean,sigma\na,0.1,0.1,0.05\nb,0.7,0.2,0.08\nc,0.9,0.4,0.1";

    /// <summary>Thresholds and limits have an effect only once a run meets them.</summary>
    private static readonly Dictionary<string, string> Telling = new()
    {
        ["species"] = "4",
        ["birds"] = "4",
        ["end_time"] = "0.5",
        ["max_steps"] = "2",
        ["rtol"] = "0.001",
        ["floor"] = "1",
        ["survival_threshold"] = "1000",
        ["allee"] = "1",
        ["evolution_cutoff"] = "1",
        ["cluster_gap"] = "10",
        ["loci"] = "3",
        ["null_draws"] = "0",
        ["entropy_stop"] = "true",
        ["settle"] = "false",
        ["delta1"] = "5",
        ["delta2"] = "5",
    };

    private readonly Field _field = new();
    private readonly Dictionary<RunId, string> _results = [];

    public static TheoryData<string> Models => [.. Model.All.Select(model => model.Name), "birds.model"];

    public void Dispose() => _field.Dispose();

    [Theory]
    [MemberData(nameof(Models))]
    public void A_value_changes_the_run_or_is_reported(string name)
    {
        var model = _field.Load($"model = '{name}'\n{(name.Contains('.') ? "parameters.birds = 1" : "")}").Scenario(0).Model;
        List<string> silent = [];
        var changes = 0;
        var covering = model.FindParameter("sigma_e") is null ? Covering : Covering.Replace("sigma", "sigma_e");
        foreach (var table in model.FindParameter("species") is null ? [null] : new[] { null, covering })
        {
            var plain = Outcome(Write(model, table, "", null), "");

            // The table's species settle before the time at which entropy_stop begins to look.
            var tried = model.Parameters.Where(
                parameter => parameter.Choices is not [_] && (table, parameter.Name) is not (not null, "entropy_stop"));
            foreach (var parameter in tried)
            {
                foreach (var (way, toml) in Ways(model, parameter, table))
                {
                    var outcome = Outcome(toml(), parameter.Name);
                    changes += outcome is not null && outcome != plain ? 1 : 0;
                    silent.AddRange(
                        outcome == plain ? [$"{parameter.Name} as {way}{(table is null ? "" : " beside a table")}"] : []);
                }
            }
        }

        Assert.Empty(silent);
        Assert.InRange(changes, 2 * model.Parameters.Count, int.MaxValue);
    }

    private IEnumerable<(string Way, Func<string> Toml)> Ways(Model model, Parameter parameter, string table)
    {
        var (name, value) = (parameter.Name, OtherValue(parameter));
        yield return ("a parameter", () => Write(model, table, name, $"parameters.{name} = {value}"));
        yield return ("a factor", () => Write(model, table, name, $"factors.{name} = [{value}]"));
        yield return ("a named value", () => Write(model, table, name, $"factors.{name}.other = {value}"));
        yield return ("a named level", () => Write(model, table, name, $"factors.case.a.{name} = {value}"));
        yield return ("an override", () => Write(
            model, table, name, $"factors.case.a = {{}}\noverride = {{ where.case = 'a', set.{name} = {value} }}"));
        yield return ("a column of runs", WithColumnOfRuns);
        if (table is not null && parameter.Kind == ParameterKind.PerSpecies && !table.Split(',', '\n').Contains(name))
        {
            var wider = table.Split('\n').Select((line, row) => $"{line},{(row == 0 ? name : value)}");
            yield return ("a column of species", () => Write(model, string.Join('\n', wider), name, null));
        }

        string WithColumnOfRuns()
        {
            _field.Files.Write("runs.csv", $"{name}\n{value.Trim('\'')}");
            return Write(model, table, name, "tables.runs = 'runs.csv'");
        }
    }

    private static string OtherValue(Parameter parameter) => Telling.GetValueOrDefault(parameter.Name) ?? parameter switch
    {
        { Kind: ParameterKind.Choice } => $"'{parameter.Choices.First(choice => (Value)choice != parameter.Default)}'",
        { Default: Value.Number { Amount: not 0 } number } => Level.LabelOf(number.Amount * 0.3),
        _ => "0.07",
    };

    /// <summary>A small campaign, without the setting that is being tried.</summary>
    private string Write(Model model, string table, string tried, string lines)
    {
        _field.Files.Write("species.csv", table ?? "");
        List<(string Name, int Size)> sizes = [("birds", 2), ("loci", 6)];
        sizes.AddRange(table is null ? [("species", 12)] : []);

        // With so few loci, too few species would stay for the measures of spacing.
        sizes.AddRange(model.FindParameter("loci") is null ? [] : [("end_time", 5)]);
        var small = sizes.Where(size => size.Name != tried && model.FindParameter(size.Name) is not null)
            .Select(size => $"parameters.{size.Name} = {size.Size}\n");
        var species = table is null ? "" : "tables.species = 'species.csv'";
        return $"model = '{model.Name}'\n{string.Concat(small)}{species}\n{lines}";
    }

    /// <summary>
    /// The run's whole result, or null if the parameter is named in a mistake or in a note on a lack of effect.
    /// </summary>
    private string Outcome(string toml, string parameter)
    {
        try
        {
            var campaign = _field.Load(toml);
            if (parameter != "" && campaign.Notes.Any(
                note => note.Contains($" {parameter} has no effect") || note.Contains($"{parameter} is ignored")))
            {
                return null;
            }

            var id = campaign.Ids().Single();
            if (!_results.ContainsKey(id) && campaign.Compute(Model.All).Single().Result is var result)
            {
                _results[id] = $"{result.Status} {result.Steps} {result.Message} {Convert.ToBase64String(result.Payload)}";
            }

            return _results[id];
        }
        catch (BadInputException error) when (parameter != "" && error.Message.Contains(parameter))
        {
            return null;
        }
    }
}
