using System.Security.Authentication;
using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;
using EcoSweep.Journal.Stores;

namespace EcoSweep.EndToEnd.Tests.Sites;

/// <summary>A real server with a certificate, which is trusted only as psql would trust it.</summary>
[Trait(Group, Slow)]
public sealed class PostgresTlsTests(SharedPostgres shared) : IClassFixture<SharedPostgres>, IAsyncLifetime
{
    private readonly Workspace _here = new();
    private PostgresServer _server;

    public async ValueTask InitializeAsync()
    {
        _server = await shared.EmptyAsync();
        await TurnTlsOnAsync();
    }

    public ValueTask DisposeAsync()
    {
        _here.Dispose();
        return ValueTask.CompletedTask;
    }

    [Fact]
    public void TLS_is_as_strict_as_that_of_psql()
    {
        var (right, wrong) = (_here.Files["right.crt"], _here.Files["wrong.crt"]);
        _here.Files.Write("home/.postgresql/root.crt", File.ReadAllText(wrong));

        _server.Connect("", ("PGSSLMODE", "require"));
        _server.Connect($"?sslmode=require&sslrootcert={right}");
        _server.Connect($"?sslmode=verify-full&sslrootcert={right}&host=localhost");
        Assert.All(
            [
                _server.Refusal($"?sslmode=require&sslrootcert={wrong}"),
                _server.Refusal("?sslmode=require", ("PGSSLROOTCERT", wrong)),
                _server.Refusal("?sslmode=require", ("HOME", _here.Files["home"])),
                _server.Refusal($"?sslrootcert={right}", ("PGSSLMODE", "verify-full")),
                _server.Refusal("?sslrootcert=system"),
            ],
            message => Assert.Contains("failed the TLS check", message));
    }

    [Fact]
    public async Task A_relative_certificate_and_the_mode_from_the_environment_hold_from_another_folder()
    {
        _here.Environment["PGPASSWORD"] = PostgresServer.Password;
        _here.Environment["PGSSLMODE"] = "verify-ca";
        await _here.SucceedAsync("run", "small.toml", "--out", "out", "--store", _server.Url + "?sslrootcert=right.crt");
        _here.Environment.Remove("PGSSLMODE");
        string[] elsewhere = ["-c", $"cd out/logs && exec '{Tool.Executable}' status .."];

        (await _here.StartProgram("sh", elsewhere).EndAsync()).Expect(0);
        File.Copy(_here.Files["wrong.crt"], _here.Files["right.crt"], overwrite: true);
        Assert.Contains("failed the TLS check", (await _here.StartProgram("sh", elsewhere).EndAsync()).Expect(1).Errors);
    }

    /// <summary>OpenSSL takes the system's authorities from SSL_CERT_FILE. The driver reads only real variables.</summary>
    [Fact]
    public async Task A_run_trusts_the_system_alone_if_told_to_and_takes_empty_variables_for_unset()
    {
        var root = _here.Files.Write("home/.postgresql/root.crt", File.ReadAllText(_here.Files["wrong.crt"]));
        PostgresServer.WritePasswordFile(_here.Files["home/.pgpass"], $"*:*:*:*:{PostgresServer.Password}");
        string[] empty =
        [
            "PGPASSWORD", "PGPASSFILE", "PGSSLCERT", "PGSSLKEY", "PGSSLMODE", "PGUSER", "PGOPTIONS", "PGTZ", "PGCLIENTENCODING",
            "PGREQUIREAUTH", "PGSSLNEGOTIATION", "PGTARGETSESSIONATTRS", "PGGSSENCMODE",
        ];
        Array.ForEach(empty, name => _here.Environment[name] = "");
        _here.Environment["HOME"] = _here.Files["home"];
        _here.Environment["PGSSLROOTCERT"] = "system";
        _here.Environment["SSL_CERT_FILE"] = _here.Files["right.crt"];

        await _here.SucceedAsync("run", "small.toml", "--out", "out", "--store", _server.Url + "?host=localhost");

        var byNumber = await _here.RunAsync("run", "small.toml", "--store", _server.Url);
        Assert.Contains("failed the TLS check", byNumber.Expect(1).Errors);

        _here.Environment.Remove("PGSSLROOTCERT");
        _here.Environment.Remove("SSL_CERT_FILE");
        File.Copy(_here.Files["right.crt"], root, overwrite: true);
        Assert.Contains("an authority that this system trusts", (await _here.RunAsync("status", "out")).Expect(1).Errors);
    }

    [Fact]
    public void The_writer_checks_the_server_too()
    {
        var store = new PostgresStore(new(_server.UrlWithPassword + "?sslrootcert=system&host=localhost"), "c");
        using var connection = store.WriterConnections()();

        Assert.IsType<AuthenticationException>(Record.Exception(connection.Open)?.InnerException);
    }

    /// <summary>The server's certificate is for localhost, from the authority in right.crt.</summary>
    private async Task TurnTlsOnAsync()
    {
        using var right = Authority("right");
        using var wrong = Authority("wrong");
        using var key = ECDsa.Create(ECCurve.NamedCurves.nistP256);
        var request = new CertificateRequest("CN=localhost", key, HashAlgorithmName.SHA256);
        var names = new SubjectAlternativeNameBuilder();
        names.AddDnsName("localhost");
        request.CertificateExtensions.Add(names.Build());
        using var certificate = request.Create(right, right.NotBefore, right.NotAfter, [1]);
        await _server.UseTlsAsync(certificate.ExportCertificatePem(), key.ExportPkcs8PrivateKeyPem());
    }

    private X509Certificate2 Authority(string name)
    {
        using var key = ECDsa.Create(ECCurve.NamedCurves.nistP256);
        var request = new CertificateRequest($"CN={name}", key, HashAlgorithmName.SHA256);
        request.CertificateExtensions.Add(X509BasicConstraintsExtension.CreateForCertificateAuthority());
        var certificate = request.CreateSelfSigned(DateTimeOffset.UtcNow.AddDays(-1), DateTimeOffset.UtcNow.AddDays(1));
        _here.Files.Write($"{name}.crt", certificate.ExportCertificatePem());
        return certificate;
    }
}
