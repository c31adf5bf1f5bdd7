namespace EcoSweep.Ecology;

/// <summary>How one stage of a run ended. A stage with indices has one for each member.</summary>
public sealed record StageOutcome
{
    internal StageOutcome(string name, string member, RunStatus status, double time, int richness, string message) =>
        (Name, Member, Status, Time, Richness, Message) = (name, member, status, time, richness, message);

    /// <summary>Its name in the model.</summary>
    public string Name { get; }

    /// <summary>The name of its member, with commas between those of several indices; otherwise empty.</summary>
    public string Member { get; }

    /// <summary>How it ended.</summary>
    public RunStatus Status { get; }

    /// <summary>When it ended, by its own clock.</summary>
    public double Time { get; }

    /// <summary>The number of survivors at its end.</summary>
    public int Richness { get; }

    /// <summary>Why it failed, what was still moving, or a caution; otherwise empty.</summary>
    public string Message { get; }

    /// <summary>Whether the run's measures and survivors are those of its end.</summary>
    internal bool EndsMainLine { get; init; }

    /// <summary>As in "without[fox]".</summary>
    internal string Label => Member == "" ? Name : $"{Name}[{Member}]";
}

/// <summary>A stage that a model's <see cref="Outcome.Stages"/> may hold.</summary>
/// <param name="Name">Its name in the model.</param>
/// <param name="Sets">Those of its indices.</param>
/// <param name="IsInTurn">Whether each member follows the last.</param>
/// <param name="Treatments">The states without a rate or an index that it sets.</param>
internal sealed record StageDescription(string Name, IReadOnlyList<string> Sets, bool IsInTurn, IReadOnlyList<string> Treatments);
