using EcoSweep.Ecology;

namespace EcoSweep.Campaigns.Designs;

/// <summary>A canonical scenario with its settings. Most cells of a large design differ from it in a few numbers alone.</summary>
internal sealed class ScenarioTemplate(List<Setting> settings, int community, Scenario scenario, IReadOnlyList<string> constants)
{
    /// <returns>The canonical scenario of other settings; null unless they differ only in free numbers.</returns>
    public Scenario? Adapt(List<Setting> others, int otherCommunity)
    {
        if (others.Count != settings.Count || otherCommunity != community)
        {
            return null;
        }

        var (model, adapted) = (scenario.Model, scenario);
        for (var at = 0; at < others.Count; at++)
        {
            var (name, value, _) = others[at];
            if (name == settings[at].Name && ReferenceEquals(value, settings[at].Value))
            {
                continue;
            }

            if (name != settings[at].Name || value is not Value.Number number
                || !model.IsFreeNumber(name) || constants.Contains(name))
            {
                return null;
            }

            adapted = model.IsDefault(scenario, name, value)
                ? adapted with { Values = adapted.Values.Remove(name) }
                : adapted.WithNumber(name, number.Amount);
        }

        return adapted;
    }
}
