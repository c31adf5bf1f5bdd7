using EcoSweep.Campaigns.Designs;
using EcoSweep.Campaigns.Diagnostics;
using EcoSweep.Ecology;

namespace EcoSweep.Campaigns.Checking;

/// <summary>A cell of the design as the checks see it.</summary>
/// <param name="Levels">For each factor, the index of its level.</param>
/// <param name="Settings">Those in force.</param>
/// <param name="Scenario">What they make.</param>
/// <param name="Row">Its row, if it comes from a table.</param>
internal sealed record CheckedCell(int[] Levels, List<Setting> Settings, Scenario Scenario, Place? Row)
{
    /// <summary>Whether it has no mistake, without which its model cannot be asked what it would do.</summary>
    public bool IsSound { get; init; }

    public Setting? Find(string name) => Settings.Find(setting => setting.Name == name);

    public string? WhyIdle(string name) => IsSound ? Scenario.Model.WhyIdle(Scenario, name) : null;

    /// <summary>The set whose table gives a parameter for every member; or null.</summary>
    public string? CoveringSet(string name) =>
        ScenarioMaker.CoveringSet(Scenario.Model.FindParameter(name), Scenario.Species, Settings);

    /// <summary>Whether a parameter takes a random value here, where no table gives one.</summary>
    public bool IsDrawn(string name) => Scenario.Model.IsDrawn(Scenario, name);
}
