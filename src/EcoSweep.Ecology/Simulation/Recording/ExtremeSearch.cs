using EcoSweep.Ecology.Simulation.Loop;
using EcoSweep.Numerics.Stepping;
using EcoSweep.Numerics.Vectors;

namespace EcoSweep.Ecology.Simulation.Recording;

/// <summary>Finds the extremes of numbers between the samples that an average over time takes of them.</summary>
internal abstract class ExtremeSearch(Workspace workspace, Dynamics dynamics, double from, int count, Sampler sample)
    : TimeAverage(workspace, dynamics, from, count, sample)
{
    private const int MostRefinements = 4;

    private readonly double[] _row = new double[count];

    /// <summary>
    /// Climbs from the highest sample in the present part of a step to the tops of parabolas through its neighbours.
    /// </summary>
    /// <param name="number">Which.</param>
    /// <param name="sign">It is multiplied by this.</param>
    /// <param name="part">The step, and the fractions of it between which the samples lie.</param>
    /// <param name="toBeat">A top that cannot pass this is not climbed.</param>
    /// <returns>The share of the part at which it is highest, and its height there.</returns>
    protected (double X, double Y) FindHighest(int number, int sign, (Step Step, double Start, double End) part, double toBeat)
    {
        var best = 0;
        for (var node = 1; node < Nodes.Length; node++)
        {
            best = PointAt(node).Y > PointAt(best).Y || double.IsNaN(PointAt(node).Y) ? node : best;
        }

        var highest = PointAt(best);
        var centre = Math.Clamp(best, 1, Nodes.Length - 2);
        var parabola = new Parabola(PointAt(centre - 1), PointAt(centre), PointAt(centre + 1));
        for (var left = MostRefinements; left > 0 && parabola.Top is { } top && MayBeHighest(top.Y, parabola.Middle.Y); left--)
        {
            SampleAt(part.Step, Blend(part.Start, part.End, top.X), _row);
            var point = (top.X, Y: sign * _row[number]);
            highest = point.Y > highest.Y ? point : highest;
            parabola = parabola.Through(point);
        }

        return highest;

        (double X, double Y) PointAt(int node) => (Nodes[node], sign * Rows[node][number]);

        // The top may be off by as much as it rises above the sample.
        bool MayBeHighest(double top, double sampled) => top + (top - sampled) > Math.Max(toBeat, highest.Y);
    }

    /// <summary>Three points, from left to right.</summary>
    private readonly record struct Parabola((double X, double Y) Left, (double X, double Y) Middle, (double X, double Y) Right)
    {
        /// <summary>Null unless it has one between the outer points.</summary>
        public (double X, double Y)? Top
        {
            get
            {
                var leftSlope = (Middle.Y - Left.Y) / (Middle.X - Left.X);
                var bend = (((Right.Y - Middle.Y) / (Right.X - Middle.X)) - leftSlope) / (Right.X - Left.X);
                var x = (Left.X + Middle.X - (leftSlope / bend)) / 2;
                return bend < 0 && x > Left.X && x < Right.X ? (x, Middle.Y - (bend * (x - Middle.X) * (x - Middle.X))) : null;
            }
        }

        /// <summary>With a new point in place of an outer one, so that the higher of the two inner ones is the middle.</summary>
        public Parabola Through((double X, double Y) point)
        {
            var (first, second) = point.X < Middle.X ? (point, Middle) : (Middle, point);
            return first.Y > second.Y ? new(Left, first, second) : new(first, second, Right);
        }
    }
}
