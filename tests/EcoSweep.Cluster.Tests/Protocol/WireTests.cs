using System.Text.Json;
using EcoSweep.Cluster.Protocol;
using EcoSweep.Contracts;

namespace EcoSweep.Cluster.Tests.Protocol;

public sealed class WireTests
{
    private static readonly IWireMessage[] Samples =
    [
        new Hello(1, 2, "c", "d", new MachineInfo("Mésange", "s", "a", "r", 3)),
        new Refused("why"),
        new Welcome(1, "campaign"),
        new Report(1, 2, NodeActivity.Leaving, [new(4, new RunId(5), new(StatusCode.Failed, 6, "m", [7]), 0.1, true)])
        {
            Offers = [new Offer(8, new RunId(9))],
        },
        new Orders(1, [3, 4], [new Slice(5, new WorkSeries(6, 7, 8), [9], [new UInt128(10, 11)])])
        {
            Answers = [OfferAnswer.Keep, OfferAnswer.Send, OfferAnswer.Drop],
        },
        new Fetch(1, 2, [new UInt128(3, 4)]),
        new Fetched(1, [new Attachment(new UInt128(2, 3), [4])]),
        new Reminder(1, 2),
        new SessionAlive(),
        new Piece(1, 2, 3, new byte[] { 4, 5 }, EndsMessage: true),
        new Receipt(1, 2, 3, FoundGap: true),
        new SessionUnknown(1),
        new CampaignEnded(),
        new Goodbye(1),
        new StatusQuery(true),
        new StatusAnswer(new Progress("no estimate yet", 1, [0, 0, 0, 0, 0])),
        new StatusAnswer(new Progress("p", 9, [1, 2, 0, 0, 3])
        {
            Checks = new CheckCount(5, 4),
            HasFinalTables = true,
            RunsPerSecond = 0.5,
            Elapsed = TimeSpan.FromSeconds(1),
            TimeLeft = TimeSpan.FromSeconds(2),
            DoneBySeries = [4, 2],
            Nodes = [new NodeProgress("n", "working", 1, 2, 3) { BytesPerSecond = 4, IsLimitedByLink = true }],
            RecentFailures = [new RunFailure(DateTimeOffset.UnixEpoch, "r", "n", "m")],
        }),
    ];

    [Fact]
    public void Every_kind_of_message_survives_the_wire()
    {
        var kinds = typeof(IWireMessage).Assembly.GetTypes().Where(type =>
            type.IsClass && type.IsAssignableTo(typeof(IWireMessage)));

        Assert.Empty(kinds.Except(Samples.Select(sample => sample.GetType())));
        Assert.All(Samples, sample => Assert.Equal(Spelled(sample), Spelled(WireFormat.Decode(WireFormat.Encode(sample)))));

        static string Spelled(IWireMessage message) => $"{message.GetType()} {JsonSerializer.Serialize<object>(message)}";
    }

    [Fact]
    public void The_messages_by_which_two_releases_meet_keep_their_bytes()
    {
        Assert.Equal(
            "0768656C6C6F2F3101000000000000000200000001630164084DC3A973616E676501730161017203000000",
            Convert.ToHexString(WireFormat.Encode(Samples[0])));
        Assert.Equal("09726566757365642F3103776879", Convert.ToHexString(WireFormat.Encode(Samples[1])));
    }

    [Fact]
    public void A_message_of_an_unknown_kind_or_cut_short_is_refused()
    {
        var unknown = BinaryFields.Encode(writer => writer.Write("System.Object"));
        Assert.Throws<InvalidDataException>(() => WireFormat.Decode(unknown));
        foreach (var bytes in Samples.Select(WireFormat.Encode))
        {
            Assert.All(Enumerable.Range(0, bytes.Length), length =>
                Assert.Throws<InvalidDataException>(() => WireFormat.Decode(bytes[..length])));
        }
    }

    [Fact]
    public void A_fault_whose_text_was_cut_inside_a_character_still_arrives()
    {
        var fault = new RunReport(0, new RunId(1), new RunResult(StatusCode.Failed, 0, "a🐦"[..2], []), 0, IsFault: true);

        var arrived = (Report)WireFormat.Decode(WireFormat.Encode(new Report(1, 1, NodeActivity.Idle, [fault])));

        Assert.Equal("a\ufffd", arrived.Runs[0].Result.Message);
    }

    [Fact]
    public void A_message_that_lacks_a_packet_is_dropped_and_its_repeat_gets_through()
    {
        var (packetizer, message) = (new Packetizer(packetBytes: 10), new Refused(new string('x', 100)));

        Assert.All(packetizer.Pack(message).Where(packet => packet.Index != 3), packet => Assert.Null(packetizer.Unpack(packet)));
        Assert.Equal(message, packetizer.Pack(message).Select(packetizer.Unpack).ToList()[^1]);
    }
}
