using System.Net;
using System.Text;

namespace EcoSweep.EndToEnd.Tests.Platforms;

/// <summary>The checks that guard a release fail when they should.</summary>
[Trait(Group, Release)]
public sealed class ReleaseCheckTests : IDisposable
{
    private readonly Workspace _here = new();

    /// <summary>A build's helpers would otherwise outlive it, and hold its output open.</summary>
    public ReleaseCheckTests() => _here.Environment["MSBUILDDISABLENODEREUSE"] = "1";

    public void Dispose() => _here.Dispose();

    [Fact]
    public async Task A_library_that_needs_a_later_glibc_is_named()
    {
        // This function came with glibc 2.30.
        _here.Files.Write("late/late.c", "int gettid(void); int late(void) { return gettid(); }");
        await RunAsync(0, Programs.Require("cc"), "-shared", "-fPIC", "-o", "late/liblate.so", "late/late.c");

        Assert.Contains("liblate.so needs GLIBC_2.30", await RunAsync(1, Check("native-libraries.sh"), "late"));
    }

    [Fact]
    public async Task Notices_that_lack_a_package_are_refused()
    {
        File.Copy(Tool.Executable + ".deps.json", _here.Files["ecosweep.deps.json"]);
        _here.Files.Write("THIRD-PARTY-NOTICES.txt", "Akka\n");

        Assert.Contains("Npgsql", await RunAsync(1, Check("notices.sh"), "."));
    }

    [Fact]
    public async Task A_new_advisory_warns_a_user_and_fails_the_check()
    {
        var site = $"http://{Workspace.FreeAddress()}/";
        using var source = new HttpListener { Prefixes = { site } };
        source.Start();
        _ = ServeAdvisoryAsync(source, site);
        _here.Files.Write("nuget.config", $"""
            <configuration>
              <auditSources><clear /><add key="test" value="{site}index.json" allowInsecureConnections="true" /></auditSources>
            </configuration>
            """);
        _here.Files.Write("Directory.Build.props", Importing("Directory.Build.props"));
        _here.Files.Write("Directory.Packages.props", Importing("Directory.Packages.props"));
        _here.Files.Write("p.csproj", """
            <Project Sdk="Microsoft.NET.Sdk"><ItemGroup><PackageReference Include="Pidgin" /></ItemGroup></Project>
            """);

        Assert.Contains("warning NU1904", await RunAsync(0, "dotnet", "restore", "p.csproj"));
        Assert.Contains("error NU1904", await RunAsync(1, Check("advisories.sh"), "p.csproj"));
    }

    private static string Check(string name) => Repository.File($"scripts/checks/{name}");

    private static string Importing(string name) => $"""<Project><Import Project="{Repository.File(name)}" /></Project>""";

    /// <summary>A NuGet source that knows of a critical flaw in every version of Pidgin.</summary>
    private static async Task ServeAdvisoryAsync(HttpListener source, string site)
    {
        Dictionary<string, string> pages = new()
        {
            ["/index.json"] = $$"""
                { "version": "3.0.0", "resources": [{ "@id": "{{site}}lists.json", "@type": "VulnerabilityInfo/6.7.0" }] }
                """,
            ["/lists.json"] = $$"""[{ "@name": "base", "@id": "{{site}}base.json", "@updated": "2026-01-01T00:00:00Z" }]""",
            ["/base.json"] = $$"""{ "pidgin": [{ "severity": 3, "url": "{{site}}flaw", "versions": "[0.0.0, )" }] }""",
        };
        while (source.IsListening)
        {
            var exchange = await source.GetContextAsync();
            exchange.Response.Close(Encoding.UTF8.GetBytes(pages[exchange.Request.Url.AbsolutePath]), willBlock: true);
        }
    }

    private async Task<string> RunAsync(int exitCode, string program, params string[] arguments)
    {
        var ending = (await _here.StartProgram(program, arguments).EndAsync()).Expect(exitCode);
        return ending.Output + ending.Errors;
    }
}
