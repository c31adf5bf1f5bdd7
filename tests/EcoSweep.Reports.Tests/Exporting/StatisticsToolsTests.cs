using System.ComponentModel;
using System.Diagnostics;
using System.Text;
using System.Text.RegularExpressions;
using EcoSweep.Reports.Exporting;

namespace EcoSweep.Reports.Tests.Exporting;

/// <summary>Runs the lines of docs/reference/results.md in the real R and pandas, and looks at what they loaded.</summary>
public sealed class StatisticsToolsTests : IDisposable
{
    private readonly ScratchFolder _folder = new();

    public StatisticsToolsTests()
    {
        using var results = Toy.Parse("""
            replicates = 5
            [factors]
            model = ["plain", "bare"]
            tilt = [-0.5, 1e-7]
            fails = [true, false]
            site = { "<b>x</b>" = {}, "=1+1" = {}, 'a,"b"' = {}, "Mésange" = {}, "it's #1" = {}, null = {}, None = {} }
            """).Results();
        TableExport.Write(results, results.Campaign.WriterTo(_folder["results/example"]));
    }

    [Fact]
    public void R_reads_the_tables_by_the_manuals_recipe()
    {
        var script = Snippet("r") + """
            cells <- read.csv("results/example/summary.csv")
            kept <- subset(runs, status != "failed" & model == "plain" & !fails & site == "<b>x</b>" & tilt < 0)$score
            cell <- subset(cells, model == "plain" & !fails & site == "<b>x</b>" & tilt < 0)
            stopifnot(all.equal(c(mean(kept), sd(kept), quantile(kept, c(0.5, 0.25, 0.75), names = FALSE)),
                                with(cell, c(score_mean, score_sd, score_median, score_q1, score_q3)), tolerance = 1e-14))
            stopifnot(identical(species$density[1], 1 / 3), nrow(survivors) == 280)
            cat(paste0(names(runs), ":", sapply(runs, class)), unique(runs$site), sep = "|")
            """;

        Assert.Equal(
            "run:character|model:character|tilt:numeric|fails:logical|site:character|replicate:integer|status:character|time:numeric|"
            + "score:numeric|alive:integer|winner:character|is_odd:logical|message:character|<b>x</b>|'=1+1|a,\"b\"|Mésange|it's #1|null|None",
            Run(Find(["Rscript"], "--version"), _folder.Write("check.R", script)));
    }

    [Fact]
    public void Pandas_reads_the_tables_by_the_manuals_recipe()
    {
        var script = Snippet("python") + """
            assert len(survivors) == 280 and runs.tilt.min() == -0.5 and runs.is_odd.dropna().map(type).eq(bool).all()
            kinds = [f"{name}:{kind.kind}" for name, kind in runs.dtypes.items()]
            print("|".join(kinds + list(runs.site.unique())), end="")
            """;

        Assert.Equal(
            "run:O|model:O|tilt:f|fails:b|site:O|replicate:i|status:O|time:f|score:f|alive:f|winner:O|is_odd:O|message:O|"
            + "<b>x</b>|'=1+1|a,\"b\"|Mésange|it's #1|null|None",
            Run(Find(["python3", "/usr/bin/python3"], "-c", "import pandas"), _folder.Write("check.py", script)));
    }

    [Fact]
    public void The_recipes_keep_a_level_called_null_and_a_species_called_NA()
    {
        using var here = new RealCampaign();
        here.Files.CopyFrom(Repository.Case("null-level"));
        File.Copy(Repository.Case("code-na/codes.csv"), here.Files["codes.csv"]);
        var toml = File.ReadAllText(here.Files["c.toml"]).Replace("species = 3", "");
        here.Files.Write("c.toml", toml + "[tables]\nspecies = 'codes.csv'");
        using var results = here.Results();
        TableExport.Write(results, results.Campaign.WriterTo(_folder["results/example"]));
        var python = Snippet("python") + "print(*(survivors.scenario + ':' + survivors.species).sort_values(), end='')";
        var r = Snippet("r")
            + "stopifnot(!anyNA(survivors$species))\ncat(sort(paste0(survivors$scenario, ':', survivors$species)))";

        const string Expected = "evolving:DM evolving:NA null:DM null:NA";
        Assert.Equal(
            Expected, Run(Find(["python3", "/usr/bin/python3"], "-c", "import pandas"), _folder.Write("check.py", python)));
        Assert.Equal(Expected, Run(Find(["Rscript"], "--version"), _folder.Write("check.R", r)));
    }

    public void Dispose() => _folder.Dispose();

    private static string Snippet(string language) =>
        Regex.Match(File.ReadAllText(Repository.File("docs/reference/results.md")), $"```{language}\n(.*?)```",
            RegexOptions.Singleline).Groups[1].Value;

    private string Find(string[] programs, params string[] probe)
    {
        var found = programs.FirstOrDefault(program => Start(program, probe).Code == 0);
        var need = $"{programs[0]} {string.Join(' ', probe)}";
        Assert.False(found is null && Environment.GetEnvironmentVariable("CI") == "true", $"CI needs {need}");
        Assert.SkipWhen(found is null, $"needs {need}");
        return found;
    }

    private string Run(string program, string script)
    {
        var (code, output, errors) = Start(program, script);
        Assert.True(code == 0, errors);
        return output;
    }

    private (int Code, string Output, string Errors) Start(string program, params string[] arguments)
    {
        try
        {
            using var process = Process.Start(new ProcessStartInfo(program, arguments)
            {
                WorkingDirectory = _folder.Root,
                RedirectStandardOutput = true,
                RedirectStandardError = true,
                StandardOutputEncoding = Encoding.UTF8,
                Environment = { ["LC_ALL"] = "C.UTF-8" },
            });
            var errors = process.StandardError.ReadToEndAsync();
            var output = process.StandardOutput.ReadToEnd();
            process.WaitForExit();
            return (process.ExitCode, output, errors.GetAwaiter().GetResult());
        }
        catch (Win32Exception error)
        {
            return (-1, "", error.Message);
        }
    }
}
