using System.Collections.Concurrent;

namespace EcoSweep.Ecology.Formulas.Averaging;

/// <summary>
/// The normal average of a formula of one variable, for any mean and variance, as patches that are made when first needed.
/// They lie on a fixed grid, so runs can share them and still not depend on each other. One of these serves one thread.
/// </summary>
internal sealed class SmoothedFormula(CompiledFormula formula, int variable)
{
    private const int MostFormulasKept = 32;

    /// <summary>Below this, a kink's position is no sharper than rounding.</summary>
    private const double LeastVariance = 1e-16;

    private static readonly ConcurrentDictionary<string, ConcurrentDictionary<(int Level, double Cell), Node>> Known = new();

    private readonly LineQuadrature _quadrature = new(formula, variable);
    private readonly ConcurrentDictionary<(int Level, double Cell), Node> _roots = RootsOf(formula);

    /// <summary>
    /// Writes the average near a mean as coefficients of the powers of (mean - Centre) / HalfWidth, lowest first.
    /// </summary>
    public (double Centre, double HalfWidth, string? Trouble) Expand(double mean, double variance, Span<double> coefficients)
    {
        // A trial step can put a mean anywhere. NaN has that step rejected.
        if (variance == 0 || !(Math.Abs(mean) < 1e9))
        {
            coefficients.Clear();
            coefficients[0] = variance == 0 ? _quadrature.At(All(mean))[0] : double.NaN;
            return (mean, 1e-100, double.IsFinite(coefficients[0]) ? null : "is not a finite number");
        }

        variance = Math.Max(variance, LeastVariance);
        var patch = Find(mean, Math.ILogB(variance));
        patch.Collapse(variance, coefficients);
        return (patch.Centre, patch.HalfWidth, patch.Trouble);
    }

    private static ConcurrentDictionary<(int, double), Node> RootsOf(CompiledFormula formula)
    {
        if (Known.Count > MostFormulasKept)
        {
            Known.Clear();
        }

        return Known.GetOrAdd(formula.Fingerprint, _ => new());
    }

    private Patch Find(double mean, int level)
    {
        // An average is smooth over one standard deviation whatever the formula, so no patch need be narrower than that.
        var leastVariance = Math.ScaleB(1, level);
        var sigma = Math.Sqrt(leastVariance);
        var halfWidth = Math.ScaleB(sigma, Math.Max(0, 3 - Math.ILogB(sigma)));

        // The offset keeps 0, where species meet themselves, off every patch's edge.
        var cell = Math.Floor((mean / (2 * halfWidth)) + (1.0 / 3));
        var centre = (cell + (1.0 / 6)) * 2 * halfWidth;
        if (!_roots.TryGetValue((level, cell), out var node))
        {
            node = _roots[(level, cell)] = Make(centre, halfWidth, leastVariance);
        }

        while (node.Patch is null)
        {
            halfWidth /= 2;
            var isUpper = mean >= centre;
            centre += isUpper ? halfWidth : -halfWidth;
            node = isUpper
                ? node.Upper ??= Make(centre, halfWidth, leastVariance)
                : node.Lower ??= Make(centre, halfWidth, leastVariance);
        }

        return node.Patch;
    }

    private Node Make(double centre, double halfWidth, double leastVariance)
    {
        var sigma = Math.Sqrt(leastVariance);
        var reach = halfWidth + (LineQuadrature.Reach * Math.Sqrt(2) * sigma);
        var isNarrowest = halfWidth < 1.5 * sigma;
        var patch =
            isNarrowest || _quadrature.Over(centre - reach, centre + reach).IsCalm
                ? new Patch(_quadrature, centre, halfWidth, leastVariance)
                : null;
        return new Node(isNarrowest || patch is { IsResolved: true } ? patch : null);
    }

    /// <summary>
    /// A patch, or an interval that is split in two. Threads may race to fill a half, since they make the same.
    /// </summary>
    private sealed class Node(Patch? patch)
    {
        public Patch? Patch => patch;

        public Node? Lower { get; set; }

        public Node? Upper { get; set; }
    }
}
