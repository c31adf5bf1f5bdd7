using EcoSweep.Numerics.Stepping;

namespace EcoSweep.Contracts;

/// <summary>
/// Computes one replicate. It throws on a fault; not converging is a result. It waits for nothing but a lane among its
/// companions.
/// </summary>
internal delegate ValueTask<RunResult> ReplicateRunner(int replicate, LanePool? companions, CancellationToken cancellation);

internal static class ReplicateRunners
{
    /// <summary>Without companions.</summary>
    public static RunResult Compute(this ReplicateRunner runner, int replicate) =>
        runner(replicate, companions: null, CancellationToken.None).Completed();
}

/// <summary>Turns recipes into results on a worker.</summary>
internal interface IRunExecutor
{
    /// <summary>Equal on two nodes exactly when they compute the same results from the same recipes.</summary>
    string Compatibility { get; }

    ReplicateRunner Prepare(Recipe recipe);
}
