namespace EcoSweep.Numerics.Stepping;

internal static class Waiting
{
    /// <summary>The result of work that had no companions to wait for.</summary>
    public static T Completed<T>(this ValueTask<T> work) =>
        work.IsCompleted ? work.GetAwaiter().GetResult() : throw new InvalidOperationException("A run without companions waits.");
}
