using EcoSweep.Ecology;

namespace EcoSweep.Campaigns.Columns;

/// <summary>What a result holds beside its measures and survivors, as <see cref="Outcome"/> describes it.</summary>
internal sealed record RunCourse(StageOutcome[] Stages, StateValues[] States, StateValues[] Courses, StateValues[] Peaks)
{
    public static RunCourse None { get; } = new([], [], [], []);
}
