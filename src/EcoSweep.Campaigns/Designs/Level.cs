using System.Globalization;
using EcoSweep.Campaigns.Text;
using EcoSweep.Ecology;

namespace EcoSweep.Campaigns.Designs;

/// <summary>One value of a factor: how the results show it, and what it sets.</summary>
internal sealed class Level(string? label, double number, IReadOnlyList<Setting> settings)
{
    /// <summary>Empty for the empty cells of a runs table.</summary>
    public string Label => label ?? Numbers.Exact(number);

    /// <summary>For reading: its label, unless that is a number with more digits than anyone types.</summary>
    public string ShortLabel => Label.Length > 12 && double.IsFinite(number) && !double.IsInteger(number)
        ? Numbers.Exact(double.Parse(number.ToString("G6", CultureInfo.InvariantCulture), CultureInfo.InvariantCulture))
        : Label;

    /// <summary>NaN unless the level is a number.</summary>
    public double Number => number;

    public IReadOnlyList<Setting> Settings => settings;

    /// <summary>The level that makes one setting, and is shown as its value.</summary>
    public static Level Of(Setting setting) => setting.Value is Value.Number number
        ? new(null, number.Amount, [setting])
        : new(LabelOf(setting.Value), double.NaN, [setting]);

    public static string LabelOf(Value value) => value switch
    {
        Value.Number number => Numbers.Exact(number.Amount),
        Value.Choice choice => choice.Name,
        Value.Formula formula => formula.Text,
        Value.Uniform range => "uniform " + List(range.From, range.To),
        Value.LogUniform range => "log_uniform " + List(range.From, range.To),
        Value.Spaced range => "spaced " + List(range.From, range.To),
        Value.Normal normal => "normal " + List(normal.Mean, normal.StandardDeviation),
        Value.Distribution named => $"{named.Name} {List(named.Arguments)}",
        Value.Array array => array.Source,
        Value.List list => List(list.Amounts),
        _ => value.ToString(),
    };

    private static string List(params IEnumerable<double> amounts) => $"[{string.Join(", ", amounts.Select(Numbers.Exact))}]";
}
