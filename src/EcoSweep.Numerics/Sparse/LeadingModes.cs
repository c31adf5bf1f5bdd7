using System.Numerics;
using EcoSweep.Numerics.Linear;
using EcoSweep.Numerics.Vectors;

namespace EcoSweep.Numerics.Sparse;

/// <summary>
/// Finds the eigenvalues that decide whether a sparse matrix is stable. A real shift shows the modes that are about as fast as
/// itself, and best those that grow or barely decay, so a ladder of shifts surveys them all. Each that may lead is then
/// approached from the right by ever nearer shifts, which tell apart even the crowded modes of a long chain.
/// </summary>
internal sealed class LeadingModes(SparseSolver matrix, double radius, Balancing balancing) : IDisposable
{
    /// <summary>The searches that a rough survey takes, and a whole one, about.</summary>
    public const int SearchesInSurvey = 4, SearchesInAll = 20;

    /// <summary>The ratio of one shift to the next on the ladder.</summary>
    private const double Rung = 10, RoughRung = 30;

    /// <summary>As a share of the radius: what rounding hides.</summary>
    private const double Rounding = 1e-15;

    /// <summary>As shares of the real part: the error of a leading mode that decays, and of one that grows.</summary>
    private const double Precision = 1e-9, PrecisionOfGrowth = 1e-2;

    /// <summary>
    /// A value is no more than a guess if its error is a larger share of its distance from the shift, or from 0.
    /// </summary>
    private const double Guess = 0.3;

    private const int MostApproaches = 8, MostShifts = 20;

    private Arnoldi? _search;

    private double Noise => 100 * Rounding * radius;

    /// <param name="matrix">It is not empty. It is left balanced.</param>
    /// <param name="roughAbove">If it is given, the ladder ends there, and its values are not refined.</param>
    public static Spectrum Of(SparseSolver matrix, double? roughAbove)
    {
        var balancing = new Balancing(matrix);
        var radius = EstimateRadius(matrix);
        if (!(radius > 0 && double.IsFinite(radius)))
        {
            return new(radius == 0 ? [0] : [], radius, leadingDirection: null);
        }

        using var modes = new LeadingModes(matrix, radius, balancing);
        var surveyed = modes.Survey(roughAbove is null ? Rung : RoughRung, Math.Max(roughAbove ?? 0, 1e3 * Rounding * radius));
        return roughAbove is null
            ? modes.Refine(surveyed)
            : new([.. surveyed.Select(found => found.Value)], radius, leadingDirection: null);
    }

    public void Dispose() => _search?.Dispose();

    /// <summary>By the growth of a vector that is multiplied again and again, which does not depend on the units.</summary>
    private static double EstimateRadius(SparseSolver matrix)
    {
        const int Rounds = 12, RoundsCounted = 4;
        using var scratch = new Workspace();
        var vector = scratch.Block(matrix.Size);
        Arnoldi.WriteIrregular(vector, matrix.Size);
        var (logarithm, growth) = (0.0, 1.0);
        for (var round = 0; round < Rounds; round++)
        {
            matrix.Multiply(vector, vector);
            var largest = vector.LargestMagnitude(matrix.Size);
            if (largest == 0)
            {
                return round == 0 ? 0 : growth;
            }

            growth = largest;
            logarithm += round >= Rounds - RoundsCounted ? Elementary.Log(growth) : 0;
            for (var i = 0; i < matrix.Size; i += Width)
            {
                vector.At(i) /= growth;
            }
        }

        return Elementary.Exp(logarithm / RoundsCounted);
    }

    /// <summary>From the largest real part down. The ladder ends where no mode is slower than its shift.</summary>
    private List<RitzValue> Survey(double rung, double slowest)
    {
        List<RitzValue> surveyed = [];
        var (shift, isLast) = (radius / Math.Sqrt(rung), false);
        for (; !isLast; shift /= rung)
        {
            var found = Search(shift);
            isLast = shift <= slowest || (found is not [] && found.TrueForAll(each => ModulusOf(each) - each.Error > shift));
            var least = isLast ? 0 : shift / rung;
            surveyed.AddRange(found.Where(each =>
                ModulusOf(each) >= least && each.Error < Guess * Math.Max(ModulusOf(each), isLast ? shift : 0)));
        }

        return [.. surveyed.OrderByDescending(each => each.Value.Real)];
    }

