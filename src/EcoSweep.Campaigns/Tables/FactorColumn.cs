using EcoSweep.Campaigns.Arrays;
using EcoSweep.Campaigns.Designs;
using EcoSweep.Campaigns.Diagnostics;
using EcoSweep.Campaigns.Sections;
using EcoSweep.Campaigns.Sheets;
using EcoSweep.Campaigns.Toml;
using EcoSweep.Contracts;
using EcoSweep.Ecology;

namespace EcoSweep.Campaigns.Tables;

/// <summary>Makes a factor of a column of the runs table, with a level for each distinct value.</summary>
internal sealed class FactorColumn(Sheet sheet, int column, SheetNumbers numbers, Mistakes mistakes)
{
    private const int ExactDigits = 15;

    private readonly string _name = sheet.Columns[column];

    private IEnumerable<SheetRow> DistinctRows => sheet.Rows.DistinctBy(row => row.Fields[column]);

    /// <summary>A column that sets the model, a constant or a parameter, as some models declare it.</summary>
    public (Factor Factor, int[] Levels) AsSetting(IReadOnlyList<Parameter> declared, SettingReader settings)
    {
        string[] choices = _name == Setting.Model
            ? [.. settings.Catalogue.Select(model => model.Name)]
            : [.. declared.SelectMany(parameter => parameter.Choices).Distinct()];
        Dictionary<string, Level?> levels = [];
        foreach (var row in DistinctRows)
        {
            var (text, place) = (row.Fields[column], sheet.PlaceOf(row));
            var value = SheetNumbers.IsMissing(text) ? null : ValueOf(text, place, declared, choices, settings);
            var setting = value is null ? null : settings.Accept(new Setting(_name, value, place));
            settings.HasDropped |= setting is null && !SheetNumbers.IsMissing(text) && settings.DecidesUse(_name);
            levels[text] = setting is null ? null : Level.Of(setting);
        }

        var kind = Factor.KindOf([.. levels.Values.OfType<Level>().Select(level => level.Settings[0].Value)]);
        return Arrange(levels, kind, showsValues: true);
    }

    /// <summary>
    /// A column that is only carried along. It is numeric only if no label loses by that, as 007 or 1.10 beside 1.1 would.
    /// </summary>
    public (Factor Factor, int[] Levels) AsLabel(bool isText)
    {
        List<string> texts = [.. DistinctRows.Select(row => row.Fields[column]).Where(text => text != "")];
        List<Value> values =
            [.. texts.Where(IsPlainNumber).Select(numbers.Read).OfType<double>().Distinct().Select(number => (Value)number)];
        var isNumeric = !isText && values.Count > 0 && values.Count == texts.Count;
        var isFlag = !isText && texts.Count > 0 && texts.All(text => bool.TryParse(text, out _));
        var levels = texts.ToDictionary(text => text, Level? (text) =>
            isNumeric ? new(null, numbers.Read(text)!.Value, []) : new(isFlag ? text.ToLowerInvariant() : text, double.NaN, []));
        if (!isFlag && texts.GroupBy(text => text, StringComparer.OrdinalIgnoreCase)
            .FirstOrDefault(same => same.Count() > 1) is { } alike)
        {
            mistakes.Note(
                sheet.File, $"{string.Join(" and ", alike.Select(Printable.Quoted))} count as different labels of {_name}.");
        }

        if (sheet.LinesOfNa.TryGetValue(column, out var line))
        {
            mistakes.Note(new Place(sheet.File, line), $"The label {_name} is empty here.{sheet.AdviceOnNa(column)}");
        }

        if (sheet.Rows.Any(row => row.Fields[column] == ""))
        {
            levels[""] = null;
        }

        return Arrange(
            levels, isNumeric ? Factor.KindOf(values) : isFlag ? FactorKind.Flag : FactorKind.Text, showsValues: false);

        static bool IsPlainNumber(string text) => text is not ['0', >= '0' and <= '9', ..]
            && (text.Length <= ExactDigits || !text.All(char.IsAsciiDigit));
    }

