using System.Globalization;
using EcoSweep.Campaigns.Columns;
using EcoSweep.Campaigns.Designs;
using EcoSweep.Ecology;
using EcoSweep.Ecology.Language.Syntax;
using EcoSweep.Ecology.Simulation.Recording;

namespace EcoSweep.Campaigns.Presentation;

/// <summary>The recorded times, the sets and the stages of a campaign, as factors of a figure of states.</summary>
internal static class StateFactors
{
    public const string Time = FigureRequest.StatesPrefix + ColumnNames.Time;

    /// <summary>Those of any cell, in ascending order.</summary>
    public static double[] RecordedTimes(Design design) =>
    [
        .. design.AllSettings.Where(setting => setting.Name == RecordTimes.Name)
            .SelectMany(setting => RecordTimes.In(setting.Value)).Distinct().Order(),
    ];

    public static IEnumerable<Factor> Of(Campaign campaign)
    {
        if (!campaign.Drawable.Any())
        {
            return [];
        }

        var times = RecordedTimes(campaign.Design).Select(time => new Level(label: null, time, settings: []));
        var sets = new StateColumns(campaign.Drawable).Names.Select(column => OfSet(column, campaign));
        var stages = campaign.Stages;
        var members = stages.All.Where(stage => stage.Sets.Count == 1).SelectMany(stage => Members(stage.Sets[0], campaign));
        Factor[] ofStages =
        [
            OfLevels(stages.Stage, stages.All.Select(stage => stage.Name)),
            OfLevels(stages.Member, members),
        ];
        return [new(Time, FactorKind.Number, [.. times]), .. sets, .. ofStages.Take(stages.Names.Count)];
    }

    /// <summary>A member's name as a number, or NaN.</summary>
    public static double NumberOf(string member) =>
        int.TryParse(member, NumberStyles.None, CultureInfo.InvariantCulture, out var number) && member[0] != '0'
            ? number
            : double.NaN;

    private static Factor OfSet(string column, Campaign campaign)
    {
        var set = campaign.Drawable.SelectMany(variable => variable.Sets.Zip(StateColumns.NamesFor(variable.Sets)))
            .First(axis => axis.Second == column).First;
        return OfLevels(column, Members(set, campaign));
    }

    private static Factor OfLevels(string column, IEnumerable<string> names)
    {
        List<Level> levels = [.. names.Distinct().Select(member => new Level(member, NumberOf(member), settings: []))];
        var areNumbers = levels.Count > 0 && levels.TrueForAll(level => double.IsFinite(level.Number));
        return new(FigureRequest.StatesPrefix + column, areNumbers ? FactorKind.Count : FactorKind.Text, levels);
    }

    /// <summary>None where only the model or a file knows them.</summary>
    private static IEnumerable<string> Members(string set, Campaign campaign)
    {
        var design = campaign.Design;
        if (set == ColumnNames.Species && design.Communities.Count > 0)
        {
            return design.Communities.SelectMany(community => community.Names);
        }

        List<Value> given = [.. design.AllSettings.Where(setting => setting.Name == set).Select(setting => setting.Value)];
        var defaults = campaign.Models.SelectMany(model => model.Defaults).Where(each => each.Name == set)
            .Select(each => each.Value);
        return (given.Count > 0 ? given : defaults).SelectMany(value => value switch
        {
            Value.Members members => members.Table.Names,
            Value.Number { Amount: >= 1 and <= ModelLimits.Members } size =>
                Enumerable.Range(1, (int)size.Amount).Select(member => member.ToString(CultureInfo.InvariantCulture)),
            _ => [],
        });
    }
}
