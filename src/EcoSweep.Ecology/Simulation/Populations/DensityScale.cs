using System.Runtime.CompilerServices;
using EcoSweep.Numerics.Vectors;

namespace EcoSweep.Ecology.Simulation.Populations;

/// <summary>
/// The variable in which a density is integrated: its level y = ∫ dN / (N Q(N / allee)), which is ln N above <c>allee</c>.
/// Then dy/dt = r exactly. So no density can turn negative, and a species that dies at a steady rate costs no steps, even
/// on its way over Q's ramp. Under a ceiling K, Q is 1 - N / K instead.
/// </summary>
internal readonly struct DensityScale(double allee, double ceiling = 0)
{
    private const int Intervals = 2048;

    /// <summary>
    /// x = N / allee on the ramp, and its slope, at even steps of z = (1 - 3(y - ln allee))^(-1/3), in which x is nearly
    /// linear.
    /// </summary>
    private static readonly (double X, double Slope)[] Nodes = Tabulate();

    private readonly double _rampLevel = Elementary.Log(allee);

    /// <summary>0 if there is no ramp.</summary>
    public double Allee => allee;

    /// <summary>0 if there is none.</summary>
    public double Ceiling => ceiling;

    /// <summary>Where the sign is negative, the level is that of the distance from the ceiling.</summary>
    [MethodImpl(Inline)]
    public Vec UnderCeiling(Vec level, Vec signs)
    {
        var odds = Elementary.Exp(level);
        var distance = ceiling * (odds / (All(ceiling) + odds));
        return Where(Less(signs, Vec.Zero), All(ceiling) - distance, distance);
    }

    /// <summary>For a scale without a ceiling.</summary>
    [MethodImpl(Inline)]
    public Vec Density(Vec level)
    {
        var density = Elementary.Exp(level);
        var isOnRamp = Less(level, All(_rampLevel));
        return !AnySet(isOnRamp) ? density : Where(isOnRamp, DensityOnRamp(level), density);
    }

    public double Level(double density)
    {
        if (ceiling > 0)
        {
            return Elementary.Log(density) - Elementary.Log((ceiling - density) / ceiling);
        }

        if (density >= allee || density <= 0)
        {
            return Elementary.Log(density);
        }

        double low = 0, high = 1;
        for (var halving = 0; halving < 200 && high - low > 1e-16 * high; halving++)
        {
            var middle = (low + high) / 2;
            (low, high) = allee * Interpolate(middle) < density ? (middle, high) : (low, middle);
        }

        return _rampLevel + ((1 - (1 / (high * high * high))) / 3);
    }

    [MethodImpl(Hot)]
    private Vec DensityOnRamp(Vec level)
    {
        var depth = AtLeast(All(_rampLevel) - level, Vec.Zero);
        var z = Elementary.InverseCubeRoot(Fma(All(3), AtMost(depth, All(1e300)), Vec.One));
        var levels = MemoryOf(ref level);
        var lanes = MemoryOf(ref z);
        for (var lane = 0; lane < Width; lane++)
        {
            if (levels[lane] < _rampLevel)
            {
                lanes[lane] = Interpolate(lanes[lane]);
            }
        }

        return allee * z;
    }

    [MethodImpl(Inline)]
    private static double Interpolate(double z)
    {
        var interval = Math.Min((int)(z * Intervals), Intervals - 1);
        var t = (z * Intervals) - interval;
        var (left, right) = (Nodes[interval], Nodes[interval + 1]);
        var rise = right.X - left.X;
        return left.X + (t * (rise + ((1 - t) * (((1 - t) * (left.Slope - rise)) + (t * (rise - right.Slope))))));
    }

    /// <summary>Solves dx/dz = x Q(x) / z⁴ down from x = z = 1 by the classical Runge-Kutta method.</summary>
    private static (double X, double Slope)[] Tabulate()
    {
        const double Step = 1.0 / Intervals;
        static double Slope(double z, double x) => x * Ramp.Q(x) / (z * z * z * z);

        var nodes = new (double X, double Slope)[Intervals + 1];
        var x = 1.0;
        for (var node = Intervals; node > 0; node--)
        {
            nodes[node] = (x, Step * Slope(node * Step, x));

            // The equation steepens as z falls, so the steps shrink with it.
            var parts = 1 + (128 / node);
            for (var part = 0; node > 1 && part < parts; part++)
            {
                var (h, z) = (Step / parts, (node - ((double)part / parts)) * Step);
                var k1 = h * Slope(z, x);
                var k2 = h * Slope(z - (h / 2), x - (k1 / 2));
                var k3 = h * Slope(z - (h / 2), x - (k2 / 2));
                x -= (k1 + (2 * k2) + (2 * k3) + (h * Slope(z - h, x - k3))) / 6;
            }
        }

        // Near 0, 10x³ = z³.
        nodes[0] = (0, Step * 0.46415888336127789);
        return nodes;
    }
}
