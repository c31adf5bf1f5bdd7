using EcoSweep.Campaigns.Columns;
using EcoSweep.Campaigns.Designs;
using EcoSweep.Campaigns.Diagnostics;
using EcoSweep.Ecology;

namespace EcoSweep.Campaigns.Checking;

/// <summary>Finds names that would mean two things.</summary>
internal static class NameCheck
{
    public static void Run(Design design, IReadOnlyList<Model> models, Func<Factor, Place> placeOf, Mistakes mistakes)
    {
        var measures = models.SelectMany(model => model.Measures).Select(ResultColumn.Of);
        var reserved = ColumnNames.Reserved([.. measures], design.HasChecks);
        foreach (var factor in design.Factors.Where(factor => factor.Name == "" || reserved.Contains(factor.Name)))
        {
            mistakes.Add(placeOf(factor), factor.Name == ""
                ? "A factor needs a name."
                : $"The results have a column {factor.Name} of their own. Rename this one, say to given_{factor.Name}.");
        }

        foreach (var setting in design.Common.Where(setting => setting.Place != default))
        {
            if (design.Constants.Contains(setting.Name))
            {
                var parameter = models.Select(model => model.FindParameter(setting.Name)).OfType<Parameter>().FirstOrDefault();
                if (parameter is { YieldsItsName: true })
                {
                    mistakes.Note(setting.Place, $"{setting.Name} is a constant here, so it enters only formulas. "
                        + "To set the parameter of that name, move it to [parameters].");
                }
                else if (setting.Name == Setting.Model || parameter is not null)
                {
                    mistakes.Add(setting.Place,
                        $"{setting.Name} is a parameter. Set it under [parameters], or give the constant another name.");
                }
            }
            else if (!design.IsListed
                && design.Factors.FirstOrDefault(factor => factor.ShowsValues && factor.Name == setting.Name) is { } factor)
            {
                var role = design.ChosenFactors.Contains(factor) ? "a factor" : "sampled";
                mistakes.Add(setting.Place, $"{setting.Name} is also {role}, on line {placeOf(factor).Line}, "
                    + "so this value would never be used. Keep one.");
            }
        }
    }
}
