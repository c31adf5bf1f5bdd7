namespace EcoSweep.Testing;

/// <summary>Finds the other programs that some tests need.</summary>
internal static class Programs
{
    /// <summary>The first of these on PATH. The test is skipped without any, except in CI.</summary>
    public static string Require(params string[] names)
    {
        var folders = (Environment.GetEnvironmentVariable("PATH") ?? "").Split(Path.PathSeparator);
        var found = names.SelectMany(name => folders.Select(folder => Path.Combine(folder, name))).FirstOrDefault(File.Exists);
        if (found is null)
        {
            SkipUnlessInCi($"{names[0]} on PATH");
        }

        return found;
    }

    /// <summary>Ends a test for lack of something: as skipped, or in CI as failed.</summary>
    public static void SkipUnlessInCi(string lacking)
    {
        Assert.False(Environment.GetEnvironmentVariable("CI") == "true", $"CI needs {lacking}");
        Assert.Skip($"needs {lacking}");
    }
}
