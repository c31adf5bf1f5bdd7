using EcoSweep.Ecology.Formulas;

namespace EcoSweep.Ecology.Language.Syntax;

/// <summary>A place in a model's text. Lines and columns count from 1.</summary>
internal readonly record struct TextPlace(int Line, int Column);

internal sealed record ModelMistake(TextPlace Place, string Message)
{
    /// <summary>" Did you mean ...?" if a known word is near, to end a message with.</summary>
    public static string Hint(string given, IEnumerable<string> known) =>
        NearestWord.To(given, known) is { } meant ? $" Did you mean '{meant}'?" : "";
}

/// <summary>All that is wrong with a model's text.</summary>
internal sealed class ModelMistakesException(string file, IReadOnlyList<ModelMistake> mistakes) : FormatException(
    string.Join('\n', mistakes.Select(mistake => $"{file}:{mistake.Place.Line}:{mistake.Place.Column}: {mistake.Message}")))
{
    public IReadOnlyList<ModelMistake> Mistakes => mistakes;
}

/// <summary>A mistake that shows only in compiling, such as passing one of the <see cref="ModelLimits"/>.</summary>
internal sealed class CompilingException(string message) : Exception(message);
