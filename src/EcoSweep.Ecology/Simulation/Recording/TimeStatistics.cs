using EcoSweep.Ecology.Simulation.Loop;
using EcoSweep.Numerics.Stepping;
using EcoSweep.Numerics.Vectors;

namespace EcoSweep.Ecology.Simulation.Recording;

/// <summary>What is wanted of some numbers, beside their means.</summary>
/// <param name="Count">The numbers.</param>
/// <param name="Pairs">Those whose covariance is wanted.</param>
/// <param name="Extremes">A number, and 1 for its highest value or -1 for its lowest.</param>
internal sealed record WantedStatistics(int Count, (int First, int Second)[] Pairs, (int Number, int Sign)[] Extremes);

/// <summary>Takes covariances and extremes from the same samples as the averages over time.</summary>
internal sealed class TimeStatistics(Workspace workspace, Dynamics dynamics, double from, WantedStatistics wanted, Sampler sample)
    : TimeAverage(workspace, dynamics, from, wanted.Count, sample)
{
    private const int MostRefinements = 4;

    /// <summary>For each extreme, the highest of its number times its sign.</summary>
    private readonly double[] _highest = [.. wanted.Extremes.Select(_ => double.NegativeInfinity)];

    private readonly double[] _row = new double[wanted.Count];

    public Moments Moments { get; } = new(wanted.Count, wanted.Pairs);

    public double ExtremeAt(int extreme) => wanted.Extremes[extreme].Sign * _highest[extreme];

    public override void Begin(IStepper stepper)
    {
        base.Begin(stepper);
        Moments.Clear();
        Array.Fill(_highest, double.NegativeInfinity);
    }

    public override void Add(double[] values, double duration)
    {
        base.Add(values, duration);
        Moments.Add(values, duration);
        for (var at = 0; duration > 0 && at < _highest.Length; at++)
        {
            _highest[at] = Math.Max(_highest[at], HeightIn(values, at));
        }
    }

    /// <summary>Adds a time in which all that another has seen repeats.</summary>
    public void Add(TimeStatistics other, double duration)
    {
        base.Add(other.Averages(), duration);
        Moments.Add(other.Moments, duration);
        for (var at = 0; duration > 0 && at < _highest.Length; at++)
        {
            _highest[at] = Math.Max(_highest[at], other._highest[at]);
        }
    }

    protected override void AddPart(Step step, double start, double end)
    {
        base.AddPart(step, start, end);
        for (var node = 0; node < Nodes.Length; node++)
        {
            Moments.Add(Rows[node], FineWeights[node] * (end - start) * step.Length);
        }

        for (var at = 0; at < _highest.Length; at++)
        {
            FindHighest(at, step, start, end);
        }
    }

    private double HeightIn(double[] row, int extreme) => wanted.Extremes[extreme].Sign * row[wanted.Extremes[extreme].Number];

    /// <summary>Climbs from the highest sample to the tops of parabolas through its neighbours.</summary>
    private void FindHighest(int extreme, Step step, double start, double end)
    {
        var best = 0;
        for (var node = 0; node < Nodes.Length; node++)
        {
            _highest[extreme] = Math.Max(_highest[extreme], HeightIn(Rows[node], extreme));
            best = HeightIn(Rows[node], extreme) > HeightIn(Rows[best], extreme) ? node : best;
        }

        var centre = Math.Clamp(best, 1, Nodes.Length - 2);
        var parabola = new Parabola(PointAt(centre - 1), PointAt(centre), PointAt(centre + 1));
        for (var left = MostRefinements; left > 0 && parabola.Top is { } top && MayBeHighest(top.Y, parabola.Middle.Y); left--)
        {
            SampleAt(step, Blend(start, end, top.X), _row);
            _highest[extreme] = Math.Max(_highest[extreme], HeightIn(_row, extreme));
            parabola = parabola.Through((top.X, HeightIn(_row, extreme)));
        }

        (double X, double Y) PointAt(int node) => (Nodes[node], HeightIn(Rows[node], extreme));

        // The top may be off by as much as it rises above the sample.
        bool MayBeHighest(double top, double sampled) => top + (top - sampled) > _highest[extreme];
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
