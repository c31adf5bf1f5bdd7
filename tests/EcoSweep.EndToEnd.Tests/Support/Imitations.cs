namespace EcoSweep.EndToEnd.Tests;

/// <summary>The file systems and name servers of tests/Support/imitations.c.</summary>
internal static class Imitations
{
    /// <summary>They apply to the processes that are started from now on.</summary>
    public static async Task ImitateAsync(this Workspace here, string variable, string value)
    {
        var library = here.Files["imitations.so"];
        if (!File.Exists(library))
        {
            var source = Repository.File("tests/Support/imitations.c");
            (await here.StartProgram(Programs.Require("cc", "gcc"), "-shared", "-fPIC", "-o", library, source, "-ldl").EndAsync())
                .Expect(0);
        }

        here.Environment["LD_PRELOAD"] = library;
        here.Environment[variable] = value;
    }
}
