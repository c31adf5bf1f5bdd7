using EcoSweep.Contracts;
using EcoSweep.Journal.Stores;
using Npgsql;

namespace EcoSweep.Journal.Tests.Stores;

public sealed class PostgresUrlTests
{
    [Theory]
    [InlineData("postgresql://ann:s%40cret@db.example:5433/runs", "postgresql://ann@db.example:5433/runs")]
    [InlineData("postgres://ann@db.example/runs?password=s%40cret&sslmode=verify-full",
        "postgresql://ann@db.example/runs?sslmode=verify-full")]
    public void The_password_reaches_the_driver_but_not_the_text(string given, string shown)
    {
        var url = new PostgresUrl(given);

        Assert.Equal(shown, url.ToString());
        Assert.Equal("s@cret", new NpgsqlConnectionStringBuilder(url.ConnectionString(pooled: false)).Password);
    }

    [Fact]
    public void A_socket_folder_can_stand_for_the_host()
    {
        var url = new PostgresUrl(new PostgresUrl("postgresql:///runs?host=/run/postgresql").ToString());

        var settings = new NpgsqlConnectionStringBuilder(url.ConnectionString(pooled: false));
        Assert.Equal(("/run/postgresql", "runs"), (settings.Host, settings.Database));
    }

    [Theory]
    [InlineData("mysql://ann:secret@db.example/runs")]
    [InlineData("Host=db.example;Password=secret")]
    [InlineData("postgresql://ann:12/secret@db.example/runs")]
    [InlineData("postgresql://ann:12#secret@db.example/runs")]
    [InlineData("postgresql://ann:secret@db.example/runs?colour=red")]
    [InlineData("postgresql://db.example/runs?sslmode=secret")]
    public void A_bad_url_is_refused_without_being_repeated(string given) => Assert.DoesNotContain(
        "secret", Assert.Throws<BadInputException>(() => new PostgresUrl(given)).Message, StringComparison.Ordinal);
}
