using EcoSweep.Contracts;
using EcoSweep.Journal.Events;

namespace EcoSweep.Journal.Tests.Events;

public sealed class EventFormatTests
{
    [Fact]
    public void Events_keep_the_bytes_of_format_one()
    {
        var record = new RunRecord(new RunId(0x0102), new RunResult(new StatusCode(1), 300, "é", [9]), "n", 2, 0.5);

        var bytes = EventFormat.Encode(new ResultsRecorded([record, record]));

        const string Head = "020100000000000001", Rest = "02000000000000E03FAC0202C3A90109";
        Assert.Equal($"02{Head}{Head}016E{Rest}00{Rest}", Convert.ToHexString(bytes.AsSpan(4)));
        Assert.Equivalent(new ResultsRecorded([record, record]), EventFormat.Decode("results/1", bytes, withPayloads: true));
    }

    [Fact]
    public void The_checksum_is_CRC32C()
    {
        // E3069283 is the algorithm's published check value for these nine digits.
        byte[] bytes = [0x83, 0x92, 0x06, 0xE3, .. "123456789"u8];

        Assert.IsType<ExecutionStopped>(EventFormat.Decode("stopped/1", bytes, withPayloads: false));
    }
}
