using EcoSweep.Campaigns.Designs;
using EcoSweep.Campaigns.Diagnostics;
using EcoSweep.Campaigns.Toml;
using EcoSweep.Contracts;
using EcoSweep.Ecology;

namespace EcoSweep.Campaigns.Sections;

/// <summary>Reads <c>name = value</c> wherever it stands. A setting that is wrong is reported and left out.</summary>
internal sealed class SettingReader(IReadOnlyList<Model> catalogue, IReadOnlyList<string> constants, Mistakes mistakes)
{
    public IReadOnlyList<Model> Catalogue => catalogue;

    public IReadOnlyList<string> Constants => constants;

    /// <summary>Whether a value was left out, so that what the remaining settings use says little.</summary>
    public bool HasDropped { get; set; }

    /// <summary>Everything that can be set, in any model.</summary>
    public IReadOnlyList<string> Names => field ??= NamesIn(catalogue);

    public IReadOnlyList<string> NamesIn(IEnumerable<Model> models) =>
        [Setting.Model, .. constants,
            .. models.SelectMany(model => model.Parameters).Select(parameter => parameter.Name).Distinct()];

    /// <summary>The models that these settings name.</summary>
    public List<Model> ModelsIn(IEnumerable<Setting> settings)
    {
        var named = settings.Where(setting => setting.Name == Setting.Model).Select(setting => Level.LabelOf(setting.Value))
            .ToHashSet();
        return [.. catalogue.Where(model => named.Contains(model.Name))];
    }

    public bool IsKnown(string name) =>
        name == Setting.Model || constants.Contains(name) || catalogue.Any(model => model.FindParameter(name) is not null);

    public List<Setting> ReadAll(TomlTable? table) =>
        [.. (table?.Entries ?? []).Where(CheckName).Select(entry => Read(entry.Key, entry.Value)).OfType<Setting>()];

    public bool CheckName(TomlEntry entry)
    {
        if (IsKnown(entry.Key))
        {
            return true;
        }

        HasDropped |= Spelling.Nearest(entry.Key, Names) is { } near && DecidesUse(near);
        mistakes.Add(entry.Place, CampaignKeys.AboveSections.Contains(entry.Key)
            ? $"{entry.Key} belongs at the top of the file, above the first [section]."
            : $"Unknown parameter {Printable.Quoted(entry.Key)}. " + (Spelling.Nearest(entry.Key, Names) is { } meant
                ? $"Did you mean '{meant}'?"
                : "`ecosweep models NAME` lists a model's parameters; a name for formulas is declared under [constants]."));
        return false;
    }

    public Setting? Read(string name, TomlNode node)
    {
        if (ValueReader.Read(node, mistakes) is not { } value)
        {
            HasDropped |= DecidesUse(name);
            return null;
        }

        var formula = (node as TomlTable)?[ValueReader.Formula] as TomlText;
        return Accept(new Setting(name, value, node.Place) { PlaceInFormula = formula is null ? null : formula.PlaceOf });
    }

    /// <summary>Checks what no model will: the name of the model, and the value of a constant.</summary>
    public Setting? Accept(Setting setting)
    {
        if (setting.Name == Setting.Model)
        {
            var given = Level.LabelOf(setting.Value);
            if (setting.Value is not Value.Choice || catalogue.All(model => model.Name != given))
            {
                mistakes.Unknown(setting.Place, "model", given, [.. catalogue.Select(model => model.Name)]);
                HasDropped = true;

                // It stays, so that its cells are not checked as if they had the default model.
                return setting with { Value = given };
            }
        }
        else if (constants.Contains(setting.Name) && !(setting.Value is Value.Number number && double.IsFinite(number.Amount)))
        {
            mistakes.Add(setting.Place, $"The constant {setting.Name} must be one finite number, not {setting.Value}.");
            return setting with { Value = 1 };
        }

        return setting;
    }

    /// <summary>Whether other parameters take effect according to this one.</summary>
    public bool DecidesUse(string name) =>
        name == Setting.Model
            || catalogue.Any(model => model.FindParameter(name)?.Kind is ParameterKind.Choice or ParameterKind.Flag);
}
