using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using EcoSweep.Numerics.Vectors;
using MathNet.Numerics.Integration;

namespace EcoSweep.Ecology.Formulas.Averaging;

/// <summary>
/// Averages a formula of one variable over normal distributions, by Gauss-Legendre panels that are halved around every kink,
/// jump and peak until those no longer matter. Not thread-safe.
/// </summary>
internal sealed class LineQuadrature(CompiledFormula formula, int variable)
{
    /// <summary>How far the panels always reach, in standard deviations.</summary>
    public const double Reach = 8.5;

    /// <summary>How far they follow a formula that grows faster than the distribution falls.</summary>
    private const double FarthestReach = 26;

    private const int NodesPerPanel = 16;
    private const int MostPanels = 20_000;
    private const double PanelTolerance = 1e-14;

    /// <summary>An average that may be off by more than this share of the formula's size is reported.</summary>
    private const double Accuracy = 1e-8;

    private static readonly (Vec Nodes, Vec Weights, Vec TailEven, Vec TailOdd)[] Rule = MakeRule();

    private readonly Evaluator _evaluator = new(formula);
    private readonly Enclosure[] _enclosures = new Enclosure[formula.Steps.Length];
    private readonly List<(Vec Offsets, Vec Masses)> _samples = [];
    private readonly Vec[] _values = new Vec[Rule.Length];
    private double _centre;
    private double _sigma;
    private double _doubt;
    private double _size;
    private double _weightedSize;
    private bool _isTailLost;
    private int _panels;

    /// <summary>What is wrong with the last <see cref="Sample"/>, if anything.</summary>
    public string? Trouble =>
        !double.IsFinite(_size) ? "is not a finite number"
        : _isTailLost ? "grows too fast to be averaged"
        : _doubt > Accuracy * _sigma * Math.Max(_size, 1e-3) ? "could not be averaged accurately"
        : null;

    public Vec At(Vec points) =>
        variable == 0 ? _evaluator.At(points)
        : variable == 1 ? _evaluator.At(Vec.Zero, points)
        : _evaluator.At(Vec.Zero, Vec.Zero, points);

    public Enclosure Over(double from, double to)
    {
        Enclosure.Fill(formula.Steps, variable, from, to, _enclosures);
        return _enclosures[^1];
    }

    /// <summary>
    /// Samples the formula for averages around a centre, with standard deviations from half of sigma up to sigma.
    /// </summary>
    public void Sample(double centre, double sigma)
    {
        const int FirstPanels = 6;
        (_centre, _sigma, _doubt, _size, _panels) = (centre, sigma, 0, 0, 0);
        _samples.Clear();
        _weightedSize = 0;
        _isTailLost = false;
        var width = 2 * Reach * sigma / FirstPanels;
        for (var panel = -FirstPanels / 2; panel < FirstPanels / 2; panel++)
        {
            Cover(panel * width, (panel + 1) * width);
        }

        CoverTail(side: -1);
        CoverTail(side: 1);
    }

    [MethodImpl(Hot)]
    public double Average(double variance)
    {
        var sum = default(RunningSum);
        foreach (var (offsets, masses) in _samples)
        {
            sum.AddProduct(masses, Elementary.Exp(-0.5 / variance * offsets * offsets));
        }

        return sum.Total / Math.Sqrt(Math.Tau * variance);
    }

    /// <summary>Adds the panels beyond the usual reach that weigh anything. The formula need not be defined out there.</summary>
    private void CoverTail(int side)
    {
        const double Stride = 0.5;
        var wasNeeded = false;
        for (var near = Reach; near < FarthestReach; near += Stride)
        {
            var negligible = PanelTolerance * Math.Max(_weightedSize, 1e-3) * Elementary.Exp(near * near / 2);
            if (LargestBetween(side * near, side * FarthestReach) <= negligible)
            {
                return;
            }

            var largest = LargestBetween(side * near, side * (near + Stride));
            var middle = side * (near + (Stride / 2)) * _sigma;
            if (!double.IsFinite(largest))
            {
                Evaluate(middle, Stride * _sigma);
                largest = LargestValue();
            }

            if (!double.IsFinite(largest))
            {
                break;
            }

            wasNeeded = largest > negligible;
            if (wasNeeded)
            {
                Cover(middle - (Stride * _sigma / 2), middle + (Stride * _sigma / 2));
            }
        }

        _isTailLost |= wasNeeded;
    }

