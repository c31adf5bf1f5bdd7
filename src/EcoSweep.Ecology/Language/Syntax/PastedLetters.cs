using System.Text.RegularExpressions;
using EcoSweep.Ecology.Formulas;

namespace EcoSweep.Ecology.Language.Syntax;

/// <summary>
/// Respells a model that declares a name with one code of a letter, and uses it with another. Those may be two names in a model
/// that has no mistake, so this is only for one that has.
/// </summary>
internal static partial class PastedLetters
{
    public static string AsDeclared(string text)
    {
        var statements = ModelSource.Parse(text, [])?.Statements ?? [];
        var names = statements.Where(each => each.Kind != StatementKind.Rate).Select(each => each.Name).ToList();
        foreach (var (variant, usual) in LookAlikes.Usual)
        {
            var (hasVariant, hasUsual) =
                (names.Exists(name => name.Contains(variant)), names.Exists(name => name.Contains(usual)));

            // Words of the language have an h, which must stay.
            text = !hasVariant ? text.Replace(variant, usual)
                : !hasUsual && !char.IsAscii(usual) ? text.Replace(usual, variant)
                : text;
        }

        return names.Contains("π") ? text : Pi().Replace(text, "pi");
    }

    [GeneratedRegex(@"\bπ\b")]
    private static partial Regex Pi();
}
