using EcoSweep.Campaigns.Arrays;
using EcoSweep.Campaigns.Designs;
using EcoSweep.Campaigns.Diagnostics;
using EcoSweep.Campaigns.Input;
using EcoSweep.Campaigns.Toml;
using EcoSweep.Contracts;
using EcoSweep.Ecology;
using EcoSweep.Ecology.Simulation.Recording;

namespace EcoSweep.Campaigns.Sections;

/// <summary>Reads <c>name = value</c> wherever it stands. A setting that is wrong is reported and left out.</summary>
internal sealed class SettingReader(
    IReadOnlyList<Model> catalogue, IReadOnlyList<string> constants, CampaignFolder folder, Mistakes mistakes)
{
    /// <summary>A file that many levels or rows name is read once.</summary>
    private readonly Dictionary<(string Name, string Request), Value.Array?> _arrays = [];

    public CampaignFolder Folder => folder;

    /// <summary>For each file of numbers, a sentence that says how it was read.</summary>
    public List<string> Readings { get; } = [];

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
            ? CampaignKeys.BelongsAtTop(entry.Key)
            : $"Unknown parameter {Printable.Quoted(entry.Key)}. " + (Spelling.Nearest(entry.Key, Names) is { } meant
                ? $"Did you mean '{meant}'?"
                : "`ecosweep models NAME` lists a model's parameters; a name for formulas is declared under [constants]."));
        return false;
    }

    public Setting? Read(string name, TomlNode node)
    {
        if (ReadValue(name, node) is not { } value)
        {
            HasDropped |= DecidesUse(name);
            return null;
        }

        var formula = (node as TomlTable)?[ValueReader.Formula] as TomlText;
        return Accept(new Setting(name, value, node.Place) { PlaceInFormula = formula is null ? null : formula.PlaceOf });
    }

    /// <summary>The array in a file, or null after a mistake.</summary>
    public Value.Array? ReadFile(string name, ArrayRequest request)
    {
        if (catalogue.FirstOrDefault(model => model.FindParameter(name) is { Sets.Count: > 0 }) is not { } model)
        {
            mistakes.Add(request.Place, "Only a model file's parameters and starts with indices can come from a file, "
                + $"and {name} is none. A table of species goes under [tables].");
            return null;
        }

        if (!_arrays.TryGetValue((name, request.Key), out var array))
        {
            var reading = folder.Read(name, request.Written, Limits.TableBytes, request.Place) is { } file
                ? new ArrayFile(file.Bytes, new(file.Path, request, model.FindParameter(name)!, model, mistakes)).Read()
                : null;
            _arrays[(name, request.Key)] = array = reading is null ? null : reading.Array with { Source = request.Written };
            Readings.AddRange(reading is null ? [] : [reading.Description]);
        }

        HasDropped |= array is null;
        return array;
    }

    /// <summary>A value that is no file, as a campaign file or a cell of a table spells it.</summary>
    public Value? ReadPlain(string name, TomlNode node, Mistakes found)
    {
        switch (node)
        {
            case TomlTable table when name == RecordTimes.Name:
                var range = RangeReader.Read(name, table, RecordTimes.MostValues, found);
                return range is null ? null : new Value.List([.. range.Select(level => level.Number)]);
            case TomlList list when list.Items.All(item => item is TomlText) && TakesNames(name):
                var names = list.Items.Cast<TomlText>().Select(item => item.Text);
                return new Value.NameList([.. names.Distinct().Order(StringComparer.Ordinal)]);
            default:
                return ValueReader.Read(node, found);
        }
    }

    private Value? ReadValue(string name, TomlNode node) =>
        !ArrayRequest.IsIn(node, ValueReader.File) ? ReadPlain(name, node, mistakes)
        : ArrayRequest.Read((TomlTable)node, ValueReader.File, mistakes) is { } request ? ReadFile(name, request)
        : null;

    private bool TakesNames(string name) => catalogue.Any(model => model.FindParameter(name) is { Kind: ParameterKind.Names });

    /// <summary>Checks what no model will: the name of the model, and the value of a constant.</summary>
    public Setting? Accept(Setting setting)
    {
        if (setting.Name == Setting.Model)
        {
            var given = Level.LabelOf(setting.Value);
            if (setting.Value is not Value.Choice || catalogue.All(model => model.Name != given))
            {
                mistakes.Unknown(
                    setting.Place, "model", given, [.. catalogue.Select(model => model.Name)], ModelFile.AdviceOn(given));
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
