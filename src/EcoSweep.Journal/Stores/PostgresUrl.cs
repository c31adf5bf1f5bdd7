using System.Globalization;
using EcoSweep.Contracts;
using Npgsql;

namespace EcoSweep.Journal.Stores;

/// <summary>A server by its name, or by the folder of its socket.</summary>
internal sealed record PostgresHost(string Name, int Port)
{
    /// <summary>Where builds of libpq look for a socket.</summary>
    private static readonly string[] UsualFolders = ["/var/run/postgresql", "/tmp"];

    public bool IsSocket => Name.StartsWith('/') || Name.StartsWith('@');

    public bool IsUsualSocket => UsualFolders.Contains(Name);

    /// <summary>The server that is meant if none is named.</summary>
    public static PostgresHost Local(int port) =>
        new(Array.Find(UsualFolders, folder => Path.Exists($"{folder}/.s.PGSQL.{port}")) ?? "localhost", port);
}

/// <summary>
/// A <c>postgresql://user:password@host:port/database?sslmode=…</c> URL, read as psql reads it. Its text leaves the password out,
/// and holds what the environment gave, so that it leads to the same place from anywhere.
/// </summary>
internal sealed class PostgresUrl
{
    private const int UsualTimeout = 10;

    private readonly LibpqOptions _options;
    private readonly PostgresTls _tls;
    private readonly LibpqPasswordFile _passwords;
    private readonly string _user;
    private readonly ChannelBinding _channelBinding;
    private readonly int _timeout;

    /// <exception cref="BadInputException">The URL or a variable is wrong. No message repeats the URL.</exception>
    public PostgresUrl(string text, Func<string, string?>? environment = null)
    {
        LibpqOptions.UnsetEmptyVariables();
        _options = new(text, environment ?? Environment.GetEnvironmentVariable);
        RefuseWhatCannotBeFollowed();
        Hosts = ReadHosts();
        _tls = new(_options, isOverNetwork: !Hosts.All(host => host.IsSocket));
        _passwords = new(_options);
        _user = ReadUser();
        _timeout = _options["connect_timeout"] is { } seconds ? Whole("connect_timeout", seconds, 0, 1024) : UsualTimeout;
        _channelBinding = _options["channel_binding"] switch
        {
            null or "prefer" => ChannelBinding.Prefer,
            "disable" => ChannelBinding.Disable,
            "require" => ChannelBinding.Require,
            _ => throw _options.Refuse("channel_binding", "It must be disable, prefer or require."),
        };
        NeedsPrimary = _options["target_session_attrs"] switch
        {
            null or "any" => false,
            "read-write" or "primary" => true,
            _ => throw _options.Refuse("target_session_attrs", "It must be any, read-write or primary."),
        };
    }

    /// <summary>To be tried in this order.</summary>
    public IReadOnlyList<PostgresHost> Hosts { get; }

    /// <summary>Whether a server that only reads is passed over.</summary>
    public bool NeedsPrimary { get; }

    public string PasswordAdvice => _passwords.Advice;

    /// <summary>Whose certificates are trusted, in words.</summary>
    public string Authority => _tls.Authority;

    /// <summary>It is not yet open. All is spelt out for the driver, which reads variables and files unlike libpq.</summary>
    public NpgsqlConnection NewConnection(PostgresHost host, bool pooled)
    {
        var database = _options["dbname"] ?? _user;
        var settings = new NpgsqlConnectionStringBuilder
        {
            ApplicationName = "ecosweep",
            GssEncryptionMode = GssEncryptionMode.Disable,
            Host = host.Name,
            Port = host.Port,
            Username = _user,
            Password = _options["password"],
            Database = database,
            ClientEncoding = "UTF8",
            Options = _options["options"],
            ChannelBinding = _channelBinding,
            Timeout = _timeout,
            Pooling = pooled,
        };
        var connection = _tls.NewConnection(settings, host.IsSocket);

        // It is asked only at a login without a password. Were it to give null, the driver would read the file in its own way.
#pragma warning disable CS0618 // Its successor needs a data source, which every reader would have to keep and dispose of.
        connection.ProvidePasswordCallback = (_, _, _, _) => _passwords.Find(host, database, _user) ?? "";
#pragma warning restore CS0618
        return connection;
    }

    public override string ToString()
    {
        string[] plain = ["options", "channel_binding", "target_session_attrs", "connect_timeout"];
        var options = _tls.Pinned().Concat(plain.Select(name => (Name: name, Value: _options[name])))
            .Where(option => option.Value is not null)
            .Select(option => $"{option.Name}={Escaped(option.Value).Replace("%2F", "/", StringComparison.Ordinal)}")
            .ToList();
        var user = _options["user"] is { } name ? Escaped(name) + "@" : "";
        return $"postgresql://{user}{string.Join(',', Hosts.Select(Spell))}/{Escaped(_options["dbname"])}"
            + (options.Count > 0 ? "?" + string.Join('&', options) : "");
    }

    private static string Spell(PostgresHost host) =>
        $"{(host.Name.Contains(':') && !host.IsSocket ? $"[{host.Name}]" : Escaped(host.Name))}:{host.Port}";

    private static string Escaped(string? text) => Uri.EscapeDataString(text ?? "");

    /// <summary>These could ask psql for another server, or for more protection.</summary>
    private void RefuseWhatCannotBeFollowed()
    {
        string[] unknown = ["PGSERVICE", "PGHOSTADDR", "PGREQUIREAUTH"];
        var needsGss = _options.Variable("PGGSSENCMODE") == "require";
        if ((needsGss ? "PGGSSENCMODE" : Array.Find(unknown, name => _options.Variable(name) is not null)) is { } variable)
        {
            throw new BadInputException(
                $"ecosweep cannot follow {variable}. Unset it, and put what it stands for in the --store URL.");
        }
    }

    private List<PostgresHost> ReadHosts()
    {
        var names = (_options["host"] ?? "").Split(',');
        var ports = (_options["port"] ?? "").Split(',')
            .Select(port => port == "" ? NpgsqlConnection.DefaultPort : Whole("port", port, 1, 65535)).ToList();
        if (ports.Count != 1 && ports.Count != names.Length)
        {
            throw _options.Refuse("port", "Give one for all hosts, or one for each.");
        }

        return [.. names.Select((name, at) => (Name: name, Port: ports[Math.Min(at, ports.Count - 1)]))
            .Select(host => host.Name == "" ? PostgresHost.Local(host.Port) : new(host.Name, host.Port))];
    }

    private string ReadUser() => (_options["user"] ?? Environment.UserName) is { Length: > 0 } user
        ? user
        : throw new BadInputException("This account has no name to give PostgreSQL. Put a user in the --store URL or in PGUSER.");

    private int Whole(string option, string text, int least, int most) =>
        int.TryParse(text, NumberStyles.None, CultureInfo.InvariantCulture, out var number) && number >= least && number <= most
            ? number
            : throw _options.Refuse(option, $"It must be a whole number from {least} to {most}.");
}
