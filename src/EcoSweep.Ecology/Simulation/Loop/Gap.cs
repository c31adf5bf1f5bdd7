using EcoSweep.Ecology.Simulation.Populations;

namespace EcoSweep.Ecology.Simulation.Loop;

/// <summary>
/// Time that a run did not step through: rounds that it skipped, or all that followed once it had found its cycle.
/// </summary>
/// <param name="From">Where the run left off.</param>
/// <param name="Until">The time at which it went on, or its end time.</param>
/// <param name="LongestStep">What its growing modes allowed.</param>
internal sealed record Gap(Snapshot From, double Until, double LongestStep)
{
    /// <summary>The run's ending, if this is the gap after its cycle.</summary>
    public Ending? Cycle { get; init; }
}
