using EcoSweep.Campaigns.Presentation;
using EcoSweep.Ecology;

namespace EcoSweep.Reports.Data;

/// <summary>A column of a <see cref="Frame"/>: for each row a number, or an index into the levels. NaN is no value.</summary>
internal sealed record Variable(string Name, string Label, Func<int, double> At)
{
    /// <summary>The levels of a yes-or-no measure, where it is drawn as two categories.</summary>
    public static IReadOnlyList<string> NoAndYes { get; } = ["no", "yes"];

    /// <summary>The names of a factor's levels or of a result's categories.</summary>
    public IReadOnlyList<string>? Levels { get; init; }

    /// <summary>What the levels stand for, when all are numbers. They ascend once it is narrowed.</summary>
    public IReadOnlyList<double>? LevelNumbers { get; init; }

    /// <summary>Of a design's numeric factor, all its levels in ascending order, also those that no row has.</summary>
    public double[]? DesignNumbers { get; init; }

    /// <summary>Where a row stands for many results, of which it gives the mean: all of those.</summary>
    public Func<int, Pool?>? PoolAt { get; init; }

    /// <summary>Whether the design sets it, as opposed to a run giving it.</summary>
    public bool IsFactor { get; init; }

    public bool IsWhole { get; init; }

    /// <summary>Of a sampled parameter, its distribution.</summary>
    public Value? Sampling { get; init; }

    public bool IsSampled => Sampling is not null;

    /// <summary>What the figure's author has given for its axis or its colour bar.</summary>
    public AxisLimits? Limits { get; init; }

    /// <summary>False if a limit rules out a logarithmic axis.</summary>
    public bool MayBeLog => Limits is not { IsPositive: false };

    /// <summary>Whether it is a measure whose every value is 0 or 1.</summary>
    public bool IsYesOrNo { get; init; }

    /// <summary>
    /// Of a label such as "Competition width, ω", the symbol alone, for where room is short; otherwise the label.
    /// </summary>
    public string Symbol => Label.Split(' ')[^1].Trim('(', ')') is { Length: > 0 and <= 3 } last
        && (last.Length == 1 ? char.IsLetter(last[0]) : !last.All(char.IsAscii)) ? last : Label;

    public bool IsNumeric => Levels is null || LevelNumbers is not null;

    public int LevelCount => Levels?.Count ?? 0;

    /// <summary>Whether the campaign gave it as from, to and count.</summary>
    public bool IsGivenAsRange { get; init; }

    /// <summary>Whether its levels are enough numbers to draw a line through, or numbers within limits.</summary>
    public bool IsRange => Limits is not null
        ? LevelNumbers is not null
        : LevelNumbers?.Count >= (IsGivenAsRange ? 3 : 5) && !IsBunched;

    /// <summary>Whether its levels grow by a constant ratio, as <c>log = true</c> makes them, or nearly so.</summary>
    public bool IsGeometric => MayBeLog && (Sampling is Value.LogUniform || HasGeometricLevels);

    private bool HasGeometricLevels => LevelNumbers is [> 0 and var first, _, .., var last] numbers && last / first >= 10
        && Unevenness([.. numbers.Select(number => Math.Log(number))]) < Unevenness(numbers);

    /// <summary>Levels such as 0, 1e-9, 1e-7 and 1e-5 suit neither a linear axis nor a logarithmic one.</summary>
    private bool IsBunched => LevelNumbers is { Count: <= 12 } numbers && numbers[0] <= 0 && Unevenness(numbers) > 0.7;

    /// <summary>-1 where there is no value.</summary>
    public int Level(int row) => At(row) is var level && double.IsNaN(level) ? -1 : (int)level;

    /// <summary>Where the row lies on a numeric axis.</summary>
    public double Number(int row) => LevelNumbers is not { } numbers ? At(row)
        : Level(row) is >= 0 and var level ? numbers[level]
        : double.NaN;

    /// <summary>A level as a reader sees it, without the noise in the last digits of a computed range.</summary>
    public string Display(int level) => LevelNumbers is { } numbers ? Rounded.Text(numbers[level], digits: 6)
        : Levels![level] is "" ? "(empty)"
        : Levels[level];

    /// <summary>The same factor with only the levels that these rows have; numeric ones ascend.</summary>
    public Variable Narrowed(int rows)
    {
        var present = Enumerable.Range(0, rows).Select(Level).Where(level => level >= 0).Distinct()
            .OrderBy(level => LevelNumbers?[level] ?? level).ToList();
        var places = new double[LevelCount];
        foreach (var (place, level) in present.Index())
        {
            places[level] = place;
        }

        return this with
        {
            At = row => Level(row) is >= 0 and var level ? places[level] : double.NaN,
            Levels = [.. present.Select(level => Levels![level])],
            LevelNumbers = LevelNumbers is null ? null : [.. present.Select(level => LevelNumbers[level])],
        };
    }

    /// <summary>The widest gap, as a share of the whole.</summary>
    private static double Unevenness(IReadOnlyList<double> sorted) =>
        sorted.Zip(sorted.Skip(1), (one, next) => next - one).Max() / (sorted[^1] - sorted[0]);
}