    private Spectrum Refine(List<RitzValue> surveyed)
    {
        List<Complex> begun = [], reached = [];
        (Complex Value, double[]? Direction) leading = (double.NegativeInfinity, null);
        foreach (var found in surveyed)
        {
            var isKnown = begun.Concat(reached).Any(each => Spectrum.Modulus(each - Upper(found)) <= (2 * found.Error) + Noise);
            if (isKnown || leading.Value.Real > Noise || found.Value.Real + found.Error <= leading.Value.Real)
            {
                continue;
            }

            var (last, isSettled) = reached.Count < MostApproaches ? Approach(found, leading.Value.Real) : (found, false);
            begun.Add(Upper(found));
            reached.Add(Upper(last));
            if (isSettled && last.Value.Real > leading.Value.Real)
            {
                leading = (Upper(last), balancing.Restore(_search!.DirectionOf(last)));
            }
            else if (!isSettled && (leading.Direction is null || last.Value.Real + last.Error > Noise))
            {
                return new([], radius, leadingDirection: null);
            }
        }

        var others = reached.Concat(surveyed.Select(found => found.Value)).Where(value => value.Real < leading.Value.Real);
        return new(leading.Direction is null ? [] : [leading.Value, .. others], radius, leading.Direction);
    }

    /// <summary>Follows a mode to the rightmost one near it, unless that clearly lies left of some real part.</summary>
    private (RitzValue Last, bool IsSettled) Approach(RitzValue last, double toBeat)
    {
        var distance = Math.Max(2 * last.Error, 1e-3 * ModulusOf(last));
        for (var shifts = 0; shifts < MostShifts; shifts++)
        {
            distance = Math.Max(distance, Noise);
            var frequency = Math.Abs(last.Value.Imaginary);
            var shift = new Complex(last.Value.Real + distance, frequency > distance / 2 ? frequency : 0);
            if (RightmostNear(shift) is not { } best)
            {
                distance *= Rung;
                continue;
            }

            last = best;
            var (real, isPassed) = (best.Value.Real, best.Value.Real > shift.Real);
            var allowed = Math.Max(real > 0 ? PrecisionOfGrowth * real : -Precision * real, Rounding * radius);
            if (!isPassed && (best.Error <= allowed || real + (3 * best.Error) < toBeat))
            {
                return (best, true);
            }

            distance = Math.Max(3 * best.Error, isPassed ? 3 * Math.Max(real - shift.Real, distance) : distance / 1000);
        }

        return (last, false);
    }

    /// <summary>A value that is far from the shift counts only if it surely lies right of those that are near.</summary>
    private RitzValue? RightmostNear(Complex shift)
    {
        var trusted = Search(shift).FindAll(each => each.Error < Guess * DistanceOf(each));
        if (trusted is [])
        {
            return null;
        }

        var reach = 1.5 * trusted.Min(DistanceOf);
        var near = trusted.Where(each => DistanceOf(each) <= reach).MaxBy(each => each.Value.Real)!;
        var surest = trusted.MaxBy(each => each.Value.Real - (3 * each.Error))!;
        return surest.Value.Real - (3 * surest.Error) > near.Value.Real + near.Error + Noise ? surest : near;

        double DistanceOf(RitzValue each) => Spectrum.Modulus(each.Value - shift);
    }

    /// <summary>Of a value and its conjugate, the one that is not below the real axis.</summary>
    private Complex Upper(RitzValue found) =>
        new(found.Value.Real, Math.Abs(found.Value.Imaginary) > Noise ? Math.Abs(found.Value.Imaginary) : 0);

    private static double ModulusOf(RitzValue found) => Spectrum.Modulus(found.Value);

    private List<RitzValue> Search(Complex shift)
    {
        if (_search?.IsComplex != (shift.Imaginary != 0))
        {
            _search?.Dispose();
            _search = new(matrix, isComplex: shift.Imaginary != 0);
        }

        return _search.Near(shift);
    }
}
