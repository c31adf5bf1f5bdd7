using System.Runtime.CompilerServices;
using EcoSweep.Numerics.Vectors;

namespace EcoSweep.Numerics.Stepping;

/// <summary>Computes a system's integrands at eight moments of a step at once, if a lane has taken that step.</summary>
internal sealed class LaneSampler
{
    private readonly LaneRow _row;
    private readonly Block _states, _times, _rates;

    public LaneSampler(Workspace workspace, ILaneSource source)
    {
        _row = new(workspace, source);
        _states = workspace.Block(_row.System.Entries * Group);
        _rates = workspace.Block(_row.System.Entries * Group);
        _times = workspace.Block(Group);
    }

    /// <param name="step">It is the last of its lane.</param>
    /// <param name="fractions">Eight of them.</param>
    /// <param name="values">Gets a row of eight for each integrand.</param>
    /// <returns>False unless all are finite.</returns>
    [MethodImpl(Hot)]
    public bool TrySample(Step step, Block fractions, Block values)
    {
        _row.LoadFor(step.LaneVisit!);
        step.WholeInLane!.Interpolate(fractions, _states);
        for (var at = 0; at < Group; at += Width)
        {
            var inside = AtMost(All(step.StartTime) + (fractions.At(at) * step.Length), All(step.EndTime));
            _times.At(at) = Where(Less(fractions.At(at), Vec.One), inside, All(step.EndTime));
        }

        _row.System.Rates(_states, _times, _rates, values);
        return values.IsFinite(_row.System.Integrands * Group);
    }
}
