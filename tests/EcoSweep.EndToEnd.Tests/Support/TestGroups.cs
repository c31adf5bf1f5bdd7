using Xunit.Sdk;
using Xunit.v3;

// Most of these tests wait for processes, and many of those wait for timeouts or for a slow link.
[assembly: CollectionBehavior(MaxParallelThreads = 5)]
[assembly: TestCollectionOrderer(typeof(EcoSweep.EndToEnd.Tests.WaitersFirst))]

namespace EcoSweep.EndToEnd.Tests;

/// <summary>The tests that <c>dotnet test</c> leaves out. <c>--filter Group=Slow</c> runs a group.</summary>
internal static class TestGroups
{
    public const string Group = "Group";

    /// <summary>They start many processes, or wait for timeouts. .ci/run runs them.</summary>
    public const string Slow = "Slow";

    /// <summary>They need the archives, emulators, Slurm or a build of an earlier release. .ci/release runs them.</summary>
    public const string Release = "Release";
}

/// <summary>Starts with the fault tests, so that the others use the processor while those wait.</summary>
public sealed class WaitersFirst : ITestCollectionOrderer
{
    public IReadOnlyCollection<TTestCollection> OrderTestCollections<TTestCollection>(
        IReadOnlyCollection<TTestCollection> testCollections)
        where TTestCollection : ITestCollection =>
        [.. testCollections.OrderBy(tests => !tests.TestCollectionDisplayName.Contains(".Faults.", StringComparison.Ordinal))];
}
