using EcoSweep.Campaigns.Sheets;

namespace EcoSweep.Campaigns.Arrays;

/// <summary>The rows of a file that are not empty, before anything is made of them.</summary>
/// <param name="Rows">With an NA in quotes marked.</param>
/// <param name="Separator">Null for a workbook.</param>
internal sealed record Grid(List<SheetRow> Rows, char? Separator);
