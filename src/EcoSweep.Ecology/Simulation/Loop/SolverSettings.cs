namespace EcoSweep.Ecology.Simulation.Loop;

/// <summary>The parameters that every model with dynamics shares.</summary>
internal sealed record SolverSettings(double Tolerance, long MaxSteps, double EndTime, double Floor, double SurvivalThreshold)
{
    public const string RecordTimesName = "record_times";

    public const double LatestEndTime = 1e20;

    /// <summary>
    /// Whether the end time is the length of a treatment, so that a run which reaches it has not failed to settle.
    /// </summary>
    public bool IsEndTimeMeant { get; init; }

    /// <summary>Whether the run looks for an equilibrium or a cycle to end on.</summary>
    public bool SeeksEnding { get; init; } = true;

    /// <summary>How near an equilibrium must be for a run to end on it, in the units of which the tolerance is a share.</summary>
    public double Radius => Math.Clamp(10 * Tolerance, 1e-8, 1e-3);

    public static IEnumerable<Parameter> Parameters(double endTime, double floor, double survivalThreshold) =>
    [
        new("floor", ParameterKind.Number, floor, "A species that falls below this density leaves for good; 0 keeps all")
        {
            Range = new(0, 1e100), Label = "Extinction floor",
        },
        new("survival_threshold", ParameterKind.Number, survivalThreshold, "Species above this density at the end are survivors")
        {
            Range = new(1e-300, 1e100), Label = "Survival threshold",
        },
        new("end_time", ParameterKind.Number, endTime, "The run stops here, unless it settles first")
        {
            Range = new(0, LatestEndTime), Label = "End time",
        },
        new("rtol", ParameterKind.Number, 1e-5, "Relative error allowed in each integration step")
        {
            Range = new(1e-13, 1e-2), Label = "Relative tolerance",
        },
        new("max_steps", ParameterKind.Count, 200_000, "The run stops after this many integration steps")
        {
            Range = new(1, 1e9), Label = "Step limit",
        },
        new(RecordTimesName, ParameterKind.Times, null, "Also keep the state at these times, for states.csv")
        {
            Range = new(0, 1e20), Label = "Recorded times", YieldsItsName = true,
        },
    ];

    public static SolverSettings From(Scenario scenario) => new(
        scenario.Number("rtol"),
        (long)scenario.Number("max_steps"),
        scenario.Model.EndTime(scenario),
        scenario.Number("floor"),
        scenario.Number("survival_threshold"));
}
