using System.Runtime.CompilerServices;
using EcoSweep.Ecology.Simulation.Loop;
using EcoSweep.Numerics.Stepping;
using EcoSweep.Numerics.Vectors;
using static EcoSweep.Ecology.Simulation.Recording.NodeSamples;

namespace EcoSweep.Ecology.Simulation.Recording;

/// <summary>Finds the extremes of numbers between the samples that an average over time takes of them.</summary>
internal abstract class ExtremeSearch(Workspace workspace, Dynamics dynamics, double from, Series series)
    : TimeAverage(workspace, dynamics, from, series)
{
    private const int MostRefinements = 4;

    /// <summary>
    /// Climbs from the highest sample in the present part of a step to the tops of parabolas through its neighbours.
    /// </summary>
    /// <param name="number">Which.</param>
    /// <param name="sign">It is multiplied by this.</param>
    /// <param name="part">The step, and the fractions of it between which the samples lie.</param>
    /// <param name="toBeat">A top that cannot pass this is not climbed.</param>
    /// <returns>The share of the part at which it is highest, and its height there.</returns>
    [MethodImpl(Hot)]
    protected (double X, double Y) FindHighest(int number, int sign, (Step Step, double Start, double End) part, double toBeat)
    {
        var (values, best) = (Samples.Of(number), 0);
        for (var node = 1; node < Nodes.Length; node++)
        {
            best = sign * values[node] > sign * values[best] || double.IsNaN(values[node]) ? node : best;
        }

        var highest = PointAt(values, sign, best);
        var centre = Math.Clamp(best, 1, Nodes.Length - 2);
        var parabola =
            new Parabola(PointAt(values, sign, centre - 1), PointAt(values, sign, centre), PointAt(values, sign, centre + 1));
        for (var left = MostRefinements; left > 0 && parabola.FindTop() is { } top; left--)
        {
            // The top may be off by as much as it rises above the sample.
            if (!(top.Y + (top.Y - parabola.Middle.Y) > Math.Max(toBeat, highest.Y)))
            {
                break;
            }

            var point = (top.X, Y: sign * Samples.At(part.Step, Blend(part.Start, part.End, top.X))[number]);
            highest = point.Y > highest.Y ? point : highest;
            parabola = parabola.Through(point);
        }

        return highest;
    }

    [MethodImpl(Inline)]
    private static (double X, double Y) PointAt(Block values, int sign, int node) => (Nodes[node], sign * values[node]);

    /// <summary>Three points, from left to right.</summary>
    private readonly record struct Parabola((double X, double Y) Left, (double X, double Y) Middle, (double X, double Y) Right)
    {
        /// <summary>Null unless it has one between the outer points.</summary>
        [MethodImpl(Inline)]
        public (double X, double Y)? FindTop()
        {
            // The slopes at both ends are multiplied by a b (a + b), since most parabolas are turned away before any division.
            var (a, b) = (Middle.X - Left.X, Right.X - Middle.X);
            var (leftRise, rightRise) = (Middle.Y - Left.Y, Right.Y - Middle.Y);
            var leftSlope = (leftRise * b * ((2 * a) + b)) - (rightRise * a * a);
            var rightSlope = (rightRise * a * (a + (2 * b))) - (leftRise * b * b);
            if (!(leftSlope > 0 && rightSlope < 0))
            {
                return null;
            }

            var x = Left.X + ((a + b) * leftSlope / (leftSlope - rightSlope));
            var bend = (rightSlope - leftSlope) / (2 * a * b * (a + b) * (a + b));
            return x > Left.X && x < Right.X ? (x, Middle.Y - (bend * (x - Middle.X) * (x - Middle.X))) : null;
        }

        /// <summary>With a new point in place of an outer one, so that the higher of the two inner ones is the middle.</summary>
        public Parabola Through((double X, double Y) point)
        {
            var (first, second) = point.X < Middle.X ? (point, Middle) : (Middle, point);
            return first.Y > second.Y ? new(Left, first, second) : new(first, second, Right);
        }
    }
}
