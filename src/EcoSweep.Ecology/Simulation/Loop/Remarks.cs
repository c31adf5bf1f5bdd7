namespace EcoSweep.Ecology.Simulation.Loop;

/// <summary>
/// The sentences that qualify a status. Only failures hold numbers, so that a table can be grouped by the rest.
/// </summary>
internal static class Remarks
{
    public const string NeutralCycle =
        "The cycle is neutral: it neither attracts nor repels its neighbours, so another start gives another cycle.";

    public const string NeutralEquilibrium =
        "The equilibrium is neutral: a disturbance would oscillate around it, and not die away.";

    public const string UncertainOrder =
        "Species were lost after many rounds of a slowly widening oscillation. Which of them went first may depend on rtol.";

    public const string UncertainOnset =
        "An oscillation set in while the community drifted. When it did, and so which species were lost, may depend on rtol.";

    public const string UnreachedTimes = "The steps were used up before the last of the recorded times. Raise max_steps.";

    public const string UndefinedEigenvalue =
        "The leading eigenvalue is unknown: a rate has no finite slope at the equilibrium.";

    public const string BelowThreshold =
        "A population persists below survival_threshold, and is not counted. Lower that if the model's units are small.";

    public const string ForcedOutOfSteps = "The steps were used up before end_time. Raise max_steps.";

    public const string LateEvents = "Events still happened in the later half of the run.";

    public const string EventsOutOfSteps =
        "The steps were used up before the last event. If the events go on for ever, set end_time; otherwise raise max_steps.";

    public const string TooLargeToJudge = "The model is too large to be tested for an equilibrium or a cycle.";

    public const string NoSlopesToJudge =
        "The model has no Jacobian, since a solve or a function of a matrix moves it. It is not tested for an equilibrium.";

    public const string MayBeStiff =
        "The model has no Jacobian for implicit steps, so its fastest process limits every step. Raise max_steps, or end sooner.";

    public const string ExactRepetition =
        "The whole numbers repeat exactly, though a small disturbance would grow if the values could take one.";

    public const string LostDensityWouldGrow = "A density reached 0, by its formula or by falling below 1e-300. "
        + "It would grow again from any value above 0.";

    public const string CameBack =
        "A density came back from below 1e-30 of its peak, where it was not followed. Its time of return is uncertain.";

    public const string Approaching =
        "Still oscillating, on its way to an equilibrium or a cycle. A later end_time or more steps will show which.";

    public const string NoPeriod = "Still oscillating, and no period was found. It may never repeat, or be slow to settle.";

    public const string NoPeriodBegun = "The run ended before one period could be compared with another.";

    public const string NotPeriodic =
        "The formulas that use t do not repeat after forcing_period. Correct that and give all its digits, or set end_time.";

    public const string RandomOutOfSteps =
        "The steps were used up before end_time. Each random event takes one, so raise max_steps.";

    public static string NoStep(double time) =>
        $"No step is short enough at time {Value.Spell(time)}: a density grows without bound, or a rate is not a finite number.";
}
