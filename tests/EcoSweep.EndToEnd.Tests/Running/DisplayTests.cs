using EcoSweep.Cli.Terminal;
using EcoSweep.Cli.Watching;
using EcoSweep.Contracts;
using Serilog;

namespace EcoSweep.EndToEnd.Tests.Running;

public sealed class DisplayTests
{
    [Theory]
    [InlineData("45s", 45.0)]
    [InlineData("1.5h", 5400.0)]
    [InlineData("1h30m", 5400.0)]
    [InlineData("250ms", 0.25)]
    [InlineData("90", 5400.0)]
    [InlineData("90:5", 5405.0)]
    [InlineData("2:03:04", 7384.0)]
    [InlineData("2-1", 176_400.0)]
    [InlineData("2-01:02", 176_520.0)]
    [InlineData("2-01:00:05", 176_405.0)]
    [InlineData("0", null)]
    [InlineData("UNLIMITED", null)]
    public void A_time_limit_can_be_written_in_units_or_as_Slurm_does(string text, double? seconds) =>
        Assert.Equal(seconds, Durations.Parse(text, "--time-limit")?.TotalSeconds);

    [Theory]
    [InlineData("0s")]
    [InlineData("-1h")]
    [InlineData("1,5h")]
    [InlineData("1:2:3:4")]
    [InlineData("99999999999999999999d")]
    public void An_unclear_time_limit_is_refused(string text) =>
        Assert.Throws<BadInputException>(() => Durations.Parse(text, "--time-limit"));

    [Fact]
    public void The_bar_shows_count_rate_time_left_and_statuses_within_the_width()
    {
        var progress = new Progress("c", 1440, [700, 19, 0, 0, 1]) { RunsPerSecond = 120, TimeLeft = TimeSpan.FromSeconds(66) };

        var lines = ProgressText.Bar(progress, width: 80);

        Assert.Equal(
            ["██████████░░░░░░░░░░ 720/1,440 runs (50%), 120 runs/s, 1m06s left", "equilibrium 700, cycle 19, failed 1"], lines);
    }

    [Fact]
    public void Text_in_a_log_line_cannot_steer_the_terminal()
    {
        using var written = new StringWriter();
        using var log = new LoggerConfiguration().WriteTo.Sink(new Screen(written, isRedirected: true)).CreateLogger();

        log.Warning("Run {Run:l} failed", "\e[2J{Mésange}");

        Assert.EndsWith("warning: Run \\u001b[2J{Mésange} failed\n", written.ToString(), StringComparison.Ordinal);
    }
}
