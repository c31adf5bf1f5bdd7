using EcoSweep.Ecology.Language.Code;
using EcoSweep.Ecology.Language.Syntax;

namespace EcoSweep.Ecology.Models.Equations;

/// <summary>How the runs of a model file are computed, for the methods paragraph of a report.</summary>
internal static class MethodsText
{
    private const string ForLarge = " Where it was large and sparse, stabilised explicit steps of order four "
        + "(Abdulle 2002) were taken too, and Arnoldi's method found its leading eigenvalues.";

    public static string Of(CompiledModel model)
    {
        string?[] sentences =
        [
            model.Requirements.Count > 0 ? "Parameters and starts were drawn again until all requirements held." : null,
            OfSteps(model),
            model.Events.All is not [] && model.Progress == Progress.Rates
                ? "A step ended at each event, and the solver started afresh after it."
                : null,
            model.Events.Has(EventKind.AtRate) ? "Random events were timed by Anderson's modified next reaction method." : null,
            model.Stages is [] ? null : "Each stage was solved as a run of its own, from the end of an earlier one.",
            model.States.Count > 0 ? OfEnding(model) : null,
        ];
        return string.Join(' ', sentences.OfType<string>());
    }

    private static string OfSteps(CompiledModel model) => model.Progress switch
    {
        Progress.Rates => "The equations were integrated with two fifth-order methods: Dormand-Prince and, where the system was "
            + "stiff, the Rosenbrock method Rodas5P with Jacobians from symbolic differentiation."
            + (model.Inputs.SetNames is [] ? "" : ForLarge),
        Progress.Generations => "The equations were iterated from one generation to the next, in double precision.",
        Progress.WhiteNoise => "The stochastic differential equations were taken in Itô's sense, and integrated in steps of "
            + "time_step, with Euler-Maruyama's method for the noise and Heun's for the drift.",
        _ when model.States.Count > 0 => "The states changed at events alone.",
        _ => "The measures were computed from the parameters, without any dynamics.",
    };

    private static string OfEnding(CompiledModel model) => model switch
    {
        { IsNoisy: true } => "Each run went to its end time, unless nothing could change any more.",
        { IsForcedByTime: true } or { HasRepeatingEvents: true } =>
            "A run with an end time went to it, with a step ending at every switch in time. One without ended on a cycle once "
            + "Newton's method found an orbit of the map from one period to the next with no multiplier outside the unit circle.",
        { Progress: Progress.Generations } =>
            "A run ended once Newton's method found a fixed point or a periodic orbit beside the trajectory, with no multiplier "
            + "outside the unit circle and no rare population that could invade; "
            + "cycles are reported as averages over one period.",
        _ => "A run ended at an equilibrium once Newton's method found a linearly stable one beside the trajectory that no rare "
            + "population could invade, or on a cycle once shooting found a periodic orbit with no Floquet multiplier "
            + "outside the unit circle; cycles are reported as averages over one period.",
    };
}
