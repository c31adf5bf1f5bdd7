namespace EcoSweep.Ecology.Simulation;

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

    public static string NoStep(double time) =>
        $"No step is short enough at time {Value.Spell(time)}: a density grows without bound, or a rate is not a finite number.";

    public static string Describe(this Motion motion) => motion switch
    {
        Motion.Drifting => "Still drifting.",
        Motion.Widening => "Still oscillating ever more widely.",
        Motion.Fading => "Still oscillating, though the swings are fading.",
        Motion.OscillatingOverDrift => "Still oscillating, and drifting slowly from round to round.",
        Motion.Irregular => "Still irregular: it oscillates without repeating itself, as in chaos.",
        Motion.Oscillating => "Still oscillating, with too few rounds to tell how it goes on.",
        _ => throw new ArgumentOutOfRangeException(nameof(motion)),
    };
}
