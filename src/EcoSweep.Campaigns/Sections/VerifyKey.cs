using EcoSweep.Campaigns.Designs;
using EcoSweep.Campaigns.Diagnostics;
using EcoSweep.Campaigns.Text;
using EcoSweep.Campaigns.Toml;
using EcoSweep.Ecology;

namespace EcoSweep.Campaigns.Sections;

/// <summary>Reads and checks the key <c>verify</c>.</summary>
internal static class VerifyKey
{
    public const string Name = "verify";

    /// <returns>The number of checks in each cell.</returns>
    public static int Read(TomlTable document, Mistakes mistakes)
    {
        switch (document[Name])
        {
            case null:
                return 0;
            case TomlFlag flag:
                return flag.IsSet ? Checks.All : 0;
            case TomlNumber:
                return (int)(document.Whole(Name, 0, Limits.Runs, mistakes) ?? 0);
            case var other:
                mistakes.Add(other.Place,
                    $"{Name} must be true, to check every run, or the number of replicates to check in each cell.");
                return 0;
        }
    }

    /// <summary>Says where the key cannot do what it is for.</summary>
    public static void Check(TomlTable document, IEnumerable<Setting> settings, IReadOnlyList<Model> models, Mistakes mistakes)
    {
        var place = document.PlaceOf(Name);
        var exact = models.Where(model => model.FindParameter(Checks.Tolerance) is null).Select(model => model.Name).ToList();
        if (exact.Count > 0)
        {
            mistakes.Note(
                place.File, $"{Name} checks no run of {string.Join(" or ", exact)}, which has no {Checks.Tolerance} to tighten.");
        }

        var least = models.Max(model => model.FindParameter(Checks.Tolerance)?.Range.Minimum);
        var tooTight = settings.Where(setting => setting.Name == Checks.Tolerance)
            .Select(setting => (setting.Value as Value.Number)?.Amount)
            .FirstOrDefault(tolerance => tolerance is > 0 and < 1 && Checks.Tighten(tolerance.Value) < least);
        if (tooTight is not null)
        {
            mistakes.Add(place,
                $"{Name} needs a hundredth of {Checks.Tolerance} = {Numbers.Exact(tooTight.Value)}, and the least is "
                + $"{Numbers.Exact(least!.Value)}. Loosen {Checks.Tolerance}, or leave {Name} out.");
        }
    }
}
