using System.Globalization;
using EcoSweep.Contracts;
using Serilog.Core;
using Serilog.Events;
using Serilog.Parsing;

namespace EcoSweep.Cli.Terminal;

/// <summary>Log lines that scroll and, on a terminal, a few lines beneath them that are redrawn in place.</summary>
internal sealed class Screen(TextWriter writer, bool isRedirected) : ILogEventSink
{
    private const string EraseBelow = "\r\e[J";

    // Without wrapping, a line that is too long cannot upset the count of lines to erase.
    private const string NoWrap = "\e[?7l";
    private const string Wrap = "\e[?7h";

    private readonly Lock _lock = new();
    private IReadOnlyList<string> _live = [];

    public bool IsTerminal { get; } = !isRedirected && UnderstandsEscapes;

    public static int Width => Console.WindowWidth is > 0 and var width ? width : 80;

    public static int Height => Console.WindowHeight is > 0 and var height ? height : 24;

    /// <summary>The classic console of Windows would print them. Windows Terminal sets this variable.</summary>
    private static bool UnderstandsEscapes => OperatingSystem.IsWindows()
        ? Environment.GetEnvironmentVariable("WT_SESSION") is not null
        : Environment.GetEnvironmentVariable("TERM") != "dumb";

    public static Screen OnStandardError() => new(Console.Error, Console.IsErrorRedirected);

    public void Emit(LogEvent logEvent) =>
        Say((logEvent.Level >= LogEventLevel.Warning ? "warning: " : "") + string.Concat(
            logEvent.MessageTemplate.Tokens.Select(token => Spell(token, logEvent))));

    public void Say(string line)
    {
        lock (_lock)
        {
            Write($"{DateTime.Now:HH:mm:ss} {Printable.Text(line)}{Environment.NewLine}", _live);
        }
    }

    /// <summary>Replaces the lines that are redrawn in place.</summary>
    public void Show(IReadOnlyList<string> lines)
    {
        lock (_lock)
        {
            Write("", lines);
        }
    }

    private void Write(string scrolling, IReadOnlyList<string> live)
    {
        var erase = _live.Count > 0 ? $"\e[{_live.Count}A{EraseBelow}" : "";
        var redrawn = live.Count > 0 ? NoWrap + string.Concat(live.Select(line => Printable.Text(line) + "\n")) + Wrap : "";
        _live = live;
        writer.Write(erase + scrolling + redrawn);
    }

    /// <summary>Serilog would put quotes around text.</summary>
    private static string? Spell(MessageTemplateToken token, LogEvent logEvent) =>
        token is PropertyToken property && logEvent.Properties.GetValueOrDefault(property.PropertyName) is ScalarValue scalar
            ? Convert.ToString(scalar.Value, CultureInfo.InvariantCulture)
            : token.ToString();
}
