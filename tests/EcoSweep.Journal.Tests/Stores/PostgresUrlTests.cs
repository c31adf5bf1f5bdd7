using EcoSweep.Contracts;
using EcoSweep.Journal.Stores;
using Npgsql;

namespace EcoSweep.Journal.Tests.Stores;

public sealed class PostgresUrlTests
{
    [Theory]
    [InlineData("postgresql://ann:s%40cret@db.example:5433/runs", "postgresql://ann@db.example:5433/runs")]
    [InlineData("postgres://ann@db.example/runs?password=s%40cret&sslmode=verify-full",
        "postgresql://ann@db.example:5432/runs?sslmode=verify-full")]
    public void The_password_reaches_the_driver_but_not_the_text(string given, string shown)
    {
        var url = Read(given);

        Assert.Equal(shown, url.ToString());
        Assert.Equal("s@cret", Settings(url).Password);
    }

    [Theory]
    [InlineData("postgresql:///runs?host=/run/postgresql", "", "/run/postgresql 5432")]
    [InlineData("postgresql://%2Frun%2FPostgres:5433/runs", "", "/run/Postgres 5433")]
    [InlineData("postgresql://a:1,[fd00::5],b:3/runs", "", "a 1, fd00::5 5432, b 3")]
    [InlineData("postgresql:///runs?host=a,b&port=7", "", "a 7, b 7")]
    [InlineData("postgresql://", "PGHOST=a,b PGPORT=1,2 PGDATABASE=runs", "a 1, b 2")]
    [InlineData("postgresql://c/runs", "PGHOST=a PGPORT=9", "c 9")]
    public void Hosts_are_found_as_libpq_finds_them_and_the_text_keeps_them(string given, string variables, string hosts)
    {
        var url = Read(Read(given, variables).ToString());

        Assert.Equal(hosts, string.Join(", ", url.Hosts.Select(host => $"{host.Name} {host.Port}")));
        Assert.Equal("runs", Settings(url).Database);
    }

    [Theory]
    [InlineData("postgresql://db/runs", "", SslMode.Prefer)]
    [InlineData("postgresql://db/runs", "PGSSLMODE=verify-full", SslMode.VerifyFull)]
    [InlineData("postgresql://db/runs", "PGREQUIRESSL=1", SslMode.Require)]
    [InlineData("postgresql://db/runs?sslmode=disable", "PGSSLMODE=require", SslMode.Disable)]
    [InlineData("postgresql://db/runs?sslmode=VerifyFull", "", SslMode.VerifyFull)]
    [InlineData("postgresql://%2Ftmp/runs?sslmode=verify-ca", "", SslMode.Disable)]
    public void The_mode_is_the_URLs_or_else_the_environments(string given, string variables, SslMode expected) =>
        Assert.Equal(expected, Settings(Read(Read(given, variables).ToString())).SslMode);

    [Theory]
    [InlineData("mysql://ann:secret@db.example/runs")]
    [InlineData("Host=db.example;Password=secret")]
    [InlineData("postgresql://ann:12/secret@db.example/runs")]
    [InlineData("postgresql://ann:12#secret@db.example/runs")]
    [InlineData("postgresql://ann:secret@db.example/runs?colour=red")]
    [InlineData("postgresql://db.example/runs?sslmode=secret")]
    public void A_bad_url_is_refused_without_being_repeated(string given) => Assert.DoesNotContain(
        "secret", Assert.Throws<BadInputException>(() => Read(given)).Message, StringComparison.Ordinal);

    [Theory]
    [InlineData("?sslmode=7", "", "bad value for sslmode")]
    [InlineData("?sslmode=require,allow", "", "bad value for sslmode")]
    [InlineData("", "PGSSLMODE=4", "PGSSLMODE has a bad value")]
    [InlineData("?sslmode=verify-ca", "", "needs the certificate of the server's authority")]
    [InlineData("?sslmode=require&sslrootcert=missing.crt", "", "There is no file")]
    [InlineData("?sslmode=require&sslrootcert=system", "", "it must be verify-full")]
    [InlineData("?sslmode=verify-full", "PGSSLCRL=revoked.crl", "revocation list")]
    [InlineData("", "PGSERVICE=lab", "cannot follow PGSERVICE")]
    [InlineData("?port=1,2", "", "one for each")]
    public void What_would_be_weaker_than_psql_is_refused(string query, string variables, string expected) =>
        Assert.Contains(
            expected, Assert.Throws<BadInputException>(() => Read("postgresql://db/runs" + query, variables)).Message);

    private static PostgresUrl Read(string text, string variables = "") => new(
        text, name => variables.Split(' ').Select(variable => variable.Split('=')).FirstOrDefault(pair => pair[0] == name)?[1]);

    private static NpgsqlConnectionStringBuilder Settings(PostgresUrl url)
    {
        using var connection = url.NewConnection(url.Hosts[0], pooled: false);
        return new(connection.ConnectionString);
    }
}
