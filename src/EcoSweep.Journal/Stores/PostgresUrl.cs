using System.Web;
using EcoSweep.Contracts;
using Npgsql;

namespace EcoSweep.Journal.Stores;

/// <summary>A <c>postgresql://user:password@host:port/database?sslmode=…</c> URL. Its text leaves the password out.</summary>
internal sealed class PostgresUrl
{
    private const string Form = "postgresql://USER@HOST:PORT/DATABASE";

    private readonly NpgsqlConnectionStringBuilder _settings = new()
    {
        ApplicationName = "ecosweep",
        Timeout = 10,
        GssEncryptionMode = GssEncryptionMode.Disable,
    };

    private readonly string _withoutPassword;

    /// <summary>No message repeats the text, which may hold a password.</summary>
    public PostgresUrl(string text)
    {
        if (!Uri.TryCreate(text, UriKind.Absolute, out var uri) || uri.Scheme is not ("postgresql" or "postgres")
            || uri.Fragment.Length > 0 || uri.AbsolutePath.Contains('@', StringComparison.Ordinal))
        {
            throw new BadInputException($"--store must look like {Form}. In a password, write @ as %40, / as %2F and # as %23.");
        }

        var login = uri.UserInfo.Split(':', 2);
        _settings.Host = uri.IdnHost.Length > 0 ? uri.IdnHost : "localhost";
        _settings.Port = uri.Port > 0 ? uri.Port : NpgsqlConnection.DefaultPort;
        _settings.Username = Unescaped(login[0]);
        _settings.Password = Unescaped(login.ElementAtOrDefault(1));
        _settings.Database = Unescaped(uri.AbsolutePath.TrimStart('/'));

        var options = HttpUtility.ParseQueryString(uri.Query.Replace("+", "%2B", StringComparison.Ordinal));
        foreach (var key in options.AllKeys)
        {
            Apply(key, options[key] ?? "");
        }

        options.Remove("password");
        var query = string.Join('&', options.AllKeys.Select(key => $"{key}={Uri.EscapeDataString(options[key] ?? "")}"));
        _withoutPassword = $"postgresql://{login[0]}{(login[0].Length > 0 ? "@" : "")}{uri.Authority}{uri.AbsolutePath}"
            + (query.Length > 0 ? "?" + query : "");
    }

    /// <summary>Without a password in the URL, Npgsql looks in PGPASSWORD and ~/.pgpass.</summary>
    public string ConnectionString(bool pooled) =>
        new NpgsqlConnectionStringBuilder(_settings.ConnectionString) { Pooling = pooled }.ConnectionString;

    public override string ToString() => _withoutPassword;

    private void Apply(string? key, string value)
    {
        var setting = key switch
        {
            "host" or "port" or "password" or "options" or "sslmode" => key,
            "user" => "username",
            "dbname" => "database",
            "sslrootcert" => "root certificate",
            "sslcert" => "ssl certificate",
            "sslkey" => "ssl key",
            "connect_timeout" => "timeout",
            _ => throw new BadInputException(
                "--store has an unknown option. The options are host, port, user, password, dbname, options, sslmode, "
                + "sslrootcert, sslcert, sslkey and connect_timeout."),
        };
        try
        {
            _settings[setting] = key == "sslmode" ? value.Replace("-", "", StringComparison.Ordinal) : value;
        }
        catch (ArgumentException)
        {
            throw new BadInputException($"--store has a bad value for {key}.");
        }
    }

    private static string? Unescaped(string? text) => string.IsNullOrEmpty(text) ? null : Uri.UnescapeDataString(text);
}
