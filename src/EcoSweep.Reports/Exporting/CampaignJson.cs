using System.Text.Json;
using EcoSweep.Campaigns;
using EcoSweep.Campaigns.Designs;
using EcoSweep.Ecology;

namespace EcoSweep.Reports.Exporting;

/// <summary>A resolved campaign as JSON, with values shaped as in the campaign file.</summary>
internal static class CampaignJson
{
    /// <summary>Longer lists of levels are left to summary.csv.</summary>
    private const int MostLevels = 1000;

    public static void WriteCampaign(this Utf8JsonWriter json, Campaign campaign)
    {
        var design = campaign.Design;
        json.WriteStartObject("campaign");
        json.WriteString("name", campaign.Name);
        json.WriteNumber("seed", design.Seed);
        json.WriteBoolean("paired", design.IsPaired);
        json.WriteVerify(design);
        json.WriteSettings(
            "parameters", design.Common.Where(setting => !design.Constants.Contains(setting.Name) && !IsVaried(setting)));
        json.WriteSettings(
            "constants", design.Common.Where(setting => design.Constants.Contains(setting.Name) && !IsVaried(setting)));
        json.WriteObjects("factors", design.ChosenFactors, json.WriteFactor);
        json.WriteSample(design.Sample);
        json.WriteObjects("overrides", design.Overrides, rule =>
        {
            json.WriteWhere(rule.Where, design);
            json.WriteSettings("set", rule.Settings);
        });
        if (design.Layout is CrossedLayout crossed)
        {
            json.WriteObjects("exclusions", crossed.Exclusions, rule => json.WriteWhere(rule, design));
            json.WriteNumber("replicates", crossed.Replicates);
        }

        json.WriteString("source", campaign.Source);
        json.WriteEndObject();

        bool IsVaried(Setting common) => design.Factors.Any(factor =>
            factor.IsRange
                ? factor.Name == common.Name
                : factor.Levels.All(level => level.Settings.Any(setting => setting.Name == common.Name)));
    }

    public static void WriteSettings(this Utf8JsonWriter json, string name, IEnumerable<Setting> settings)
    {
        json.WriteStartObject(name);
        foreach (var setting in settings)
        {
            json.WritePropertyName(setting.Name);
            json.WriteValue(setting.Value);
        }

        json.WriteEndObject();
    }

    public static void WriteArray<T>(this Utf8JsonWriter json, string name, IEnumerable<T> items, Action<T> write)
    {
        json.WriteStartArray(name);
        foreach (var item in items)
        {
            write(item);
        }

        json.WriteEndArray();
    }

    public static void WriteObjects<T>(this Utf8JsonWriter json, string name, IEnumerable<T> items, Action<T> writeProperties) =>
        json.WriteArray(name, items, item =>
        {
            json.WriteStartObject();
            writeProperties(item);
            json.WriteEndObject();
        });

    private static void WriteVerify(this Utf8JsonWriter json, Design design)
    {
        if (design.ChecksPerCell == Checks.All)
        {
            json.WriteBoolean("verify", true);
        }
        else if (design.HasChecks)
        {
            json.WriteNumber("verify", design.ChecksPerCell);
        }
    }

    private static void WriteSample(this Utf8JsonWriter json, Sample? sample)
    {
        if (sample is not null)
        {
            json.WriteStartObject(Sample.Key);
            json.WriteNumber("count", sample.Count);
            json.WriteBoolean("sensitivity", sample.HasSensitivity);
            json.WriteSettings("parameters", sample.Parameters);
            json.WriteEndObject();
        }
    }

    private static void WriteFactor(this Utf8JsonWriter json, Factor factor)
    {
        json.WriteString("name", factor.Name);
        json.WriteNumber("count", factor.Levels.Count);
        if (factor.Levels is LevelRange range)
        {
            json.WriteNumber("from", range.From);
            json.WriteNumber("to", range.To);
            json.WriteBoolean("log", range.IsLog);
        }
        else if (factor.Levels.Count <= MostLevels)
        {
            json.WriteObjects("levels", factor.Levels, level =>
            {
                json.WriteString("label", level.Label);
                json.WriteSettings("set", level.Settings);
            });
        }
    }

    private static void WriteWhere(this Utf8JsonWriter json, Condition condition, Design design)
    {
        json.WriteStartObject("where");
        foreach (var (factor, levels) in design.Factors.Zip(condition.Levels).Where(pair => pair.Second is not null))
        {
            json.WriteArray(factor.Name, levels!, level => json.WriteStringValue(factor.Levels[level].Label));
        }

        json.WriteEndObject();
        if (condition.When is { } formula)
        {
            json.WriteString("when", formula.Text);
        }
    }

    private static void WriteValue(this Utf8JsonWriter json, Value value)
    {
        switch (value)
        {
            case Value.Number number:
                json.WriteAmount(number.Amount);
                return;
            case Value.Choice choice:
                json.WriteStringValue(choice.Name);
                return;
            case Value.Flag flag:
                json.WriteBooleanValue(flag.IsSet);
                return;
            case Value.List list:
                json.WriteStartArray();
                list.Amounts.ToList().ForEach(json.WriteAmount);
                json.WriteEndArray();
                return;
            case Value.NameList names:
                json.WriteStartArray();
                names.Items.ToList().ForEach(name => json.WriteStringValue(name));
                json.WriteEndArray();
                return;
        }

        json.WriteStartObject();
        if (value is Value.Formula formula)
        {
            json.WriteString("formula", formula.Text);
        }
        else if (value is Value.Array array)
        {
            json.WriteString("file", array.Source);
        }
        else if (value is Value.Distribution named)
        {
            json.WriteArray(named.Name, named.Arguments, json.WriteAmount);
        }
        else if (value is Value.Members members)
        {
            json.WriteArray("members", members.Table.Names, json.WriteStringValue);
        }
        else
        {
            var (form, first, second) = value switch
            {
                Value.Uniform range => ("uniform", range.From, range.To),
                Value.LogUniform range => ("log_uniform", range.From, range.To),
                Value.Spaced range => ("spaced", range.From, range.To),
                Value.Normal normal => ("normal", normal.Mean, normal.StandardDeviation),
                _ => throw new ArgumentException($"{value} has no JSON form.", nameof(value)),
            };
            json.WriteArray(form, [first, second], json.WriteAmount);
        }

        json.WriteEndObject();
    }

    // JSON has no infinity, which a table may give for a parameter that its row's model does not use.
    private static void WriteAmount(this Utf8JsonWriter json, double amount)
    {
        if (double.IsFinite(amount))
        {
            json.WriteNumberValue(amount);
        }
        else
        {
            json.WriteNullValue();
        }
    }
}
