using System.Text.RegularExpressions;
using EcoSweep.Contracts;

namespace EcoSweep.Journal.Stores;

/// <summary>The options of a connection as libpq finds them: in the URL, and else in the environment.</summary>
/// <remarks>No message repeats any of the URL, which may hold a password.</remarks>
internal sealed partial class LibpqOptions
{
    private const string Form = "postgresql://USER@HOST:PORT/DATABASE";

    /// <summary>Each option, with its variable.</summary>
    private static readonly OrderedDictionary<string, string> Variables = new()
    {
        ["host"] = "PGHOST",
        ["port"] = "PGPORT",
        ["user"] = "PGUSER",
        ["password"] = "PGPASSWORD",
        ["dbname"] = "PGDATABASE",
        ["options"] = "PGOPTIONS",
        ["sslmode"] = "PGSSLMODE",
        ["sslrootcert"] = "PGSSLROOTCERT",
        ["sslcert"] = "PGSSLCERT",
        ["sslkey"] = "PGSSLKEY",
        ["channel_binding"] = "PGCHANNELBINDING",
        ["target_session_attrs"] = "PGTARGETSESSIONATTRS",
        ["connect_timeout"] = "PGCONNECT_TIMEOUT",
    };

    private readonly Dictionary<string, string> _given = [];
    private readonly Func<string, string?> _environment;

    public LibpqOptions(string url, Func<string, string?> environment)
    {
        _environment = environment;
        if (Url().Match(url) is not { Success: true } parts)
        {
            throw new BadInputException($"--store must look like {Form}. In a password, write @ as %40, / as %2F and # as %23.");
        }

        Set("user", parts.Groups["user"].Value);
        Set("password", parts.Groups["password"].Value);
        Set("host", string.Join(',', parts.Groups["host"].Captures.Select(host => host.Value.Trim('[', ']'))));
        Set("port", string.Join(',', parts.Groups["port"].Captures.Select(port => port.Value.TrimStart(':'))));
        Set("dbname", parts.Groups["database"].Value);
        foreach (var option in parts.Groups["query"].Value.Split('&', StringSplitOptions.RemoveEmptyEntries))
        {
            if (option.Split('=', 2) is not [var name, var value] || !Variables.ContainsKey(name))
            {
                throw new BadInputException(
                    $"--store has an unknown option. The options are {string.Join(", ", Variables.Keys)}.");
            }

            Set(name, value);
        }
    }

    public string? this[string name] => _given.GetValueOrDefault(name) ?? Variable(Variables[name]);

    public static bool IsUrl(string text) => Url().IsMatch(text);

    /// <summary>The driver reads this process's variables too, and would take an empty one for a value.</summary>
    public static void UnsetEmptyVariables()
    {
        foreach (var name in Environment.GetEnvironmentVariables().Keys.Cast<string>())
        {
            if (name.StartsWith("PG", StringComparison.Ordinal) && Environment.GetEnvironmentVariable(name) == "")
            {
                Environment.SetEnvironmentVariable(name, null);
            }
        }
    }

    /// <summary>Null if it is unset or empty.</summary>
    public string? Variable(string name) => _environment(name) is { Length: > 0 } value ? value : null;

    /// <summary>The path of one of libpq's own files, or null without a home folder.</summary>
    public string? InHome(string onUnix, string onWindows) => OperatingSystem.IsWindows()
        ? Variable("APPDATA") is { } data ? Path.Combine(data, "postgresql", onWindows) : null
        : Variable("HOME") is { } home ? Path.Combine(home, onUnix) : null;

    public bool IsInUrl(string name) => _given.ContainsKey(name);

    public BadInputException Refuse(string name, string advice) =>
        new($"{(IsInUrl(name) ? $"--store has a bad value for {name}" : $"{Variables[name]} has a bad value")}. {advice}");

    private void Set(string name, string escaped)
    {
        if (escaped.Trim(',') != "")
        {
            _given[name] = Uri.UnescapeDataString(escaped);
        }
    }

    [GeneratedRegex(@"^(?i:postgres(?:ql)?)://(?:(?<user>[^:@/?#]*)(?::(?<password>[^@/#]*))?@)?"
        + @"(?<host>\[[^\]]+\]|[^\[\]:,@/?#]*)(?<port>:[0-9]*|)(?:,(?<host>\[[^\]]+\]|[^\[\]:,@/?#]*)(?<port>:[0-9]*|))*"
        + @"(?:/(?<database>[^@?#]*))?(?:\?(?<query>[^#]*))?$")]
    private static partial Regex Url();
}
