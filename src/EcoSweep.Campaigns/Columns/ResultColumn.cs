using EcoSweep.Ecology;

namespace EcoSweep.Campaigns.Columns;

/// <summary>A column that models fill. The label is what a figure's axis calls it.</summary>
internal sealed record ResultColumn(string Name, ColumnKind Kind, string Label, string Help, IReadOnlyList<string> Categories)
{
    /// <summary>Whether it is a number that is 0 or 1, unless a run has averaged it.</summary>
    public bool IsYesOrNo { get; init; }

    public static ResultColumn Of(Column column) =>
        new(column.Name, column.Kind, column.Label, column.Help, column.Categories) { IsYesOrNo = column.IsYesOrNo };

    /// <summary>One column for each name that several models may share, in the order of first appearance.</summary>
    public static IReadOnlyList<ResultColumn> Union(IEnumerable<ResultColumn> columns) =>
    [
        .. columns.GroupBy(column => column.Name).Select(same => same.First() with
        {
            Kind = same.All(column => column.Kind == same.First().Kind) ? same.First().Kind : ColumnKind.Number,
            IsYesOrNo = same.All(column => column.IsYesOrNo),
            Categories = [.. same.SelectMany(column => column.Categories).Distinct()],
        }),
    ];
}
