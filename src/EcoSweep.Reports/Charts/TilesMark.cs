using EcoSweep.Reports.Drawing;

namespace EcoSweep.Reports.Charts;

/// <summary>A map. Edges ascend, and colours are indexed [row, column] from the bottom left; null has no value.</summary>
internal sealed record TilesMark(double[] ColumnEdges, double[] RowEdges, Colour?[,] Colours) : Mark
{
    private const int MostRectangles = 900;

    public override IEnumerable<double> Xs => [ColumnEdges[0], ColumnEdges[^1]];

    public override IEnumerable<double> Ys => [RowEdges[0], RowEdges[^1]];

    /// <summary>Edges halfway between ascending centres, and as far beyond the outer ones.</summary>
    public static double[] Edges(IReadOnlyList<double> centres, bool isLog = false)
    {
        if (isLog)
        {
            return [.. Edges([.. centres.Select(centre => Math.Log(centre))]).Select(Math.Exp)];
        }

        if (centres.Count == 1)
        {
            return [centres[0] - 0.5, centres[0] + 0.5];
        }

        double[] inner = [.. centres.Zip(centres.Skip(1), (one, next) => (one + next) / 2)];
        return [(2 * centres[0]) - inner[0], .. inner, (2 * centres[^1]) - inner[^1]];
    }

    public override void Draw(ICanvas canvas, Viewport view)
    {
        double[] lefts = [.. ColumnEdges.Select(view.Left)], tops = [.. RowEdges.Select(view.Top)];
        if (Colours.Length > MostRectangles)
        {
            var (left, top, width, height) = view.Area;
            var columns = TileOfEachPixel(lefts, left, width);
            var rows = TileOfEachPixel([.. tops.Select(edge => -edge)], -(top + height), height);
            Array.Reverse(rows);
            canvas.Image(
                new Raster(columns.Length, rows.Length,
                    (x, y) => rows[y] < 0 || columns[x] < 0 ? null : Colours[rows[y], columns[x]]),
                view.Area);
            return;
        }

        for (var row = 0; row < tops.Length - 1; row++)
        {
            for (var column = 0; column < lefts.Length - 1; column++)
            {
                if (Colours[row, column] is { } colour)
                {
                    canvas.Rectangle(Area.Between(new(lefts[column], tops[row]), new(lefts[column + 1], tops[row + 1])), colour);
                }
            }
        }
    }

    /// <summary>The tile under each device pixel along one side, or -1.</summary>
    private static int[] TileOfEachPixel(double[] edges, double start, double length)
    {
        var tiles = new int[(int)Math.Round(length * SkiaFiles.Density)];
        for (var pixel = 0; pixel < tiles.Length; pixel++)
        {
            var found = Array.BinarySearch(edges, start + ((pixel + 0.5) * length / tiles.Length));
            var tile = found >= 0 ? found : ~found - 1;
            tiles[pixel] = tile < edges.Length - 1 ? tile : -1;
        }

        return tiles;
    }
}
