using EcoSweep.Campaigns.Designs;
using EcoSweep.Campaigns.Diagnostics;
using EcoSweep.Campaigns.Text;
using EcoSweep.Campaigns.Toml;
using EcoSweep.Ecology;

namespace EcoSweep.Campaigns.Sections;

/// <summary>Reads [sample].</summary>
internal sealed class SampleReader(SettingReader settings, Mistakes mistakes)
{
    private const string Example = "parameters = { K = { uniform = [1, 6] } }";

    /// <param name="table">The section, if there is one.</param>
    /// <param name="factors">Those that it is crossed with.</param>
    /// <param name="models">Those that the campaign names.</param>
    /// <param name="seed">The campaign's.</param>
    /// <returns>No sample and no factors without the section, or after a mistake.</returns>
    public (Sample? Sample, List<Factor> Factors) Read(TomlTable? table, List<Factor> factors, List<Model> models, long seed)
    {
        if (table is null)
        {
            return (null, []);
        }

        var mistakesBefore = mistakes.Count;
        var sample = ReadKeys(table);
        foreach (var parameter in sample.Parameters)
        {
            if ((FaultOf(parameter) ?? FaultInUse(parameter, factors, Declared(parameter))) is { } fault)
            {
                mistakes.Add(parameter.Place, fault);
            }
        }

        CheckSize(table, sample, factors);
        if (mistakes.Count > mistakesBefore)
        {
            settings.HasDropped = true;
            return (null, []);
        }

        return (sample, [.. sample.Parameters.Select(each => sample.FactorOf(each, Declared(each)?.Range ?? Bounds.Any, seed))]);

        Parameter? Declared(Setting setting) => settings.Constants.Contains(setting.Name)
            ? null
            : models.Select(model => model.FindParameter(setting.Name)).OfType<Parameter>().FirstOrDefault();
    }

    private Sample ReadKeys(TomlTable table)
    {
        table.AllowOnly(["count", "sensitivity", "parameters"], mistakes);
        if (table["count"] is null)
        {
            mistakes.Add(table.Place, "[sample] needs the number of its points, as in count = 1024.");
        }

        if (table["parameters"] is null or TomlTable { Entries: [] })
        {
            mistakes.Add(table.Place, $"[sample] needs the parameters to sample, as in {Example}.");
        }

        List<Setting> parameters = [];
        foreach (var entry in table.Table("parameters", mistakes)?.Entries.Where(settings.CheckName) ?? [])
        {
            if (entry.Value is not TomlTable { Entries: [{ Key: "uniform" or "log_uniform" or "normal" }] })
            {
                mistakes.Add(entry.Value.Place,
                    "A sampled parameter takes { uniform = [from, to] }, { log_uniform = [from, to] } "
                    + "or { normal = [mean, sd] }.");
            }
            else if (ValueReader.Read(entry.Value, mistakes) is { } distribution)
            {
                parameters.Add(new(entry.Key, distribution, entry.Value.Place));
            }
        }

        var count = (int)(table.Whole("count", 2, Limits.SampledCells, mistakes) ?? 0);
        return new(count, table.Flag("sensitivity", mistakes) ?? false, parameters);
    }

    private static string? FaultOf(Setting parameter)
    {
        var needed = parameter.Value switch
        {
            Value.Uniform range when !IsRange(range.From, range.To) => "two finite numbers, with the smaller first",
            Value.LogUniform range when !(range.From > 0 && IsRange(range.From, range.To)) =>
                "two finite numbers above 0, with the smaller first",
            Value.Normal normal when !(double.IsFinite(normal.Mean) && IsRange(0, normal.StandardDeviation)) =>
                "a finite mean, and a finite standard deviation above 0",
            _ => null,
        };
        return needed is null ? null : $"To be sampled, {parameter.Name} needs {needed}.";

        static bool IsRange(double from, double to) => from < to && double.IsFinite(to - from);
    }

    private string? FaultInUse(Setting parameter, List<Factor> factors, Parameter? declared)
    {
        var name = parameter.Name;
        if (settings.DecidesUse(name) || declared?.Kind is ParameterKind.Count or ParameterKind.Times or ParameterKind.Names)
        {
            return $"Only a number that need not be whole can be sampled. Put {name} under [factors].";
        }

        if (factors.Find(factor => factor.Name == name || factor.Settings.Any(set => set.Name == name)) is { } other)
        {
            return $"{name} is sampled here, and the factor {other.Name} has it too. Keep one.";
        }

        return declared?.Range is { } range && EndsOf(parameter.Value).Any(end => end < range.Minimum || end > range.Maximum)
            ? $"{name} must be {range}. Keep its distribution within that."
            : null;

        static double[] EndsOf(Value distribution) => distribution switch
        {
            Value.Uniform even => [even.From, even.To],
            Value.LogUniform log => [log.From, log.To],
            _ => [((Value.Normal)distribution).Mean],
        };
    }

    private void CheckSize(TomlTable table, Sample sample, List<Factor> factors)
    {
        var cells = factors.Aggregate((double)sample.Count * sample.Variants, (product, factor) => product * factor.Levels.Count);
        if (sample.Parameters.Count > Sample.MostParameters)
        {
            mistakes.Add(table.PlaceOf("parameters"), $"The limit is {Sample.MostParameters} sampled parameters.");
        }
        else if (cells > Limits.SampledCells)
        {
            var variants = sample.HasSensitivity ? $" Sensitivity takes {sample.Variants} cells for each point." : "";
            mistakes.Add(table.PlaceOf("count"), $"This makes {Numbers.Grouped(cells)} cells, and the limit with [sample] is "
                + $"{Numbers.Grouped(Limits.SampledCells)}.{variants} Use fewer points or levels.");
        }

        if (sample.HasSensitivity && table["parameters"] is TomlTable { Entries.Count: 1 })
        {
            mistakes.Add(
                table.PlaceOf("sensitivity"), "sensitivity compares parameters. Sample two or more, or remove this key.");
        }
    }
}
