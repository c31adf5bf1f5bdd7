using System.Text.RegularExpressions;

namespace EcoSweep.Journal.Stores;

/// <summary>PGPASSFILE or ~/.pgpass, whose lines are <c>host:port:database:user:password</c>, read as libpq reads it.</summary>
internal sealed partial class LibpqPasswordFile(LibpqOptions options)
{
    private const UnixFileMode GroupAndOthers = UnixFileMode.GroupRead | UnixFileMode.GroupWrite | UnixFileMode.GroupExecute
        | UnixFileMode.OtherRead | UnixFileMode.OtherWrite | UnixFileMode.OtherExecute;

    private readonly string? _path = options.Variable("PGPASSFILE") ?? options.InHome(".pgpass", "pgpass.conf");

    /// <summary>What to tell a user whom the server did not let in.</summary>
    public string Advice => options["password"] is null && Read().Obstacle is { } obstacle
        ? $"The password file {_path} was not used, since {obstacle}."
        : $"A password can be given in PGPASSWORD or {_path ?? "~/.pgpass"}.";

    /// <summary>That of the first line that fits. The file is read anew, since a password may change during a run.</summary>
    public string? Find(PostgresHost host, string database, string user)
    {
        var hosts = host.IsUsualSocket ? $"localhost|{Spellings(host.Name)}" : Spellings(host.Name);
        string[] fields = [hosts, Spellings($"{host.Port}"), Spellings(database), Spellings(user)];
        var pattern = "^(?!#)" + string.Concat(fields.Select(field => $@"(?:\*|{field}):")) + @"(?<password>(?:\\.|[^:])*)";
        var line = Read().Lines.Select(text => Regex.Match(text, pattern)).FirstOrDefault(match => match.Success);
        return line?.Groups["password"].Value is { Length: > 0 } password ? Escape().Replace(password, "$1") : null;
    }

    /// <summary>A pattern for a field. A backslash may come before any character, and must before a backslash.</summary>
    private static string Spellings(string value) =>
        string.Concat(value.Select(character => character == '\\' ? @"\\\\" : $@"\\?{Regex.Escape($"{character}")}"));

    private (string[] Lines, string? Obstacle) Read()
    {
        // A common way to turn the file off, and nothing to run chmod on.
        if (_path == "/dev/null")
        {
            return ([], "it is not a plain file");
        }

        if (!File.Exists(_path))
        {
            return ([], options.Variable("PGPASSFILE") is null ? null : "there is no such file. Correct PGPASSFILE");
        }

        try
        {
            return IsOpenToOthers(_path)
                ? ([], "others have access to it. Run chmod 600 on it")
                : (File.ReadAllLines(_path), null);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            return ([], "it cannot be read. Check its owner and permissions");
        }
    }

    private static bool IsOpenToOthers(string path) =>
        !OperatingSystem.IsWindows() && (File.GetUnixFileMode(path) & GroupAndOthers) != 0;

    [GeneratedRegex(@"\\(.)")]
    private static partial Regex Escape();
}
