using System.Numerics;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using System.Runtime.Versioning;

namespace EcoSweep.Cli.Running;

/// <summary>
/// .NET keeps <see cref="Vector{T}"/> at 256 bits on AVX-512 unless an environment variable asks for more. It reads that as it
/// starts, and has no other setting for it. So a command that computes starts its own process afresh, with the variable set.
/// </summary>
internal static unsafe partial class WideVectors
{
    private const string Variable = "DOTNET_MaxVectorTBitWidth";

    /// <summary>
    /// Replaces this process, which keeps its id, arguments and streams. It returns if there is nothing to gain, if the user has
    /// chosen a width, or if the system refuses; results are the same either way.
    /// </summary>
    public static void RestartIfWider()
    {
        var canWiden = Vector512.IsHardwareAccelerated && Vector<byte>.Count < Vector512<byte>.Count;
        if (OperatingSystem.IsLinux() && canWiden && Environment.GetEnvironmentVariable(Variable) is null)
        {
            Restart();
        }
    }

    [SupportedOSPlatform("linux")]
    private static void Restart()
    {
        // The arguments exactly as they were given, the host's own too, each ended by a zero.
        const string Arguments = "/proc/self/cmdline";
        if (Environment.ProcessPath is not { } program || !File.Exists(Arguments) || SetEnvironment(Variable, "512", 1) != 0)
        {
            return;
        }

        RemoveDiagnosticSocket();
        var bytes = File.ReadAllBytes(Arguments);
        fixed (byte* start = bytes)
        {
            List<nint> arguments = [];
            for (var at = 0; at < bytes.Length; at++)
            {
                if (at == 0 || bytes[at - 1] == 0)
                {
                    arguments.Add((nint)(start + at));
                }
            }

            _ = Execute(program, [.. arguments, 0]);
        }
    }

    /// <summary>
    /// The runtime removes this only when it ends. The next one needs the same name, from the id and start time.
    /// </summary>
    private static void RemoveDiagnosticSocket()
    {
        const int StartTimeField = 19;
        var fields = File.ReadAllText("/proc/self/stat").Split(')')[^1].Split(' ', StringSplitOptions.RemoveEmptyEntries);
        var socket = $"dotnet-diagnostic-{Environment.ProcessId}-{fields[StartTimeField]}-socket";
        _ = Unlink(Path.Combine(Path.GetTempPath(), socket));
    }

    [LibraryImport("libc", EntryPoint = "unlink", StringMarshalling = StringMarshalling.Utf8)]
    private static partial int Unlink(string path);

    [LibraryImport("libc", EntryPoint = "setenv", StringMarshalling = StringMarshalling.Utf8)]
    private static partial int SetEnvironment(string name, string value, int overwrite);

    [LibraryImport("libc", EntryPoint = "execv", StringMarshalling = StringMarshalling.Utf8)]
    private static partial int Execute(string program, nint[] arguments);
}
