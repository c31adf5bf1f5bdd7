using System.Net;
using System.Net.Security;
using System.Net.Sockets;
using System.Security.Cryptography.X509Certificates;
using Akka.Actor;
using EcoSweep.Cluster.Hosting;
using EcoSweep.Cluster.Membership;
using EcoSweep.Cluster.Nodes;
using EcoSweep.Cluster.Protocol;
using EcoSweep.Cluster.Security;
using EcoSweep.Journal;
using Serilog.Core;

namespace EcoSweep.Cluster.Tests.Hosting;

/// <summary>Nodes in one process, talking TLS over loopback.</summary>
public sealed class ClusterRunTests : IDisposable
{
    private static readonly Endpoint AnyPort = new("127.0.0.1", 0);

    private readonly TestCampaign _campaign = new();
    private readonly CancellationTokenSource _stop = new();
    private readonly Listening _listening;

    public ClusterRunTests()
    {
        _listening = Listening.Plan(AnyPort, null, _campaign.Folder.AccessFile);
        _listening.Access.Save(_listening.AccessPath);
    }

    public void Dispose()
    {
        _stop.Cancel();
        _stop.Dispose();
        _campaign.Dispose();
    }

    [Fact]
    public async Task Recipes_and_results_far_larger_than_a_frame_arrive_whole()
    {
        const string SmallFrames = "akka.remote.dot-netty.tcp.maximum-frame-size = 32000b";
        var workload = new TestWorkload(TestWorkload.NewSeries(3, 2))
        {
            RecipeBytes = 3_000_000,
            Attachments = [TestWorkload.NewAttachment(1, 500_000), TestWorkload.NewAttachment(2, 300)],
        };

        var worker = WorkAsync(new TestExecutor(), SmallFrames);
        Assert.True(await CoordinateAsync(workload, SmallFrames));

        Assert.True(await worker);
        var records = _campaign.Records().ToDictionary(record => record.Run, record => record.Result.Payload);
        Assert.Equal(6, records.Count);
        Assert.True(TestExecutor.Payload(workload.Recipe(2), 2).AsSpan().SequenceEqual(records[workload.Series(2).Run(2)]));
    }

    [Fact]
    public async Task A_worker_of_another_version_is_told_why_it_gets_no_work()
    {
        var coordinator = CoordinateAsync(TestWorkload.Of(1, 3));
        var other = new TestExecutor { Compatibility = "test 2" };

        var refusal = await Assert.ThrowsAsync<ClusterException>(() => WorkAsync(other));

        Assert.Matches("incompatible version.*test 2.*test 1", refusal.Message);
        Assert.Empty(other.Attempts);
        Assert.True(await WorkAsync(new TestExecutor()) && await coordinator);
    }

    [Fact]
    public async Task Without_the_key_nothing_gets_past_the_handshake_in_either_direction_and_the_coordinator_stays_up()
    {
        var run = new ClusterRun(
            _campaign.Setup(TestWorkload.Of(1, 3), TestCampaign.Node(new TestExecutor(), workers: 0)), _listening, () => true);
        var coordinator = TestCampaign.InTime(run.RunAsync(_stop.Token));
        while (await run.ProgressAsync() is null && !coordinator.IsCompleted)
        {
            await Task.Delay(50, TestContext.Current.CancellationToken);
        }

        var stranger = AccessFile.Create(_listening.Access.Coordinators);
        Assert.True(await IsAdmittedAsync(_listening.Access.Certificate));
        Assert.False(await IsAdmittedAsync(stranger.Certificate));
        Assert.False(await IsAdmittedAsync(null));
        await Assert.ThrowsAsync<ClusterException>(() => Handshake.FindRouteAsync(stranger, stranger.Coordinators, _stop.Token));

        Assert.True(await WorkAsync(new TestExecutor()) && await coordinator);
        using var journal = _campaign.Folder.OpenJournal();
        Assert.Single(journal.Executions);
    }

    [Fact]
    public async Task A_member_that_dials_a_peer_which_dies_in_the_handshake_stays_in_the_cluster()
    {
        await using var host = await Network.StartAsync(
            new NodeSettings().Hocon("coordinator.conf", "cluster.conf"), _listening.Access, AnyPort, AnyPort.Host,
            Logger.None);
        var cluster = Akka.Cluster.Cluster.Get(host.System);
        await cluster.JoinAsync(cluster.SelfAddress, TestContext.Current.CancellationToken);
        using var dying = new TcpListener(IPAddress.Loopback, 0);
        dying.Start();
        var peer = host.System.ActorSelection(
            new RootActorPath(Network.AddressOf(AnyPort with { Port = ((IPEndPoint)dying.LocalEndpoint).Port })) / "user");

        for (var handshakes = 0; handshakes < 2; handshakes++)
        {
            var accepting = TestCampaign.InTime(dying.AcceptSocketAsync(_stop.Token).AsTask());
            while (await Task.WhenAny(accepting, Task.Delay(100, _stop.Token)) != accepting)
            {
                peer.Tell(new Packet(0, 0, 1, []));
            }

            (await accepting).Dispose();
        }

        Assert.Equal(Akka.Cluster.MemberStatus.Up, cluster.SelfMember.Status);
    }

    [Fact]
    public async Task A_worker_that_is_stuck_on_a_run_does_not_hold_up_the_end()
    {
        var isStuck = new TaskCompletionSource<bool>(TaskCreationOptions.RunContinuationsAsynchronously);
        var coordinator = CoordinateAsync(TestWorkload.Of(1, 20));
        var stuck = WorkAsync(new TestExecutor(attempt =>
        {
            isStuck.TrySetResult(true);
            attempt.Cancellation.WaitHandle.WaitOne();
            attempt.Cancellation.ThrowIfCancellationRequested();
        }));
        await TestCampaign.InTime(isStuck.Task);

        Assert.All(await Task.WhenAll(WorkAsync(new TestExecutor()), stuck, coordinator), Assert.True);
        Assert.Equal(20, _campaign.Records().Count);
    }

    /// <summary>Akka waits for an admitted client to speak. One that it turns away sees the connection close.</summary>
    private async Task<bool> IsAdmittedAsync(X509Certificate2 certificate)
    {
        using var client = new TcpClient(_listening.Bound.Host, _listening.Bound.Port);
        await using var tls = new SslStream(client.GetStream());
        try
        {
            await tls.AuthenticateAsClientAsync(new SslClientAuthenticationOptions
            {
                TargetHost = "",
                AllowTlsResume = false,
                LocalCertificateSelectionCallback = (_, _, _, _, _) => certificate,
                RemoteCertificateValidationCallback = (_, peer, _, _) => _listening.Access.Trusts(peer),
            });
            var isOwn = _listening.Access.Trusts(certificate);
            await tls.ReadAsync(new byte[1]).AsTask().WaitAsync(TimeSpan.FromSeconds(isOwn ? 1 : 10));
            return false;
        }
        catch (Exception error)
            when (error is TimeoutException or IOException or System.Security.Authentication.AuthenticationException)
        {
            return error is TimeoutException;
        }
    }

    private Task<bool> CoordinateAsync(TestWorkload workload, string settings = "") => TestCampaign.InTime(
        new ClusterRun(_campaign.Setup(workload, TestCampaign.Node(new TestExecutor(), 0, settings)), _listening, () => true)
            .RunAsync(_stop.Token));

    private Task<bool> WorkAsync(TestExecutor executor, string settings = "") => TestCampaign.InTime(
        new WorkerRun(TestCampaign.Node(executor, 1, settings), _listening.Access, _listening.AccessPath).RunAsync(_stop.Token));
}
