namespace EcoSweep.EndToEnd.Tests.Models;

public class VectorWidthTests
{
    private const string Campaign = """
        [parameters]
        species = 18

        [factors.case]
        evo = { growth = "quadratic", tilt = 0.5 }
        evoHOI = { model = "evoHOI" }
        widened = { model = "evoHOI", hoi_width = 0.02, species = 6 }
        intraHOI = { model = "intraHOI", species = 9 }
        hier = { model = "hier", floor = 0, max_steps = 200 }
        hierHOI = { model = "hierHOI", sigma = { uniform = [0.05, 0.1] } }
        densityHOI = { model = "densityHOI" }
        twoAxes = { model = "twoAxes", species = 9 }
        finiteLoci = { model = "finiteLoci", species = 3, loci = 4 }
        essential = { model = "essentialDynamics", map = "logistic", delta1 = 1 }
        typed = { species = 5, kernel = { formula = "exp(-abs(z - y)^1.5 / 0.03)" } }
        """;

    /// <summary>The switches step down from 512-bit vectors to 256, to 128 as on Arm, and to none at all.</summary>
    [Fact]
    public async Task Results_are_bit_identical_at_every_vector_width()
    {
        using var folder = new ScratchFolder();
        folder.Write("c.toml", Campaign);
        async Task<string> TablesWithout(string feature)
        {
            var switchedOff = new Dictionary<string, string> { [$"DOTNET_Enable{feature}"] = "0" };
            using var tool = new Tool(Tool.Executable, folder.Root, ["run", "c.toml", "--out", feature, "--quiet"], switchedOff);
            (await tool.EndAsync()).Expect(0);
            return File.ReadAllText(folder[$"{feature}/runs.csv"]) + File.ReadAllText(folder[$"{feature}/species.csv"]);
        }

        var widest = await TablesWithout("Nothing");

        Assert.Equal(widest, await TablesWithout("AVX512"));
        Assert.Equal(widest, await TablesWithout("AVX2"));
        Assert.Equal(widest, await TablesWithout("HWIntrinsic"));
    }
}
