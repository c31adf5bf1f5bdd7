namespace EcoSweep.EndToEnd.Tests;

/// <summary>The tests that <c>dotnet test</c> leaves out. <c>--filter Group=Slow</c> runs a group, and CI runs both.</summary>
internal static class TestGroups
{
    public const string Group = "Group";

    /// <summary>They start many processes, or wait for real timeouts.</summary>
    public const string Slow = "Slow";

    /// <summary>They need the release archives and emulators.</summary>
    public const string Release = "Release";
}
