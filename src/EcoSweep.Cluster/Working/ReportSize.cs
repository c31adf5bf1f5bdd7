using EcoSweep.Cluster.Protocol;

namespace EcoSweep.Cluster.Working;

/// <summary>How many results go into one report.</summary>
internal static class ReportSize
{
    private const int MostBytes = 1 << 20;

    /// <summary>For less than this, the round trip of an offer would cost more than sending a result twice.</summary>
    private const int MostUnofferedBytes = 64 << 10;

    /// <summary>Takes as many as fit, and one at least.</summary>
    public static List<RunReport> Take(Queue<RunReport> results)
    {
        List<RunReport> runs = [];
        for (var bytes = 0L; bytes < MostBytes && results.TryDequeue(out var run); bytes += Of(run))
        {
            runs.Add(run);
        }

        return runs;
    }

    public static bool NeedsOffer(List<RunReport> runs) => runs.Sum(Of) > MostUnofferedBytes;

    private static long Of(RunReport run) => run.Result.Payload.Length + run.Result.Message.Length;
}
