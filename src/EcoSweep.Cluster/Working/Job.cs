using EcoSweep.Cluster.Protocol;
using EcoSweep.Contracts;

namespace EcoSweep.Cluster.Working;

/// <summary>One run of a slice.</summary>
internal sealed record Job(Slice Slice, Recipe Recipe, int Index)
{
    public int Position => Slice.Position + Index;

    public int Replicate => Slice.Series.FirstReplicate + Index;

    public RunId Run => Slice.Series.Run(Replicate);
}
