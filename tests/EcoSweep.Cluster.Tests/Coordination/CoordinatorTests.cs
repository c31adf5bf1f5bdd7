using Akka.Actor;
using Akka.Hosting;
using EcoSweep.Cluster.Coordination;
using EcoSweep.Cluster.Nodes;
using EcoSweep.Cluster.Protocol;
using EcoSweep.Contracts;
using EcoSweep.Journal.Events;

namespace EcoSweep.Cluster.Tests.Coordination;

/// <summary>The test plays the nodes, message by message, against a real coordinator and journal.</summary>
public sealed class CoordinatorTests : Akka.Hosting.TestKit.TestKit
{
    private static readonly TimeSpan Patience = TimeSpan.FromMinutes(1);

    private readonly TestCampaign _campaign = new();
    private readonly TestWorkload _workload =
        new(TestWorkload.NewSeries(1, 3)) { Attachments = [TestWorkload.NewAttachment(1, 9)] };
    private readonly Node _node = TestCampaign.Node(new TestExecutor(), workers: 1, "ecosweep.node-timeout = 1h");
    private IActorRef _coordinator;

    [Fact]
    public async Task A_result_that_is_reported_again_is_recorded_once()
    {
        await JoinAsync(process: 1);
        var report = new Report(1, 1, NodeActivity.Busy, [Result(0)]);

        await AskAsync<Orders>(report);

        Assert.Single(_campaign.Records());
        await AskAsync<Orders>(report);
        Assert.Single(_campaign.Records());
    }

    [Fact]
    public async Task A_reminder_is_answered_without_orders()
    {
        await JoinAsync(process: 1);

        await AskAsync<SessionAlive>(new Reminder(1, 1));
        await AskAsync<SessionUnknown>(new Reminder(1, 2));
    }

    [Fact]
    public async Task Of_the_nodes_that_offer_a_result_one_at_a_time_is_asked_for_it()
    {
        await JoinAsync(process: 1);
        await JoinAsync(process: 2);
        await JoinAsync(process: 3);

        Assert.Equal(OfferAnswer.Send, await OfferAsync(process: 1));
        Assert.Equal(OfferAnswer.Keep, await OfferAsync(process: 2));
        Assert.Equal(OfferAnswer.Drop, await OfferAsync(process: 3, NodeActivity.Leaving));
        _coordinator.Tell(new Goodbye(1));
        Assert.Equal(OfferAnswer.Send, await OfferAsync(process: 2));
        await AskAsync<Orders>(new Report(2, 1, NodeActivity.Busy, [Result(0)]));
        Assert.Equal(OfferAnswer.Drop, await OfferAsync(process: 3));
    }

    [Fact]
    public async Task Orders_name_attachments_and_a_fetch_gets_them()
    {
        var orders = await JoinAsync(process: 1);

        var fetched = await AskAsync<Fetched>(new Fetch(1, 1, orders.Slices[0].Attachments));

        Assert.Equal(_workload.Attachments, fetched.Attachments);
    }

    [Fact]
    public async Task A_result_that_was_computed_for_another_design_is_dropped()
    {
        await JoinAsync(process: 1);

        await AskAsync<Orders>(new Report(1, 1, NodeActivity.Busy, [Result(0) with { Run = new RunId(42) }]));

        Assert.Empty(_campaign.Records());
    }

    [Fact]
    public async Task A_node_that_was_given_up_is_told_so_and_its_results_count_once_it_is_back()
    {
        await JoinAsync(process: 1);
        _coordinator.Tell(new Coordinator.ContactLost(TestActor));

        await AskAsync<SessionUnknown>(new Report(1, 1, NodeActivity.Busy, [Result(0)]));
        await AskAsync<Welcome>(Hello(1) with { Session = 2 });
        await AskAsync<Orders>(new Report(1, 2, NodeActivity.Busy, [Result(0)]));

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
            while (answer is Orders { Slices: [_, ..] } orders)
            {
                var runs = orders.Slices.SelectMany(slice => Enumerable.Range(slice.Position, slice.Series.Replicates)).ToList();
                answer = runs.Contains(Killer)
                    ? null
                    : await AskAsync<IWireMessage>(new Report(process, 1, NodeActivity.Idle, [.. runs.Select(Result)]));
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

    private async Task<OfferAnswer> OfferAsync(long process, NodeActivity activity = NodeActivity.Busy)
    {
        var report = new Report(process, 1, activity, []) { Offers = [new Offer(0, _workload.Runs.First())] };
        return Assert.Single((await AskAsync<Orders>(report)).Answers);
    }

    /// <summary>Null once the campaign has ended.</summary>
    private async Task<Orders> JoinAsync(long process) => await AskAsync<IWireMessage>(Hello(process)) is Welcome
        ? await AskAsync<IWireMessage>(new Report(process, 1, NodeActivity.Idle, [])) as Orders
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
