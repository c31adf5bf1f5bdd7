using EcoSweep.Campaigns.Designs;
using EcoSweep.Campaigns.Diagnostics;
using EcoSweep.Ecology;

namespace EcoSweep.Campaigns.Checking;

/// <summary>
/// Tells of each value that changes no run, and of each factor that changes none in some cells, where the results would
/// otherwise show a value that was not run.
/// </summary>
internal sealed class EffectNotes(Design design, string? speciesFile)
{
    private readonly Dictionary<Origin, Finding> _findings = [];
    private readonly HashSet<Place> _common = [.. design.Common.Select(setting => setting.Place)];
    private readonly HashSet<string> _valueFactors =
        [.. design.Factors.Where(factor => factor.ShowsValues).Select(factor => factor.Name)];

    /// <summary>The factors of which <see cref="Report"/> has told.</summary>
    public HashSet<string> NotedFactors { get; } = [];

    public void Add(CheckedCell cell)
    {
        foreach (var setting in cell.Settings)
        {
            var origin = OriginOf(setting);
            if (!_findings.TryGetValue(origin, out var finding))
            {
                finding = _findings[origin] = new Finding();
            }

            if (finding.HasEffect && (!origin.IsFactor || finding.Lack is not null))
            {
                continue;
            }

            var lack = LackOfEffect(setting, cell);
            finding.HasEffect |= lack is null;
            finding.Lack ??= lack;
        }
    }

    /// <summary>Only if the cells that were added stand for all can it be said that a value has no effect anywhere.</summary>
    public void Report(bool areCellsComplete, IEnumerable<Override> idleOverrides, Mistakes mistakes)
    {
        foreach (var factor in design.Factors.Where(factor => factor.ShowsValues))
        {
            if (_findings.GetValueOrDefault(new Origin(factor.Name, default, IsFactor: true)) is { Lack: { } lack } finding)
            {
                NotedFactors.Add(factor.Name);
                mistakes.Note(
                    lack.Cell.Row ?? lack.Setting.Place, OfFactor(factor.Name, lack, finding.HasEffect || !areCellsComplete));
            }
        }

        if (areCellsComplete)
        {
            ReportValues(idleOverrides, mistakes);
        }
    }

    private void ReportValues(IEnumerable<Override> idleOverrides, Mistakes mistakes)
    {
        // A constant's own value is meant to be replaced, and the default model has no place.
        var common = design.Common.Where(setting => setting.Place != default && !design.Constants.Contains(setting.Name));
        var named = design.Factors.Where(factor => !factor.ShowsValues).SelectMany(factor => factor.Settings);
        var overriding = design.Overrides.Except(idleOverrides).SelectMany(rule => rule.Settings);
        var notes = common.Concat(named).Concat(overriding)
            .Select(setting => (Setting: setting, Finding: _findings.GetValueOrDefault(OriginOf(setting))))
            .Where(found => found.Finding is not ({ HasEffect: true } or { Lack.IsHarmless: true }))
            .GroupBy(found => (found.Setting.Name, Reason: found.Finding?.Lack!.Reason), found => found.Setting);
        foreach (var alike in notes)
        {
            var reason = alike.Key.Reason ?? "each of its cells is excluded, or takes another value from a factor or an override";
            var lines = alike.Skip(1).Select(setting => setting.Place.Line).Distinct().Take(5).ToList();
            mistakes.Note(alike.First().Place, $"{alike.Key.Name} has no effect, since {reason}. Remove it here"
                + (lines.Count > 0 ? $", and on line {string.Join(", ", lines)}." : "."));
        }
    }

    private string OfFactor(string name, Lack lack, bool isPartly)
    {
        if (lack.Cell.Row is not null)
        {
            return $"{name} has no effect in this row, since {lack.Reason}. Leave it empty in such rows.";
        }

        var advice = design.ChosenFactors.Any(factor => factor.Name == name)
            ? " An [[exclude]] can leave those one level of it."
            : "";
        return isPartly
            ? $"{name} has no effect in some cells, such as {design.Describe(lack.Cell.Levels)}, since {lack.Reason}.{advice}"
            : $"{name} has no effect, since {lack.Reason}. Remove this factor.";
    }

    private Origin OriginOf(Setting setting) => _valueFactors.Contains(setting.Name) && !_common.Contains(setting.Place)
        ? new(setting.Name, default, IsFactor: true)
        : new(setting.Name, setting.Place, IsFactor: false);

    private Lack? LackOfEffect(Setting setting, CheckedCell cell)
    {
        var name = setting.Name;
        var model = cell.Scenario.Model;
        if (name == Setting.Model)
        {
            return null;
        }

        if (!cell.Scenario.Uses(name))
        {
            var isParameter = model.FindParameter(name) is not null && !design.Constants.Contains(name);
            return new(setting, cell, $"{model.Name} does not use it{(isParameter ? " with the other settings" : "")}");
        }

        if (cell.CoveringSet(name) is { } set)
        {
            return new(setting, cell, UsageCheck.Covering(model.FindParameter(name)!, set, speciesFile));
        }

        return cell.WhyIdle(name) is { } reason ? new(setting, cell, reason) { IsHarmless = setting.Value == (Value)0 } : null;
    }

    /// <summary>Where a value was written. All the levels of a factor of values are one.</summary>
    private readonly record struct Origin(string Name, Place Place, bool IsFactor);

    /// <summary>A cell in which a setting has no effect. It is harmless if it only switches off what is off already.</summary>
    private sealed record Lack(Setting Setting, CheckedCell Cell, string Reason)
    {
        public bool IsHarmless { get; init; }
    }

    private sealed class Finding
    {
        public bool HasEffect { get; set; }

        public Lack? Lack { get; set; }
    }
}
