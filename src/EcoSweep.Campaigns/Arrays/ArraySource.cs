using EcoSweep.Campaigns.Diagnostics;
using EcoSweep.Campaigns.Text;
using EcoSweep.Ecology;

namespace EcoSweep.Campaigns.Arrays;

/// <summary>An array, and a sentence that says how its file was read.</summary>
internal sealed record ArrayReading(Value.Array Array, string Description);

/// <summary>One array file that is being read.</summary>
/// <param name="File">Its path, for messages.</param>
/// <param name="Request">What the campaign says.</param>
/// <param name="Parameter">What it gives.</param>
/// <param name="Model">The model that declares that.</param>
/// <param name="Mistakes">Where to report.</param>
internal sealed record ArraySource(string File, ArrayRequest Request, Parameter Parameter, Model Model, Mistakes Mistakes)
{
    private const int MostNamed = 3;

    /// <summary>As in links[i, j].</summary>
    public string Head => $"{Parameter.Name}[{string.Join(", ", Parameter.Indices)}]";

    public bool HasBothMargins => Request.Shape == ArrayShape.Named;

    public bool IsOfOneSet => Parameter.Sets is [var first, var second] && first == second;

    /// <summary>At its place in the campaign, so that a folder of like files gets one note.</summary>
    public void NoteOnce(string message) => Mistakes.Note(Request.Place, message);

    /// <param name="array">What was read.</param>
    /// <param name="form">Its shape, and which columns were what.</param>
    public ArrayReading Describe(Value.Array array, string form)
    {
        var axes = Enumerable.Range(0, array.Sizes.Count).GroupBy(axis => Parameter.Sets[axis], (set, same) =>
        {
            List<string> names = [.. same.SelectMany(axis => array.NamesOf(axis) ?? []).Distinct()];
            var count = Math.Max(names.Count, same.Max(axis => array.Sizes[axis]));
            var listed =
                names is [] ? "unnamed" : string.Join(", ", names.Take(MostNamed)) + (names.Count > MostNamed ? ", ..." : "");
            return $"{Numbers.Grouped(count)} of {set} ({listed})";
        });
        var links =
            Numbers.Counted(array.Listed.Count(amount => Math.Abs(amount) > 0), array.Sizes.Count > 1 ? "link" : "number");
        return new(array, $"{Head}: {Request.Written} is {form}. It has {string.Join(" and ", axes)}, and {links} other than 0.");
    }
}