    private Value? ValueOf(string text, Place place, IReadOnlyList<Parameter> declared, string[] choices, SettingReader settings)
    {
        if (declared.Any(parameter => parameter.Sets.Count > 0) && FileNamedBy(text, place) is { } request)
        {
            return settings.ReadFile(_name, request);
        }

        if (declared.Any(parameter => parameter.Kind == ParameterKind.Flag) && AsFlag(text) is { } flag)
        {
            return flag;
        }

        var isLabel =
            text.Split(" [") is [var form, _, ..] && (ValueReader.Forms.Contains(form) || ValueReader.IsNamedForm(form));
        if (text[0] is '{' or '[' || isLabel)
        {
            return Spelled(text, place, settings);
        }

        if (choices.Length > 0)
        {
            // A word that is no choice is more likely a slip than a formula.
            var isFormula = declared.Any(parameter => parameter.FormulaVariables.Count > 0) && text.Any("+-*/^(".Contains);
            return Spelling.Match(text, choices) is { } choice ? choice : isFormula ? new Value.Formula(text) : text;
        }

        if (numbers.Read(text) is { } number)
        {
            return number;
        }

        var isFlag = declared.Any(parameter => parameter.Kind == ParameterKind.Flag);
        mistakes.Add(
            place, isFlag ? $"{_name} must be true or false, not {Printable.Quoted(text)}." : numbers.Explain(_name, text));
        return null;
    }

    /// <summary>The path in { file = "a.csv" }, or a path alone, as runs.csv labels it.</summary>
    private ArrayRequest? FileNamedBy(string text, Place place)
    {
        if (text[0] != '{')
        {
            var isPath = Path.GetExtension(text) is ['.', _, ..] extension && extension[1..].All(char.IsAsciiLetter);
            return isPath ? new(text, place) : null;
        }

        var ignored = new Mistakes();
        return TomlReader.Read("value = " + text, sheet.File, ignored)?["value"] is TomlTable table
            && ArrayRequest.IsIn(table, ValueReader.File)
            && ArrayRequest.Read(table, ValueReader.File, ignored) is { } request
                ? request with { Place = place, Columns = [.. request.Columns.Select(each => each with { Place = place })] }
                : null;
    }

    private static bool? AsFlag(string text) => text.ToUpperInvariant() switch
    {
        "TRUE" or "T" or "YES" or "1" => true,
        "FALSE" or "F" or "NO" or "0" => false,
        _ => null,
    };

    /// <summary>A value spelled as in a campaign file, or as runs.csv labels it: uniform [0.1, 0.2].</summary>
    private Value? Spelled(string text, Place place, SettingReader settings)
    {
        var toml = text[0] is '{' or '[' ? text : $"{{ {text.Insert(text.IndexOf('[', StringComparison.Ordinal), "= ")} }}";
        var ignored = new Mistakes();
        var value = TomlReader.Read("value = " + toml, sheet.File, ignored)?["value"] is { } node
            ? settings.ReadPlain(_name, node, ignored)
            : null;
        if (value is null)
        {
            mistakes.Add(place, $"{_name} is {Printable.Quoted(text)}. "
                + "Write a distribution or a list as in a campaign file: { uniform = [0.1, 0.2] }.");
        }

        return value;
    }

    /// <summary>Numbers ascend, other levels keep their order, and the empty one comes last.</summary>
    private (Factor, int[]) Arrange(Dictionary<string, Level?> byText, FactorKind kind, bool showsValues)
    {
        List<Level> levels = [.. byText.Values.OfType<Level>().DistinctBy(level => level.Label)
            .OrderBy(level => kind == FactorKind.Text ? 0 : level.Number)];
        if (byText.ContainsValue(null))
        {
            levels.Add(new Level("", double.NaN, []));
        }

        var byLabel = levels.Index().ToDictionary(level => level.Item.Label, level => level.Index);
        var indices = byText.ToDictionary(pair => pair.Key, pair => byLabel[pair.Value?.Label ?? ""]);
        return (new Factor(_name, kind, levels) { ShowsValues = showsValues },
            [.. sheet.Rows.Select(row => indices[row.Fields[column]])]);
    }
}