    /// <summary>A bound on the formula's magnitude between two offsets, in standard deviations.</summary>
    private double LargestBetween(double one, double other)
    {
        var bounds = Over(_centre + (Math.Min(one, other) * _sigma), _centre + (Math.Max(one, other) * _sigma));
        return Math.Max(Math.Abs(bounds.Low), Math.Abs(bounds.High));
    }

    private double LargestValue()
    {
        var largest = 0.0;
        foreach (var value in MemoryMarshal.Cast<Vec, double>(_values.AsSpan()))
        {
            largest = Math.Max(largest, Math.Abs(value));
        }

        return largest;
    }

    /// <summary>The ends are offsets from the centre.</summary>
    private void Cover(double from, double to)
    {
        var (width, middle) = (to - from, (from + to) / 2);
        var bounds = Over(_centre + from, _centre + to);
        var tail = Evaluate(middle, width);
        foreach (ref var value in MemoryMarshal.Cast<Vec, double>(_values.AsSpan()))
        {
            // So close to a point such as the 0 of sin(z)/z, rounding can put a node right on it.
            if (width < 1e-9 * _sigma && !double.IsFinite(value))
            {
                value = 0;
            }
        }

        var largest = LargestValue();
        var error = width * (bounds.IsSmooth ? tail : bounds.High - bounds.Low);
        var isFine = error <= PanelTolerance * _sigma * Math.Max(largest, 1e-3);
        var canSplit = ++_panels < MostPanels && width > 1e-15 * Math.Max(Math.Abs(_centre), _sigma);
        if (!isFine && canSplit && double.IsFinite(largest) && double.IsFinite(_size))
        {
            Cover(from, middle);
            Cover(middle, to);
            return;
        }

        // Bounds can be infinite where values are not, as for sin(z)/z. A true pole shows in the values.
        _doubt +=
            isFine ? 0
            : double.IsFinite(error) ? error
            : width * largest;
        _size = double.IsFinite(largest)
            ? Math.Max(_size, isFine && bounds.IsSmooth ? Math.Min(largest, largest * width / _sigma) : 0)
            : double.NaN;
        var farthest = Math.Max(-from, to) / _sigma;
        _weightedSize += largest * width / _sigma * Elementary.Exp(-farthest * farthest / 2);
        for (var part = 0; part < Rule.Length; part++)
        {
            _samples.Add((Fma(Rule[part].Nodes, All(width / 2), All(middle)), width / 2 * Rule[part].Weights * _values[part]));
        }
    }

    /// <summary>
    /// Keeps the values at a panel's nodes, and estimates the error from their two highest Legendre coefficients.
    /// </summary>
    private double Evaluate(double middle, double width)
    {
        var even = default(RunningSum);
        var odd = default(RunningSum);
        for (var part = 0; part < Rule.Length; part++)
        {
            _values[part] = At(All(_centre) + Fma(Rule[part].Nodes, All(width / 2), All(middle)));
            even.Add(_values[part] * Rule[part].TailEven);
            odd.Add(_values[part] * Rule[part].TailOdd);
        }

        // The rule is exact to degree 31, so its error is far below the coefficients of degrees 14 and 15.
        return 1e-3 * (Math.Abs(even.Total) + Math.Abs(odd.Total));
    }

    private static (Vec, Vec, Vec, Vec)[] MakeRule()
    {
        var rule = new GaussLegendreRule(-1, 1, NodesPerPanel);
        var parts = new (Vec, Vec, Vec, Vec)[NodesPerPanel / Width];
        for (var part = 0; part < parts.Length; part++)
        {
            var nodes = new Vec(rule.Abscissas, part * Width);
            var weights = new Vec(rule.Weights, part * Width);
            var (lower, upper) = (Vec.One, nodes);
            for (var degree = 2; degree < NodesPerPanel; degree++)
            {
                (lower, upper) = (upper, ((((2 * degree) - 1) * nodes * upper) - ((degree - 1) * lower)) / degree);
            }

            parts[part] = (nodes, weights, 14.5 * weights * lower, 15.5 * weights * upper);
        }

        return parts;
    }
}
