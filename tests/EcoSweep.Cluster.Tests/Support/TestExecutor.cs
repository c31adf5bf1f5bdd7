using System.Collections.Concurrent;
using EcoSweep.Contracts;

namespace EcoSweep.Cluster.Tests;

/// <summary>Its result is the recipe and the replicate, so a test can tell that both arrived whole.</summary>
internal sealed class TestExecutor(Action<Attempt> before = null) : IRunExecutor
{
    public static StatusCode Success => new(0);

    public string Compatibility { get; init; } = "test 1";

    public StatusCode Status { get; init; }

    public ConcurrentDictionary<RunId, int> Attempts { get; } = [];

    public static byte[] Payload(Recipe recipe, int replicate) =>
        [.. recipe.Body, .. recipe.Attachments.SelectMany(attachment => attachment.Bytes), .. BitConverter.GetBytes(replicate)];

    public ReplicateRunner Prepare(Recipe recipe) => (replicate, _, cancellation) =>
    {
        var run = new WorkSeries(BitConverter.ToUInt64(recipe.Body), replicate, 1).Run(replicate);
        var number = Attempts.AddOrUpdate(run, 1, (id, count) => count + 1);
        before?.Invoke(new Attempt(replicate, number, cancellation));
        return new(new RunResult(Status, replicate, "", Payload(recipe, replicate)));
    };
}

internal sealed record Attempt(int Replicate, int Number, CancellationToken Cancellation);
