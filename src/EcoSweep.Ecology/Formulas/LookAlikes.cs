namespace EcoSweep.Ecology.Formulas;

/// <summary>Letters that have two codes, such as the micro sign and the Greek mu.</summary>
internal static class LookAlikes
{
    /// <summary>Each variant, with the usual letter.</summary>
    public static IReadOnlyDictionary<char, char> Usual { get; } = new Dictionary<char, char>
    {
        ['\u00b5'] = 'μ',
        ['\u2126'] = 'Ω',
        ['ϵ'] = 'ε',
        ['ϑ'] = 'θ',
        ['ϰ'] = 'κ',
        ['ϕ'] = 'φ',
        ['ϱ'] = 'ρ',
        ['ℎ'] = 'h',
    };
}
