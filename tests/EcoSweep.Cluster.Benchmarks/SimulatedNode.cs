using System.Diagnostics;
using Akka.Actor;
using EcoSweep.Cluster.Nodes;
using EcoSweep.Cluster.Protocol;
using EcoSweep.Cluster.Working;
using EcoSweep.Contracts;

namespace EcoSweep.Cluster.Benchmarks;

/// <summary>
/// Speaks a node's side of the protocol, encoded as on the wire. It computes nothing: by the clock, its cores finish runs for
/// as long as it holds any, so a coordinator that falls behind leaves them idle.
/// </summary>
internal sealed class SimulatedNode(Node node, IActorRef coordinator, Load load) : UntypedActor, IWithTimers
{
    private readonly Queue<Job> _held = [];
    private readonly List<RunReport> _finished = [];
    private readonly RunResult _result = new(new StatusCode(0), 100, "", new byte[load.ResultBytes]);
    private readonly Stopwatch _clock = Stopwatch.StartNew();
    private double _owed;
    private bool _isWaiting = true;

    public ITimerScheduler Timers { get; set; }

    protected override void PreStart()
    {
        Send(new Hello(node.Process, 1, node.Compatibility, "", node.Machine));
        var interval = node.Settings.ReportInterval;
        Timers.StartPeriodicTimer("tick", "tick", interval * Random.Shared.NextDouble(), interval);
    }

    protected override void OnReceive(object message)
    {
        Work();
        switch (message is IWireMessage wire ? WireFormat.Decode(WireFormat.Encode(wire)) : message)
        {
            case Welcome:
                _isWaiting = false;
                break;
            case Orders orders:
                _isWaiting = false;
                foreach (var slice in orders.Slices)
                {
                    for (var i = 0; i < slice.Series.Replicates; i++)
                    {
                        _held.Enqueue(new Job(slice, new Recipe(slice.RecipeBody, []), i));
                    }
                }

                break;
            case "tick" when !_isWaiting:
                _isWaiting = true;
                Send(new Report(node.Process, 1, NodeActivity.Busy, _finished));
                _finished.Clear();
                break;
        }
    }

    private void Work()
    {
        _owed += node.Workers * _clock.Elapsed.TotalSeconds / load.RunSeconds;
        _clock.Restart();
        for (; _owed >= 1 && _held.TryDequeue(out var job); _owed--)
        {
            _finished.Add(new RunReport(job.Position, job.Run, _result, load.RunSeconds, IsFault: false));
        }

        _owed = _held.Count == 0 ? 0 : _owed;
    }

    private void Send(IWireMessage message) => coordinator.Tell(WireFormat.Decode(WireFormat.Encode(message)));
}

/// <summary>An endless campaign of runs that all cost the same, in series of forty.</summary>
internal sealed record Load(double RunSeconds, int ResultBytes) : IWorkload, IRunExecutor
{
    public string Name => "load";

    public byte[] Manifest => [1];

    public int SeriesCount => 500_000;

    public string Compatibility => "load";

    public WorkSeries Series(int index) => new((ulong)index, 1, 40);

    public Recipe Recipe(int index) => new(new byte[400], []);

    public string Describe(int index, int replicate) => $"{index}/{replicate}";

    public ReplicateRunner Prepare(Recipe recipe) => throw new NotSupportedException("Simulated nodes compute nothing.");
}
