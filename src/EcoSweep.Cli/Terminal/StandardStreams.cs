using System.Runtime.InteropServices;
using System.Text;

namespace EcoSweep.Cli.Terminal;

/// <summary>Standard output and error, when whoever reads them has gone.</summary>
internal static partial class StandardStreams
{
    private const short PollError = 0x8;
    private const short PollHangUp = 0x10;

    /// <summary>.NET does not tell a writer that its pipe is closed, so this asks the system. On Windows it cannot.</summary>
    public static bool IsOutputClosed()
    {
        var output = new PollRequest { Descriptor = 1 };
        return !OperatingSystem.IsWindows() && Poll(ref output, 1, 0) > 0 && (output.Found & (PollError | PollHangUp)) != 0;
    }

    /// <summary>For commands whose work is in files: a closed terminal, or a full disk under a redirection, fails none.</summary>
    public static void IgnoreFailures()
    {
        Console.SetOut(new Forgiving(Console.Out));
        Console.SetError(new Forgiving(Console.Error));
    }

    [LibraryImport("libc", EntryPoint = "poll")]
    private static partial int Poll(ref PollRequest requests, nuint count, int milliseconds);

    [StructLayout(LayoutKind.Sequential)]
    private struct PollRequest
    {
        public int Descriptor;
        public short Wanted;
        public short Found;
    }

    private sealed class Forgiving(TextWriter writer) : TextWriter
    {
        public override Encoding Encoding => writer.Encoding;

        public override void Write(char value) => Write(value.ToString());

        public override void WriteLine(string? value) => Write(value + NewLine);

        public override void Write(string? value)
        {
            try
            {
                writer.Write(value);
            }
            catch (IOException)
            {
                // The log file and the tables say the same.
            }
        }
    }
}
