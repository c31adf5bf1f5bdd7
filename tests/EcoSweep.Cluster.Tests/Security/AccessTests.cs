using System.Runtime.Versioning;
using EcoSweep.Cluster.Security;
using EcoSweep.Contracts;

namespace EcoSweep.Cluster.Tests.Security;

public sealed class AccessTests : IDisposable
{
    private static readonly Endpoint AnyPort = new("127.0.0.1", 0);

    private readonly ScratchFolder _scratch = new();

    public void Dispose() => _scratch.Dispose();

    [Fact]
    [UnsupportedOSPlatform("windows")]
    public void An_access_file_is_owner_only_and_trusts_no_certificate_but_its_own()
    {
        var made = AccessFile.Create([new Endpoint("::1", 7400)]);
        made.Save(_scratch["access.json"]);

        var loaded = AccessFile.Load(_scratch["access.json"]);

        Assert.Equal(UnixFileMode.UserRead | UnixFileMode.UserWrite, File.GetUnixFileMode(_scratch["access.json"]));
        Assert.Equal(made.Coordinators, loaded.Coordinators);
        Assert.True(loaded.Trusts(made.Certificate));
        Assert.False(loaded.Trusts(AccessFile.Create(made.Coordinators).Certificate));
        Assert.False(loaded.Trusts(null));
    }

    [Theory]
    [InlineData("")]
    [InlineData("[]")]
    [InlineData("""{ "format": 1, "coordinators": ["127.0.0.1:1"] }""")]
    [InlineData("""{ "format": 1, "coordinators": ["127.0.0.1:1"], "certificate": "secret", "key": "secret" }""")]
    [InlineData("""{ "format": 1, "coordinators": ["127.0.0.1:1"], "certificate": null, "key": null }""")]
    [InlineData("""{ "format": 2 }""")]
    public void A_file_without_good_credentials_is_refused_without_being_repeated(string text)
    {
        var error = Assert.Throws<BadInputException>(() => AccessFile.Load(_scratch.Write("access.json", text)));

        Assert.Contains("access.json", error.Message, StringComparison.Ordinal);
        Assert.DoesNotContain("secret", error.Message, StringComparison.Ordinal);
    }

    [Fact]
    public void A_coordinator_that_moves_keeps_its_credentials()
    {
        var first = AccessFile.Create([new Endpoint("127.0.0.1", 1)]);
        first.Save(_scratch["access.json"]);

        var moved = Listening.Plan(AnyPort, givenFile: null, _scratch["access.json"]);

        Assert.True(moved.IsUnsaved && moved.Access.Trusts(first.Certificate));
        Assert.Equal([moved.Bound], moved.Access.Coordinators);
    }

    [Fact]
    public void A_coordinator_must_listen_where_the_file_that_it_is_given_says()
    {
        AccessFile.Create([new Endpoint("127.0.0.1", 1), new Endpoint("127.0.0.1", 2)]).Save(_scratch["given"]);

        Assert.Throws<BadInputException>(() => Listening.Plan(AnyPort, _scratch["given"], _scratch["access.json"]));
        Assert.Throws<BadInputException>(() => Listening.Plan(null, _scratch["given"], _scratch["access.json"]));
    }

    [Theory]
    [InlineData("Node01:7400", "node01:7400")]
    [InlineData("[fd00:0::5]:80", "[fd00::5]:80")]
    [InlineData("node01", null)]
    [InlineData("7400", null)]
    [InlineData(":7400", null)]
    [InlineData("node01:65536", null)]
    [InlineData("node01:-1", null)]
    [InlineData("a\"b:1", null)]
    [InlineData("fd00::5", null)]
    public void An_address_is_a_host_and_a_port(string text, string? expected)
    {
        if (expected is null)
        {
            Assert.Throws<BadInputException>(() => Endpoint.Parse(text));
        }
        else
        {
            Assert.Equal(expected, Endpoint.Parse(text).ToString());
        }
    }
}
