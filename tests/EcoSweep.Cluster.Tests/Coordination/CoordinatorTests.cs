using Akka.Actor;
using Akka.Hosting;
using EcoSweep.Cluster.Coordination;
using EcoSweep.Cluster.Nodes;
using EcoSweep.Cluster.Protocol;
using EcoSweep.Contracts;
using EcoSweep.Journal;
using EcoSweep.Journal.Events;

namespace EcoSweep.Cluster.Tests.Coordination;

/// <summary>The test plays the nodes, message by message, against a real coordinator and journal.</summary>
public sealed class CoordinatorTests : Akka.Hosting.TestKit.TestKit
{
    private static readonly TimeSpan Patience = TimeSpan.FromMinutes(1);

    private readonly TestCampaign _campaign = new();
    private readonly TestWorkload _workload = TestWorkload.Of(1, 3);
    private readonly Node _node = TestCampaign.Node(new TestExecutor(), workers: 1, "ecosweep.node-timeout = 1h");
    private IActorRef _coordinator;

    [Fact]
    public async Task A_repeated_report_is_recorded_once_and_gets_the_same_orders()
    {
        await JoinAsync(process: 1);
        var report = new Report(1, 1, 2, NodeActivity.Busy, [Result(0)]);

        var orders = await AskAsync<Orders>(report);

        Assert.Single(_campaign.Records());
        Assert.Same(orders, await AskAsync<Orders>(report));
        Assert.Single(_campaign.Records());
    }

    [Fact]
    public async Task A_result_that_was_computed_for_another_design_is_dropped()
    {
        await JoinAsync(process: 1);

        await AskAsync<Orders>(new Report(1, 1, 2, NodeActivity.Busy, [Result(0) with { Run = new RunId(42) }]));

        Assert.Empty(_campaign.Records());
    }

    [Fact]
    public async Task A_node_that_was_given_up_is_told_so_and_its_results_count_once_it_is_back()
    {
        await JoinAsync(process: 1);
        _coordinator.Tell(new Coordinator.ContactLost(TestActor));

        await AskAsync<SessionUnknown>(new Report(1, 1, 2, NodeActivity.Busy, [Result(0)]));
        await AskAsync<Welcome>(Hello(1) with { Session = 2 });
        await AskAsync<Orders>(new Report(1, 2, 3, NodeActivity.Busy, [Result(0)]));

        Assert.Equal(1, Assert.Single(_campaign.Records()).Attempts);
    }

    [Fact]
    public async Task A_standby_with_another_campaign_is_refused()
    {
        var refused = await AskAsync<Refused>(Hello(1) with { Design = DesignHash.Of([7]) });

        Assert.Contains("campaign differs", refused.Reason, StringComparison.Ordinal);
    }

    [Fact]
    public async Task A_run_that_keeps_killing_its_node_is_recorded_as_failed_and_its_neighbours_are_not()
    {
        const int Killer = 0;
        for (var process = 1; _campaign.Records().Count < 3 && process < 20; process++)
        {
            var answer = (IWireMessage)await JoinAsync(process);
            for (var sequence = 2; answer is Orders { Slices: [_, ..] } orders; sequence++)
            {
                var runs = orders.Slices.SelectMany(slice => Enumerable.Range(slice.Position, slice.Series.Replicates)).ToList();
                answer = runs.Contains(Killer)
                    ? null
                    : await AskAsync<IWireMessage>(new Report(process, 1, sequence, NodeActivity.Idle, [.. runs.Select(Result)]));
            }

            _coordinator.Tell(new Coordinator.ContactLost(TestActor));
            await AskAsync<StatusAnswer>(new StatusQuery(BySeries: false));
        }

        var records = _campaign.Records().ToDictionary(record => record.Run, record => (record.Result.Status, record.Attempts));
        Assert.Equal(
            [(StatusCode.Failed, 4), (TestExecutor.Success, 1), (TestExecutor.Success, 1)],
            _workload.Runs.Select(run => records[run]));
    }

    protected override void ConfigureAkka(AkkaConfigurationBuilder builder, IServiceProvider provider)
    {
        _campaign.Append(new ExecutionStarted("0", _workload.Manifest));
        var setup = _campaign.Setup(_workload, _node);
        JournalPlugin.Add(builder, setup.Store);
        builder.AddHocon("akka.persistence.snapshot-store.plugin = akka.persistence.no-snapshot-store", HoconAddMode.Prepend)
            .AddHocon("akka { loglevel = OFF, stdout-loglevel = OFF }", HoconAddMode.Prepend)
            .StartActors((system, _) => _coordinator = system.ActorOf(Coordinator.Props(setup, new TaskCompletionSource())));
    }

    protected override async Task AfterAllAsync()
    {
        await _coordinator.TryAskAsync<Coordinator.Stop>(new Coordinator.Stop(), Patience);
        _campaign.Dispose();
        await base.AfterAllAsync();
    }

    private Hello Hello(long process) => new(process, 1, _node.Compatibility, "", _node.Machine);

    private RunReport Result(int position) =>
        new(position, _workload.Runs.ElementAt(position), new RunResult(TestExecutor.Success, 1, "", []), 1, IsFault: false);

    /// <summary>Null once the campaign has ended.</summary>
    private async Task<Orders> JoinAsync(long process) => await AskAsync<IWireMessage>(Hello(process)) is Welcome
        ? await AskAsync<IWireMessage>(new Report(process, 1, 1, NodeActivity.Idle, [])) as Orders
        : null;

    /// <summary>Passes over the final status, which comes unasked.</summary>
    private async Task<T> AskAsync<T>(IWireMessage question)
    {
        _coordinator.Tell(question, TestActor);
        var answer = await FishForMessageAsync(
            message => (message is StatusAnswer) == (question is StatusQuery),
            Patience,
            cancellationToken: TestContext.Current.CancellationToken);
        return Assert.IsType<T>(answer, exactMatch: false);
    }
}
