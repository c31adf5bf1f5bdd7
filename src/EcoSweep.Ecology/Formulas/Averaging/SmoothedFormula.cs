using System.Collections.Concurrent;

namespace EcoSweep.Ecology.Formulas.Averaging;

/// <summary>
/// The normal average of a formula of one variable, for any mean and variance, as patches that are made when first needed.
/// They lie on a fixed grid, so runs can share them and still not depend on each other. One of these serves one thread.
/// </summary>
internal sealed class SmoothedFormula(CompiledFormula formula, int variable)
{
    /// <summary>About 80 MB. A sweep goes round all its cells, each of which may have a formula of its own.</summary>
    private const int MostPatchesKept = 40_000;

    /// <summary>Below this, a kink's position is no sharper than rounding.</summary>
    private const double LeastVariance = 1e-16;

    /// <summary>An area is split no further at this share of one standard deviation by one doubling.</summary>
    private const double SmallestArea = 1e-5;

    private static readonly ConcurrentDictionary<string, ConcurrentDictionary<(int Level, double Cell), Tile>> Known = new();

    /// <summary>How many have been made for those that are known.</summary>
    private static int _patches;

    private readonly LineQuadrature _quadrature = new(formula, variable);
    private readonly ConcurrentDictionary<(int Level, double Cell), Tile> _roots = RootsOf(formula);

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
        var patch = Find(mean, variance);
        patch.Collapse(variance, coefficients);
        return (patch.Centre, patch.HalfWidth, patch.Trouble ?? (patch.IsAccurate ? null : "could not be averaged accurately"));
    }

    private static ConcurrentDictionary<(int, double), Tile> RootsOf(CompiledFormula formula)
    {
        if (_patches + Known.Count > MostPatchesKept)
        {
            Known.Clear();
            _patches = 0;
        }

        return Known.GetOrAdd(formula.Fingerprint, _ => new());
    }

    private Patch Find(double mean, double variance)
    {
        var level = Math.ILogB(variance);
        var leastVariance = Math.ScaleB(1, level);
        var sigma = Math.Sqrt(leastVariance);
        var halfWidth = Math.ScaleB(sigma, Math.Max(0, 3 - Math.ILogB(sigma)));

        // The offset keeps 0, where species meet themselves, off every patch's edge.
        var cell = Math.Floor((mean / (2 * halfWidth)) + (1.0 / 3));
        var area = new PatchArea((cell + (1.0 / 6)) * 2 * halfWidth, halfWidth, leastVariance, Doublings: 1);
        if (!_roots.TryGetValue((level, cell), out var node))
        {
            node = _roots[(level, cell)] = Make(area);
        }

        while (node.Patch is null)
        {
            var isUpper = node.SplitsVariances ? variance >= area.VarianceAt(0.5) : mean >= area.Centre;
            area = node.SplitsVariances ? area.HalfOfVariances(isUpper) : area.HalfOfMeans(isUpper);
            node = isUpper ? node.Upper ??= Make(area) : node.Lower ??= Make(area);
        }

        return node.Patch;
    }

    private Tile Make(PatchArea area)
    {
        // An average is smooth over one standard deviation whatever the formula's kinks. Only steep growth needs less.
        var sigma = Math.Sqrt(area.LeastVariance);
        var isNarrow = area.HalfWidth < 1.5 * sigma;
        var reach = area.HalfWidth + (LineQuadrature.Reach * Math.Sqrt(2) * sigma);
        if (!isNarrow && !_quadrature.Over(area.Centre - reach, area.Centre + reach).IsSmooth)
        {
            return new Tile(null);
        }

        Interlocked.Increment(ref _patches);
        var patch = new Patch(_quadrature, area);
        if (!isNarrow)
        {
            return new Tile(patch is { IsResolved: true, IsAccurate: true } ? patch : null);
        }

        var isHopeless = patch.Trouble is not null || area.HalfWidth / sigma * area.Doublings < SmallestArea;
        return patch.IsAccurate || isHopeless ? new Tile(patch) : new Tile(null) { SplitsVariances = patch.IsRoughestInVariance };
    }

    /// <summary>A patch, or an area that is split in two. Threads may race to fill a half, since they make the same.</summary>
    private sealed class Tile(Patch? patch)
    {
        public Patch? Patch => patch;

        public bool SplitsVariances { get; init; }

        public Tile? Lower { get; set; }

        public Tile? Upper { get; set; }
    }
}
