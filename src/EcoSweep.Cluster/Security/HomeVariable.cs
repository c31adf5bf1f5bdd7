namespace EcoSweep.Cluster.Security;

/// <summary>
/// On Linux, every TLS handshake looks for certificates below the home folder. The folder need not exist, but .NET throws if it
/// has no name, as for a service whose user has no passwd entry.
/// </summary>
internal static class HomeVariable
{
    /// <summary>Takes the folder from the passwd entry, or else the root, where no other user can plant a certificate.</summary>
    public static void SetIfMissing()
    {
        if (!OperatingSystem.IsWindows() && string.IsNullOrEmpty(Environment.GetEnvironmentVariable("HOME")))
        {
            var home = Environment.GetFolderPath(Environment.SpecialFolder.UserProfile);
            Environment.SetEnvironmentVariable("HOME", home == "" ? "/" : home);
        }
    }
}
