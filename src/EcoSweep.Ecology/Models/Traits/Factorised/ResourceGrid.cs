using System.Runtime.CompilerServices;
using EcoSweep.Ecology.Models.Traits.Terms;
using EcoSweep.Numerics.Vectors;

namespace EcoSweep.Ecology.Models.Traits.Factorised;

/// <summary>
/// How the species use an even grid of resources. Species i uses resource y at the rate
/// U_i(y) = √(2ω / (√π A_i)) exp(-2(u_i - y)² / A_i), with A_i = ω² + 4v_i, and all together use F(y) = Σ_j N_j U_j(y).
/// </summary>
internal sealed class ResourceGrid(Workspace workspace, int capacity, int mostPoints, double omega)
{
    /// <summary>U is computed afresh after this many points either way, since each product adds its rounding.</summary>
    private const int LongestWalk = 12;

    /// <summary>In units of √A. U is below rounding this far from its mean.</summary>
    private const double Tail = 4.5;

    private readonly Block _height = workspace.Block(capacity);
    private readonly Block _tail = workspace.Block(capacity);
    private readonly Block _firstStep = workspace.Block(capacity);
    private readonly Block _steepening = workspace.Block(capacity);
    private readonly Block _use = workspace.Block(Padded(capacity) * Room(mostPoints));
    private double _margin;

    /// <summary>1 / A</summary>
    public Block PerA { get; } = workspace.Block(capacity);

    /// <summary>y</summary>
    public Block Positions { get; } = workspace.Block(Room(mostPoints));

    /// <summary>F</summary>
    public Block Totals { get; } = workspace.Block(Room(mostPoints));

    /// <summary>U, with a column for each point.</summary>
    public Columns Use { get; private set; }

    /// <summary>An even number.</summary>
    public int Points { get; private set; }

    public double Spacing { get; private set; }

    /// <summary>
    /// The most points that a grid can have when <paramref name="points"/> are needed, since walks are of one length.
    /// </summary>
    public static int Room(int points) => points + (points / LongestWalk) + 2;

    /// <param name="community">The species.</param>
    /// <param name="spacing">In units of the least √A.</param>
    [MethodImpl(Hot)]
    public void Prepare(Community community, double spacing)
    {
        var (narrowest, widest) = community.Variance.Extremes(community.Count);
        Spacing = spacing * Math.Sqrt((omega * omega) + (4 * narrowest));

        // Far enough for a product of two U to vanish.
        _margin = 3 * Math.Sqrt((omega * omega) + (4 * widest));
        Use = new(_use, Padded(community.Count));
        for (var i = 0; i < community.Count; i += Width)
        {
            var a = All(omega * omega) + (4 * community.Variance.At(i));
            PerA.At(i) = Vec.One / a;
            _height.At(i) = Sqrt(2 * omega / Elementary.SqrtPi * PerA.At(i));
            _tail.At(i) = Tail * Sqrt(a);
            _firstStep.At(i) = Elementary.Exp(-2 * Spacing * Spacing * PerA.At(i));
            _steepening.At(i) = Elementary.Exp(-4 * Spacing * Spacing * PerA.At(i));
        }
    }

    public double PointsNeeded(double lowestMean, double highestMean) =>
        ((highestMean - lowestMean + (2 * _margin)) / Spacing) + 2;

    /// <summary>The points beyond which neither of two species uses anything.</summary>
    [MethodImpl(Inline)]
    public (int From, int To) PointsUsed(Community community, int one, int other)
    {
        var lowest = AtMost(community.Mean[one] - _tail[one], community.Mean[other] - _tail[other]);
        var highest = AtLeast(community.Mean[one] + _tail[one], community.Mean[other] + _tail[other]);
        var from = (int)((lowest - Positions[0]) / Spacing);
        var last = (int)((highest - Positions[0]) / Spacing);
        return (Math.Max(0, from), Math.Min(Points - 1, last) + 1);
    }

    /// <summary>Tabulates U and F on at least that many points.</summary>
    [MethodImpl(Hot)]
    public void Lay(Community community, double lowestMean, int points)
    {
        var stretches = (points + (2 * LongestWalk) - 1) / (2 * LongestWalk);
        var walk = (points + (2 * stretches) - 1) / (2 * stretches);
        Points = 2 * walk * stretches;
        for (var m = 0; m < Points; m += Width)
        {
            Positions.At(m) = Fma(Vec.Indices + All(m), All(Spacing), All(lowestMean - _margin));
        }

        for (var middle = walk; middle < Points; middle += 2 * walk)
        {
            WalkFrom(community, middle, walk);
        }

        SumUse(community);
    }

    /// <summary>From one point to the next U changes by a ratio, and that ratio by a constant. So a walk needs no exp.</summary>
    [MethodImpl(Hot)]
    private void WalkFrom(Community community, int middle, int walk)
    {
        var use = Use;
        for (var i = 0; i < community.Count; i += Width)
        {
            var distance = community.Mean.At(i) - All(Positions[middle]);
            var isOutOfReach = Less(_tail.At(i) + All(walk * Spacing), Abs(distance));
            var rate = ZeroWhere(isOutOfReach, 2 * distance * PerA.At(i));
            var pull = Elementary.Exp(2 * Spacing * rate);
            var upRatio = _firstStep.At(i) * pull;
            var downRatio = _firstStep.At(i) / pull;
            var up = ZeroWhere(isOutOfReach, _height.At(i) * Elementary.Decay(-rate * distance));
            var down = up;
            var steepening = _steepening.At(i);
            Block above = use[middle].From(i), below = above;
            for (var left = walk; left > 0; left--)
            {
                below = use.Previous(below);
                below.At(0) = down *= downRatio;
                downRatio *= steepening;
                above.At(0) = up;
                above = use.Next(above);
                up *= upRatio;
                upRatio *= steepening;
            }
        }
    }

    [MethodImpl(Hot)]
    private void SumUse(Community community)
    {
        var (use, totals, density) = (Use, Totals, community.Density);
        nint count = community.Count, points = Points;
        for (nint m = 0; m < points; m += 2)
        {
            Block here = use[m], next = use.Next(here);
            RunningSum first = default, second = default;
            for (nint i = 0; i < count; i += Width)
            {
                first.AddProduct(here.At(i), density.At(i));
                second.AddProduct(next.At(i), density.At(i));
            }

            totals[m] = first.Total;
            totals[m + 1] = second.Total;
        }
    }
}
