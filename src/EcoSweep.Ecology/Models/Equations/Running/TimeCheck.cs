using EcoSweep.Ecology.Language.Code;
using EcoSweep.Ecology.Language.Syntax;
using EcoSweep.Ecology.Models.Equations.Inputs;
using EcoSweep.Ecology.Simulation.Recording;

namespace EcoSweep.Ecology.Models.Equations.Running;

/// <summary>Checks that a scenario's times suit its model, and that a run which cannot settle has an end.</summary>
internal sealed class TimeCheck(CompiledModel model, Scenario scenario)
{
    private const string EndTime = "end_time", AverageFrom = EquationRun.AverageFrom;

    private readonly string _name = scenario.Model.Name;
    private readonly double? _endTime = (scenario.Find(EndTime) as Value.Number)?.Amount;
    private readonly double? _averageFrom = (scenario.Find(AverageFrom) as Value.Number)?.Amount;
    private readonly double? _forcingPeriod = model.ValueOf(FurtherSettings.ForcingPeriod, scenario);

    public static string TooManySteps(double steps) => FormattableString.Invariant(
        $"The end time fixes {Value.Spell(steps)} steps in advance, and the limit is {ModelLimits.FixedSteps:N0}");

    /// <param name="usesEndTime">False if every stage has a length of its own.</param>
    /// <param name="isTooLarge">Whether the model has no Jacobian.</param>
    public Problem? Problem(bool usesEndTime, bool isTooLarge) =>
        FindBrokenGeneration()
            ?? (!usesEndTime ? null : _endTime is null ? FindMissingEnd(isTooLarge) : CheckEnd(_endTime.Value));

    private Problem? FindBrokenGeneration()
    {
        if (model.Progress != Progress.Generations)
        {
            return null;
        }

        (string Name, double? Time)[] times =
        [
            (EndTime, _endTime), (AverageFrom, _averageFrom), (FurtherSettings.ForcingPeriod.Name, _forcingPeriod),
            .. RecordTimes.In(scenario).Select(time => (RecordTimes.Name, (double?)time)),
        ];
        return Array.Find(times, each => each.Time % 1 > 0) is { Time: { } broken } found
            ? new(found.Name, $"{_name} counts generations, so {found.Name} takes whole numbers, and not {Value.Spell(broken)}.")
            : null;
    }

    private Problem? CheckEnd(double endTime)
    {
        var (steps, advice) = model.Progress switch
        {
            Progress.Generations =>
                (endTime, model.IsNoisy ? "End sooner." : "End sooner, or leave end_time out to run until it settles."),
            Progress.WhiteNoise => (
                Math.Ceiling(endTime / model.ValueOf(FurtherSettings.TimeStep, scenario)!.Value),
                "End sooner, or lengthen time_step."),
            _ => (0, ""),
        };
        return steps > ModelLimits.FixedSteps ? new(EndTime, $"{TooManySteps(steps)}. {advice}")
            : _averageFrom >= endTime ? new(AverageFrom, $"{AverageFrom} must be before end_time.")
            : null;
    }

    private Problem? FindMissingEnd(bool isTooLarge)
    {
        var seeksEnding = model.SeeksEnding(scenario);
        var mayRepeat = seeksEnding && model is { IsNoisy: false, IsForcedByTime: true } && _forcingPeriod is null;
        var reason = model switch
        {
            _ when !seeksEnding => "With settle = false, a run goes on to its end time",
            { IsNoisy: true } => $"{_name} draws as it goes, so it never settles",
            { UsesTime: true, Progress: Progress.Generations } when mayRepeat =>
                $"A next value of {_name} uses t, so it never settles",
            { UsesTime: true } when mayRepeat => $"The rates of {_name} use t, so it never settles",
            { Events.UseTime: true } when mayRepeat => $"An event of {_name} uses t, so it never settles",
            _ when mayRepeat => $"A statistic of {_name} uses t, so the run goes on to its end",
            { HasSlopes: false } => $"{_name} moves by a solve or a function of a matrix that uses a state. "
                + "That has no derivative, so it cannot be tested for an equilibrium",
            _ when isTooLarge => $"With these sets, {_name} may be too large to be tested for an equilibrium",
            _ when _averageFrom is not null => $"{AverageFrom} averages up to the end",
            _ => null,
        };
        var withStages = model.Stages.Any(stage => stage.Source.Origin is null) ? ", or give each stage a length with for" : "";
        var withPeriod =
            mayRepeat && model.Has(FurtherSettings.ForcingPeriod) ? " If all that uses t repeats, forcing_period will do." : "";
        return reason is null ? null : new(EndTime, $"{reason}. Set end_time{withStages}.{withPeriod}");
    }
}
