using EcoSweep.Cluster.Protocol;
using EcoSweep.Cluster.Transfers;

namespace EcoSweep.Cluster.Tests.Transfers;

/// <summary>Two ends of a channel, on a simulated link with a clock of its own.</summary>
public sealed class ChannelTests
{
    public static TheoryData<int> Seeds => [.. Enumerable.Range(0, 30)];

    [Theory]
    [InlineData(16e3, 0.01)]
    [InlineData(1.25e6, 0.001)]
    [InlineData(1.25e6, 0.1)]
    [InlineData(12.5e6, 0.05)]
    public void A_long_message_fills_the_link_is_sent_once_and_keeps_the_queue_short(double bytesPerSecond, double delay)
    {
        var link = new SimulatedLink(bytesPerSecond, delay);
        var message = Message(new Random(1), (int)Math.Min(30 * bytesPerSecond, 40e6));

        link.Near.Send(message);
        link.RunUntil(() => link.ArrivedFar.Count == 1);

        var least = WireFormat.Encode(message).Length;
        Assert.Equal(least, link.PieceBytes);
        Assert.InRange(link.Now, least / bytesPerSecond, (1.1 * least / bytesPerSecond) + 1);
        Assert.InRange(link.LongestQueue, 0, 2.5);
        Assert.InRange(link.Far.TimeWaited.TotalSeconds, 0.9 * link.Now, link.Now);
    }

    [Theory]
    [MemberData(nameof(Seeds))]
    public void Messages_in_both_directions_arrive_once_and_in_order_though_stretches_are_lost(int seed)
    {
        var random = new Random(seed);
        var toLose = 0;
        var link = new SimulatedLink(1e6, 0.02)
        {
            Loses = () => (toLose = random.Next(25) == 0 ? random.Next(1, 10) : toLose - 1) > 0,
        };
        List<Fetched> there = [.. Enumerable.Range(0, 8).Select(_ => Message(random, random.Next(200_000)))];
        List<Fetched> back = [.. Enumerable.Range(0, 8).Select(_ => Message(random, random.Next(20)))];

        there.ForEach(link.Near.Send);
        back.ForEach(link.Far.Send);
        link.RunUntil(() => link.ArrivedFar.Count >= 8 && link.ArrivedNear.Count >= 8);
        var end = link.Now + 20;
        link.RunUntil(() => link.Now > end);

        Assert.Equal(there.Select(WireFormat.Encode), link.ArrivedFar.Select(WireFormat.Encode));
        Assert.Equal(back.Select(WireFormat.Encode), link.ArrivedNear.Select(WireFormat.Encode));
    }

    [Fact]
    public void A_stall_of_a_minute_has_nothing_sent_again()
    {
        var link = new SimulatedLink(1e6, delay: 30);
        var message = Message(new Random(1), 100_000);

        link.Near.Send(message);
        link.RunUntil(() => link.ArrivedFar.Count == 1);

        Assert.Equal(WireFormat.Encode(message).Length, link.PieceBytes);
    }

    private static Fetched Message(Random random, int bytes) => new(1, [TestWorkload.NewAttachment(random.Next(), bytes)]);

    /// <summary>Each direction has the whole rate. Each end probes every two seconds, as reminders have it do.</summary>
    private sealed class SimulatedLink
    {
        private const int Overhead = 350;

        private readonly PriorityQueue<Action, (double Time, long Turn)> _events = new();
        private readonly double _bytesPerSecond;
        private readonly double _delay;
        private readonly Dictionary<Channel, double> _freeAt = [];
        private long _turns;

        public SimulatedLink(double bytesPerSecond, double delay)
        {
            (_bytesPerSecond, _delay) = (bytesPerSecond, delay);
            Near = new Channel(1, 250_000, message => Carry(message, Far, ArrivedFar), () => TimeSpan.FromSeconds(Now));
            Far = new Channel(1, 250_000, message => Carry(message, Near, ArrivedNear), () => TimeSpan.FromSeconds(Now));
            Probe();
        }

        public Channel Near { get; }

        public Channel Far { get; }

        public List<IWireMessage> ArrivedNear { get; } = [];

        public List<IWireMessage> ArrivedFar { get; } = [];

        public Func<bool> Loses { get; init; } = () => false;

        public double Now { get; private set; }

        public long PieceBytes { get; private set; }

        public double LongestQueue { get; private set; }

        public void RunUntil(Func<bool> condition)
        {
            while (!condition() && _events.TryDequeue(out var act, out var when))
            {
                Now = when.Time;
                Assert.True(Now < 10_000, "The channel has stalled.");
                act();
            }
        }

        private void Probe()
        {
            Near.Probe();
            Far.Probe();
            _events.Enqueue(Probe, (Now + 2, _turns++));
        }

        private void Carry(IChannelMessage message, Channel to, List<IWireMessage> arrived)
        {
            var bytes = (message as Piece)?.Bytes.Length ?? 0;
            PieceBytes += bytes;
            _freeAt[to] = Math.Max(_freeAt.GetValueOrDefault(to), Now) + ((bytes + Overhead) / _bytesPerSecond);
            LongestQueue = Math.Max(LongestQueue, _freeAt[to] - Now);
            if (!Loses())
            {
                _events.Enqueue(() => Deliver(message, to, arrived), (_freeAt[to] + _delay, _turns++));
            }
        }

        private static void Deliver(IChannelMessage message, Channel to, List<IWireMessage> arrived)
        {
            if (to.Receive(message) is { } whole)
            {
                arrived.Add(whole);
            }
        }
    }
}
