namespace EcoSweep.Campaigns.Presentation;

/// <summary>Hands out stems for the files of figures, distinct even where file names ignore case.</summary>
internal sealed class FigureNames
{
    private readonly HashSet<string> _taken = new(StringComparer.OrdinalIgnoreCase);

    public static bool Allows(char letter) => char.IsAsciiLetterOrDigit(letter) || letter is '_' or '-';

    public static string OfContrast(string measure) => $"contrast-{measure}";

    public bool TryTake(string name) => _taken.Add(name);

    public string Unused(string wish)
    {
        var stem = string.Concat(wish.Select(letter => Allows(letter) ? letter : '-'));
        return TryTake(stem) ? stem : Enumerable.Range(2, _taken.Count).Select(number => $"{stem}-{number}").First(TryTake);
    }
}
