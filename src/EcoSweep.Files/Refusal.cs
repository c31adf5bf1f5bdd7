using EcoSweep.Contracts;

namespace EcoSweep.Files;

/// <summary>Says which of the user's files are in the way, and what to do.</summary>
internal static class Refusal
{
    private const int MostShown = 10;

    public static BadInputException For(IReadOnlyList<string> reasons, bool involvesInput)
    {
        var lines = reasons.Take(MostShown).ToList();
        if (reasons.Count > MostShown)
        {
            lines.Add($"The same goes for {reasons.Count - MostShown} more.");
        }

        var those = reasons.Count == 1 ? "that file" : "those files";
        lines.Add(involvesInput
            ? $"Nothing was replaced. Choose another folder with --out, or move {those} and give the campaign the new path."
            : $"Nothing was replaced. Choose another folder with --out, or move, rename or delete {those}.");
        return new BadInputException(string.Join('\n', lines));
    }
}
