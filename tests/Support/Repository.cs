namespace EcoSweep.Testing;

/// <summary>Finds files in the checkout, and in the shared folder beside it.</summary>
internal static class Repository
{
    public static string Root { get; } = FindRoot();

    /// <summary>A campaign with a small run of every model.</summary>
    public static string EveryModel => File("tests/Support/every-model.toml");

    /// <summary>A folder or file among the small inputs that once went wrong.</summary>
    public static string Case(string relative) => File($"tests/Support/cases/{relative}");

    public static string File(string relative) => Path.Combine(Root, relative);

    /// <summary>A file that may not be redistributed. The test is skipped without it, except in a CI that has it.</summary>
    public static string SharedFile(string relative)
    {
        var path = Path.GetFullPath(Path.Combine(Root, "..", "shared", relative));
        if (!Path.Exists(path))
        {
            var isOptional = Environment.GetEnvironmentVariable("ECOSWEEP_SHARED") == "optional";
            Assert.False(Environment.GetEnvironmentVariable("CI") == "true" && !isOptional, $"CI needs ../shared/{relative}");
            Assert.Skip($"needs ../shared/{relative}");
        }

        return path;
    }

    private static string FindRoot()
    {
        var folder = new DirectoryInfo(AppContext.BaseDirectory);
        while (!Path.Exists(Path.Combine(folder.FullName, "Distributed.sln")))
        {
            folder = folder.Parent ?? throw new InvalidOperationException("The tests must run inside the checkout.");
        }

        return folder.FullName;
    }
}
