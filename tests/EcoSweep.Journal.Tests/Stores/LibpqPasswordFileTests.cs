using EcoSweep.Journal.Stores;

namespace EcoSweep.Journal.Tests.Stores;

/// <summary>The hosts that a test's own server cannot have. PostgresPasswordTests compares the rest with psql.</summary>
public sealed class LibpqPasswordFileTests
{
    [Theory]
    [InlineData("/var/run/postgresql", "localhost")]
    [InlineData("/var/run/postgresql", "/var/run/postgresql")]
    [InlineData("/tmp", "localhost")]
    [InlineData("::1", "::1")]
    [InlineData("::1", @"\:\:1")]
    public void A_usual_socket_is_also_localhost_and_IPv6_needs_no_escapes(string host, string spelling)
    {
        using var home = new ScratchFolder();
        var file = home.Write("passwords", $"{spelling}:5432:runs:ann:secret");
        if (!OperatingSystem.IsWindows())
        {
            File.SetUnixFileMode(file, UnixFileMode.UserRead);
        }

        var passwords = new LibpqPasswordFile(new("postgresql://", name => name == "PGPASSFILE" ? file : null));

        Assert.Equal("secret", passwords.Find(new(host, 5432), "runs", "ann"));
    }
}
