namespace EcoSweep.Contracts;

internal static class Release
{
    public const string First = "0.1.0";

    /// <summary>The version of this ecosweep, such as 0.2.0.</summary>
    public static string Version { get; } = typeof(Release).Assembly.GetName().Version!.ToString(3);
}
