using System.Net.Security;
using EcoSweep.Contracts;
using Npgsql;

namespace EcoSweep.Journal.Stores;

/// <summary>TLS as libpq would have it. What the driver cannot do as strictly is refused.</summary>
internal sealed class PostgresTls
{
    private const string SystemRoots = "system";

    private static readonly OrderedDictionary<string, SslMode> Modes = new()
    {
        ["disable"] = SslMode.Disable,
        ["allow"] = SslMode.Allow,
        ["prefer"] = SslMode.Prefer,
        ["require"] = SslMode.Require,
        ["verify-ca"] = SslMode.VerifyCA,
        ["verify-full"] = SslMode.VerifyFull,
    };

    private readonly LibpqOptions _options;
    private readonly SslMode _mode;
    private readonly string? _roots;

    /// <param name="options">Those of the connection.</param>
    /// <param name="isOverNetwork">False if every host is a socket, where libpq uses no TLS whatever it is told.</param>
    public PostgresTls(LibpqOptions options, bool isOverNetwork)
    {
        _options = options;
        var asked = AskedMode();
        if (!isOverNetwork || asked < SslMode.Require)
        {
            _mode = asked;
            return;
        }

        _roots = FindRoots();
        _mode = asked == SslMode.Require && _roots is not null ? SslMode.VerifyCA : asked;
        if (_mode == SslMode.VerifyCA && _roots is null)
        {
            throw new BadInputException("sslmode=verify-ca needs the certificate of the server's authority. "
                + "Name it in sslrootcert or PGSSLROOTCERT, or put it in ~/.postgresql/root.crt.");
        }

        if (_mode >= SslMode.VerifyCA
            && (options.Variable("PGSSLCRL") ?? options.Variable("PGSSLCRLDIR") ?? InHome("root.crl")) is { } list)
        {
            throw new BadInputException($"ecosweep cannot check the server against the revocation list {list}, as psql would. "
                + "To connect without that check, move the list or unset its variable.");
        }
    }

    public string Authority => _roots is null ? "an authority that this system trusts" : $"the authority in {_roots}";

    private bool TrustsSystem => _options["sslrootcert"] == SystemRoots;

    /// <summary>The options that give the same TLS from another folder and environment.</summary>
    public IEnumerable<(string Name, string? Value)> Pinned() =>
    [
        ("sslmode", _mode >= SslMode.Require || _options.IsInUrl("sslmode")
            ? Modes.First(mode => mode.Value == _mode).Key
            : null),
        ("sslrootcert", TrustsSystem ? SystemRoots : FullPath("sslrootcert")),
        ("sslcert", FullPath("sslcert")),
        ("sslkey", FullPath("sslkey")),
    ];

    public NpgsqlConnection NewConnection(NpgsqlConnectionStringBuilder settings, bool isSocket)
    {
        settings.SslMode = isSocket ? SslMode.Disable : _mode;
        settings.RootCertificate = _roots;
        settings.SslCertificate = FullPath("sslcert");
        settings.SslKey = FullPath("sslkey");
        if (isSocket || !TrustsSystem)
        {
            return new(settings.ConnectionString);
        }

        // In a mode that verifies, the driver would put root.crt or PGSSLROOTCERT before the system, and allow no other check.
        settings.SslMode = SslMode.Require;
        return new(settings.ConnectionString) { SslClientAuthenticationOptionsCallback = VerifyFullyBySystem };
    }

    private static void VerifyFullyBySystem(SslClientAuthenticationOptions tls) =>
        tls.RemoteCertificateValidationCallback = (_, _, _, errors) => errors == SslPolicyErrors.None;

    private SslMode AskedMode()
    {
        var byDefault = _options.Variable("PGREQUIRESSL") is ['1', ..] ? "require" : "prefer";
        var text = _options["sslmode"] ?? (TrustsSystem ? "verify-full" : byDefault);
        var name = Modes.Keys.FirstOrDefault(known => Plain(known) == Plain(text))
            ?? throw _options.Refuse("sslmode", $"It must be one of {string.Join(", ", Modes.Keys)}.");
        return TrustsSystem && Modes[name] != SslMode.VerifyFull
            ? throw _options.Refuse("sslmode", "With sslrootcert=system it must be verify-full.")
            : Modes[name];

        static string Plain(string mode) => mode.Replace("-", "", StringComparison.Ordinal).ToUpperInvariant();
    }

    /// <summary>Null leaves it to the system's authorities.</summary>
    private string? FindRoots() => _options["sslrootcert"] switch
    {
        null => InHome("root.crt"),
        SystemRoots => null,
        var path when File.Exists(path) => Path.GetFullPath(path),
        var path => throw _options.Refuse("sslrootcert", $"There is no file {Path.GetFullPath(path)}."),
    };

    private string? FullPath(string option) => _options[option] is { } path ? Path.GetFullPath(path) : null;

    /// <summary>One of libpq's own files, if it is there.</summary>
    private string? InHome(string name) =>
        _options.InHome($".postgresql/{name}", name) is var path && File.Exists(path) ? path : null;
}
