using EcoSweep.Campaigns.Designs;

namespace EcoSweep.Reports.Data;

/// <summary>A design's factors as the variables of a frame.</summary>
internal static class DesignVariables
{
    /// <summary>Each row stands for a cell. Rows of one cell mostly follow one another.</summary>
    public static List<Variable> Of(Design design, IReadOnlyList<int> cellOfRow)
    {
        var levels = design.Factors.Select(_ => new List<int>()).ToList();
        var stretchOfRow = new int[cellOfRow.Count];
        var stretches = 0;
        for (var row = 0; row < cellOfRow.Count; row++)
        {
            if (row == 0 || cellOfRow[row] != cellOfRow[row - 1])
            {
                stretches++;
                foreach (var (factor, level) in design.Levels(cellOfRow[row]).Index())
                {
                    levels[factor].Add(level);
                }
            }

            stretchOfRow[row] = stretches - 1;
        }

        return [.. design.Factors.Select(
            (factor, index) => Of(factor, row => levels[index][stretchOfRow[row]]).Narrowed(cellOfRow.Count))];
    }

    /// <summary>A sampled parameter is drawn as a number that each run has, and not by its levels.</summary>
    public static Variable Loosened(Variable factor, Sample? sample) =>
        sample?.Parameters.FirstOrDefault(each => each.Name == factor.Name) is { } parameter
            ? new(factor.Name, factor.Label, factor.Number) { Sampling = parameter.Value }
            : factor;

    public static bool HasOnlyNumbers(Factor factor) => factor.Levels.All(level => double.IsFinite(level.Number));

    private static Variable Of(Factor factor, Func<int, double> levelOfRow)
    {
        double[]? numbers = HasOnlyNumbers(factor) ? [.. factor.Levels.Select(level => level.Number)] : null;
        return new Variable(factor.Name, factor.Title, levelOfRow)
        {
            IsFactor = true,
            IsGivenAsRange = factor.IsRange,
            IsWhole = factor.Kind == FactorKind.Count,
            Levels = [.. factor.Levels.Select(level => level.Label)],
            LevelNumbers = numbers,
            DesignNumbers = numbers?.Order().ToArray(),
        };
    }
}
