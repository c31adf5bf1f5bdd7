using EcoSweep.Campaigns.Designs;
using EcoSweep.Campaigns.Diagnostics;
using EcoSweep.Campaigns.Toml;
using EcoSweep.Contracts;

namespace EcoSweep.Campaigns.Sections;

/// <summary>Reads what every cell starts from: the model, [parameters] and [constants].</summary>
internal static class CommonSettings
{
    public static List<Setting> Read(TomlTable document, SettingReader reader, Mistakes mistakes)
    {
        var (parameters, constants) = (document.Table("parameters", mistakes), document.Table("constants", mistakes));
        foreach (var (name, place, _) in constants?.Entries ?? [])
        {
            if (name == "" || char.IsDigit(name[0]) || !name.All(letter => char.IsLetterOrDigit(letter) || letter == '_'))
            {
                mistakes.Add(
                    place, $"A formula cannot name {Printable.Quoted(name)}. Use letters, digits and _, with a letter first.");
            }
            else if (parameters?[name] is { } twice)
            {
                mistakes.Add(place, $"{name} is also set under [parameters], on line {twice.Place.Line}. Keep one.");
            }
        }

        List<Setting> common = [.. reader.ReadAll(parameters), .. reader.ReadAll(constants)];
        foreach (var (name, _, node) in document.Entries.Where(entry => CampaignKeys.SettingsAtTop.Contains(entry.Key)))
        {
            if (parameters?[name] is { } twice)
            {
                mistakes.Add(twice.Place, $"{name} is already set on line {node.Place.Line}. Keep one.");
            }

            common.AddRange(reader.Read(name, node) is { } atTop ? [atTop] : []);
        }

        // The default has no place, which tells it from a model that the file names.
        return [.. common.Append(new Setting(Setting.Model, reader.Catalogue[0].Name)).DistinctBy(setting => setting.Name)];
    }
}
