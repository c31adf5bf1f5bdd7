namespace EcoSweep.Contracts;

/// <summary>Computes one replicate. It throws on a fault; not converging is a result.</summary>
internal delegate RunResult ReplicateRunner(int replicate, CancellationToken cancellation);

/// <summary>Turns recipes into results on a worker.</summary>
internal interface IRunExecutor
{
    /// <summary>Equal on two nodes exactly when they compute the same results from the same recipes.</summary>
    string Compatibility { get; }

    ReplicateRunner Prepare(Recipe recipe);
}
