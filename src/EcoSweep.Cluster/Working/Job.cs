using EcoSweep.Cluster.Protocol;
using EcoSweep.Contracts;

namespace EcoSweep.Cluster.Working;

/// <summary>One run of a slice.</summary>
internal sealed class Job(Slice slice, Recipe recipe, int index)
{
    public ulong Key => slice.Series.Key;

    public Recipe Recipe => recipe;

    /// <summary>Whether it must have its worker to itself, since it or a companion has hung.</summary>
    public bool IsAlone { get; set; }

    public int Position => slice.Position + index;

    public int Replicate => slice.Series.FirstReplicate + index;

    public RunId Run => slice.Series.Run(Replicate);
}
