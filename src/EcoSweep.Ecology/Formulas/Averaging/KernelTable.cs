using System.Runtime.CompilerServices;
using EcoSweep.Numerics.Vectors;

namespace EcoSweep.Ecology.Formulas.Averaging;

/// <summary>A formula of two phenotypes on an even grid that is fine enough for plain sums to average it.</summary>
internal sealed class KernelTable(Workspace workspace, CompiledFormula formula)
{
    public const int MostPoints = 1024;

    /// <summary>Differences of this order show what the grid fails to resolve: kinks, jumps and narrow peaks.</summary>
    private const int Order = 12;

    private const double Unresolved = 1e-10;

    private readonly Evaluator _evaluator = new(formula);
    private readonly Block _largestInLane = workspace.Block(Group);
    private Block _store;
    private int _capacity;

    /// <summary>A column for each y, and a row for each z.</summary>
    public Columns Values { get; private set; }

    public double First { get; private set; }

    public double Spacing { get; private set; }

    /// <summary>The largest magnitude in the table.</summary>
    public double Largest => _largestInLane.LargestMagnitude(Group);

    public double Last => First + ((Values.Stride - 1) * Spacing);

    /// <summary>Tabulates a range at that spacing or a finer one. False if no grid within the limit resolves it.</summary>
    public bool TryCover(double from, double to, double widestSpacing)
    {
        for (var spacing = widestSpacing; (to - from) / spacing < MostPoints - 1; spacing /= 2)
        {
            var points = Padded((int)((to - from) / spacing) + Order + 2);
            if (points <= MostPoints && points > _capacity)
            {
                _capacity = Math.Min(MostPoints, Padded(points + (points / 4)));
                _store = workspace.Block(_capacity * _capacity);
            }

            (Values, First, Spacing) = (new(_store, points), from, spacing);
            if (points <= MostPoints && Fill())
            {
                return true;
            }
        }

        return false;
    }

    /// <summary>The value where both phenotypes are at the grid point nearest to this one.</summary>
    public double NearDiagonal(double phenotype)
    {
        var point = (int)Math.Round((phenotype - First) / Spacing);
        return Values[point][point];
    }

    /// <returns>Whether the values are finite and smooth.</returns>
    [MethodImpl(Hot)]
    private bool Fill()
    {
        var (values, points) = (Values, Values.Stride);
        var largest = _largestInLane;
        for (var at = 0; at < Group; at += Width)
        {
            largest.At(at) = All(1e-3);
        }

        for (var y = 0; y < points; y++)
        {
            for (var z = 0; z < points; z += Width)
            {
                values[y].At(z) = _evaluator.At(Fma(Vec.Indices + All(z), All(Spacing), All(First)), All(First + (y * Spacing)));
                largest.At(z % Group) = AtLeast(largest.At(z % Group), Abs(values[y].At(z)));
            }
        }

        // The mean over a group's lanes, so that a narrow peak cannot excuse its own roughness.
        var size = 0.0;
        for (var lane = 0; lane < Group; lane++)
        {
            size += largest[lane] / Group;
        }

        return IsSmooth(Unresolved * (1 << Order) * size);
    }

    [MethodImpl(Hot)]
    private bool IsSmooth(double limit)
    {
        var (values, points) = (Values, Values.Stride);
        for (var line = 0; line < points; line += Group)
        {
            for (var start = 0; start < points - Order; start++)
            {
                // A group of lines at a time along y, and a group of starting points at a time along z.
                var alongY = values[start].From(line);
                var alongZ = values[line + (start % Group)].From(Math.Min(start & -Group, points - Order - Group));
                for (var at = 0; at < Group; at += Width)
                {
                    var roughness = Abs(Difference(alongY.From(at), points)) + Abs(Difference(alongZ.From(at), 1));
                    if (!AllSet(Less(roughness, All(limit))))
                    {
                        return false;
                    }
                }
            }
        }

        return true;
    }

    [MethodImpl(Inline)]
    private static Vec Difference(Block values, int step)
    {
        ReadOnlySpan<double> binomials = [1, -12, 66, -220, 495, -792, 924, -792, 495, -220, 66, -12, 1];
        var sum = Vec.Zero;
        for (var k = 0; k <= Order; k++)
        {
            sum = Fma(All(binomials[k]), values.At(k * step), sum);
        }

        return sum;
    }
}
