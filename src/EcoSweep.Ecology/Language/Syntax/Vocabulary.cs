using EcoSweep.Ecology.Formulas;

namespace EcoSweep.Ecology.Language.Syntax;

internal enum StatisticKind
{
    Mean,
    Sd,
    Min,
    Max,
    Correlation,
    Autocorrelation,
    FirstTime,
    Lyapunov,
}

/// <summary>The distributions whose entries are drawn together.</summary>
internal enum JointDraw
{
    Multinormal,
    Multinomial,
    Sample,
    Pick,
}

/// <summary>The functions that give one number for a square matrix.</summary>
internal enum MatrixFunction
{
    Eigenvalue,
    SpectralRadius,
    Determinant,
    LogDeterminant,

    /// <summary>Any number with the sign of <see cref="Eigenvalue"/>. It has no name in a model.</summary>
    SignOfEigenvalue,
}

/// <summary>The words that models have beyond those of formulas.</summary>
internal static class Vocabulary
{
    public const string Time = "t";
    public const string Sum = "sum";
    public const string Product = "product";
    public const string Minimum = "minimum";
    public const string Maximum = "maximum";
    public const string Count = "count";
    public const string Derivative = "derivative";
    public const string Average = "average";
    public const string Normal = "normal";
    public const string Start = "start";
    public const string At = "at";
    public const string Every = "every";
    public const string When = "when";
    public const string From = "from";
    public const string Rate = "rate";
    public const string Next = "next";
    public const string Require = "require";
    public const string Stage = "stage";
    public const string Lyapunov = "lyapunov";
    public const string Jacobian = "jacobian";
    public const string Solve = "solve";
    public const string Ring = "ring";

    /// <summary>This list never grows: a later function must leave a model's own names alone.</summary>
    public static IReadOnlyList<string> ReservedFunctions { get; } =
        [.. Functions.First.Keys, Sum, Product, Minimum, Maximum, Count, Derivative, Average, Start];

    public static IReadOnlyDictionary<string, MatrixFunction> MatrixFunctions { get; } = new Dictionary<string, MatrixFunction>
    {
        ["eigenvalue"] = MatrixFunction.Eigenvalue,
        ["spectral_radius"] = MatrixFunction.SpectralRadius,
        ["determinant"] = MatrixFunction.Determinant,
        ["log_determinant"] = MatrixFunction.LogDeterminant,
    };

    /// <summary>All but the statistics.</summary>
    public static IReadOnlyList<string> AllFunctions { get; } =
        [.. ReservedFunctions.Union(Functions.Arities.Keys), .. MatrixFunctions.Keys, Jacobian];

    public static IReadOnlyDictionary<string, StatisticKind> Statistics { get; } = new Dictionary<string, StatisticKind>
    {
        ["time_mean"] = StatisticKind.Mean,
        ["time_sd"] = StatisticKind.Sd,
        ["time_min"] = StatisticKind.Min,
        ["time_max"] = StatisticKind.Max,
        ["time_correlation"] = StatisticKind.Correlation,
        ["time_autocorrelation"] = StatisticKind.Autocorrelation,
        ["first_time"] = StatisticKind.FirstTime,
        [Lyapunov] = StatisticKind.Lyapunov,
    };

    /// <summary>Like the other distributions, these have a meaning only after a tilde.</summary>
    public static IReadOnlyDictionary<string, JointDraw> JointDraws { get; } = new Dictionary<string, JointDraw>
    {
        ["multinormal"] = JointDraw.Multinormal,
        ["multinomial"] = JointDraw.Multinomial,
        ["sample"] = JointDraw.Sample,
        ["pick"] = JointDraw.Pick,
    };

    public static int ArityOf(StatisticKind kind) => kind switch
    {
        StatisticKind.Lyapunov => 0,
        StatisticKind.Correlation or StatisticKind.Autocorrelation => 2,
        _ => 1,
    };

    public static bool IsReduction(string function) => function is Sum or Product or Minimum or Maximum;
}
