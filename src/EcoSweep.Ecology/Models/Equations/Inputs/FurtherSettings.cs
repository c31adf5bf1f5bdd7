using EcoSweep.Ecology.Language.Code;
using EcoSweep.Ecology.Simulation.Loop;

namespace EcoSweep.Ecology.Models.Equations.Inputs;

/// <summary>The settings that only some model files have. A name of the model's own wins over each.</summary>
internal static class FurtherSettings
{
    public static Parameter TimeStep { get; } =
        new("time_step", ParameterKind.Number, 0.01, "The length of a step under white noise")
        {
            Range = new(1e-100, SolverSettings.LatestEndTime),
            Label = "Time step",
            YieldsItsName = true,
        };

    public static Parameter MaxTries { get; } =
        new("max_tries", ParameterKind.Count, 100_000, "The run fails if so many draws do not meet its requirements")
        {
            Range = new(1, 1e9),
            Label = "Limit of tries",
            YieldsItsName = true,
        };

    public static Parameter OnlyTry { get; } =
        new("only_try", ParameterKind.Count, null, "Make only this try, as a run does that goes on from an earlier one")
        {
            Range = new(1, 1e9),
            Label = "Try",
            YieldsItsName = true,
        };

    public static Parameter ForcingPeriod { get; } =
        new("forcing_period", ParameterKind.Number, null, "All that uses t repeats after this time, so a run can end on a cycle")
        {
            Range = new(1e-100, 1e15),
            Label = "Period of the forcing",
            YieldsItsName = true,
        };

    public static Parameter Settle { get; } =
        new("settle", ParameterKind.Flag, true, "Look for an equilibrium or a cycle to end on; false goes to end_time")
        {
            Label = "Settle",
            YieldsItsName = true,
        };

    /// <summary>Each, with the models that it suits.</summary>
    private static readonly (Parameter Setting, Func<CompiledModel, bool> Suits)[] All =
    [
        (TimeStep, model => model.Progress == Progress.WhiteNoise),
        (MaxTries, model => model.Requirements.Count > 0),
        (OnlyTry, model => model.Requirements.Count > 0 || model.States.Count > 0),
        (ForcingPeriod, model => !model.IsNoisy && (model.IsForcedByTime || model.HasRepeatingEvents)),
        (Settle, model => model.States.Count > 0),
    ];

    public static IEnumerable<Parameter> Of(CompiledModel model) => All.Select(each => each.Setting).Where(model.Has);

    public static bool Has(this CompiledModel model, Parameter setting)
    {
        foreach (var (each, suits) in All)
        {
            if (ReferenceEquals(each, setting))
            {
                return suits(model) && model.Model.Names.Find(setting.Name) is null;
            }
        }

        return false;
    }

    public static bool SeeksEnding(this CompiledModel model, Scenario scenario) =>
        scenario.Find(Settle.Name) != (Value)false || !model.Has(Settle);

    /// <summary>As the scenario gives it, or else its default.</summary>
    public static double? ValueOf(this CompiledModel model, Parameter setting, Scenario scenario) =>
        ((model.Has(setting) ? scenario.Find(setting.Name) : setting.Default) as Value.Number)?.Amount;
}
