using EcoSweep.Cluster.Nodes;
using EcoSweep.Contracts;

namespace EcoSweep.Cluster.Tests.Nodes;

public sealed class NodeSettingsTests
{
    [Fact]
    public void The_users_settings_win_over_the_built_in_ones()
    {
        var settings = new NodeSettings("ecosweep.node-timeout = 1m\nakka.cluster.split-brain-resolver.stable-after = 9s");

        var resolver = settings.Hocon("cluster.conf").GetConfig("akka.cluster.split-brain-resolver");
        Assert.Equal(TimeSpan.FromMinutes(1), settings.NodeTimeout);
        Assert.Equal(TimeSpan.FromSeconds(9), resolver.GetTimeSpan("stable-after"));
        Assert.Equal("coordinator", resolver.GetString("keep-majority.role"));
    }

    [Theory]
    [InlineData("ecosweep.node-timeot = 1m", "node-timeout")]
    [InlineData("ecosweep.lease-time = 0s", "lease-time")]
    [InlineData("ecosweep.lease-time = soon", "soon")]
    public void A_bad_setting_is_refused_with_its_file(string text, string hint)
    {
        using var scratch = new ScratchFolder();

        var error = Assert.Throws<BadInputException>(() => NodeSettings.Load(scratch.Write("mine.conf", text)));

        Assert.Matches($"mine.conf.*{hint}", error.Message);
    }
}
