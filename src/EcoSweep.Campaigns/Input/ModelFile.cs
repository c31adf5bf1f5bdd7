using EcoSweep.Campaigns.Diagnostics;
using EcoSweep.Ecology;
using EcoSweep.Ecology.Language.Syntax;

namespace EcoSweep.Campaigns.Input;

/// <summary>Reads a <c>.model</c> file.</summary>
internal static class ModelFile
{
    public const string Role = "model";
    public const string Extension = ".model";

    /// <summary>The compiler's own limit is on characters, and lower.</summary>
    public const int MostBytes = 1 << 20;

    /// <summary>Whether a value of <c>model</c> is a path, and not the name of a built-in model.</summary>
    public static bool IsNamedBy(string value) => value.EndsWith(Extension, StringComparison.OrdinalIgnoreCase);

    /// <summary>For an unknown model that looks like a path.</summary>
    public static string AdviceOn(string value) =>
        value.AsSpan().ContainsAny('.', '/') ? $" A model file's name ends in {Extension}." : "";

    /// <summary>The model, or null after its mistakes.</summary>
    public static Model? Read(NamedFile file, string name, Mistakes mistakes)
    {
        if (TextDecoding.Decode(file.Bytes, file.Path, mistakes) is not { } text)
        {
            return null;
        }

        try
        {
            return Model.FromEquations(text, name);
        }
        catch (ModelMistakesException error)
        {
            mistakes.Quote(file.Path, text);
            foreach (var (place, message) in error.Mistakes)
            {
                mistakes.Add(new Place(file.Path, place.Line, place.Column), message);
            }

            return null;
        }
    }

    /// <exception cref="MistakesException">It cannot be read, or has mistakes.</exception>
    public static Model Load(string path)
    {
        var mistakes = new Mistakes();
        var bytes = InputFile.ReadBytes(path, MostBytes, new Place(path), mistakes);
        return (bytes is null ? null : Read(new(path, bytes), path, mistakes)) ?? throw mistakes.ToException();
    }
}
