using EcoSweep.Ecology.Simulation.Loop;
using EcoSweep.Ecology.Simulation.Populations;
using EcoSweep.Numerics.Linear;
using EcoSweep.Numerics.Vectors;

namespace EcoSweep.Ecology.Simulation.Maps;

/// <summary>A fixed point or a periodic orbit of a map.</summary>
/// <param name="Values">By slot, at the beginning of the period in which its first entry to oscillate is highest.</param>
/// <param name="Index">Such a period.</param>
/// <param name="Count">The fewest periods after which it repeats.</param>
/// <param name="Exponent">
/// The logarithm of the largest multiplier of what persists, for a unit of time. NaN if that is lost in the errors of the steps.
/// </param>
/// <param name="VanishingSlots">The densities that are on their way to 0 beside it.</param>
internal sealed record MapOrbit(double[] Values, long Index, int Count, double Exponent, int[] VanishingSlots)
{
    public string? Remark { get; init; }
}

/// <summary>
/// One test of values that have nearly come back after some periods. Newton's method finds the orbit beside them, its multipliers
/// tell whether it is stable, and the rare densities must go on fading at any depth.
/// </summary>
internal sealed class MapOrbitTest(Dynamics dynamics, RepeatedMap map, ValueScales scales, long index, int count)
{
    private const int MostIterations = 8;

    /// <summary>In multiples of the map's precision: what closes an orbit, and what makes it one of a shorter period.</summary>
    private const double Closed = 10, SamePoint = 1e3;

    /// <summary>Values below the first are multiplied by the second, so that their fall can be seen.</summary>
    private const double Deep = 1e-150, Lift = 1e40;

    private int[] _free = [];
    private double[] _units = [];

    /// <summary>Of an unstable orbit, how far the values were from it; otherwise null.</summary>
    public double? DistanceToUnstable { get; private set; }

    /// <summary>Whether a density can set an event off as it fades, so that the run must follow it all the way.</summary>
    public bool MustFollowFading { get; init; }

    /// <summary>The periods that the run has left.</summary>
    public double PeriodsLeft { get; init; }

    /// <returns>Null unless the run can end on it.</returns>
    public MapOrbit? Run(double[] given)
    {
        // A trace in an emptied density would keep up the very densities that refill it, however far they fade.
        double[] values = [.. given.Select((value, slot) => scales.IsEmptied(slot) ? 0 : value)];
        Array.ForEach(map.Slots, slot => values[slot] *= scales.IsDensity(slot) && values[slot] < Deep ? Lift : 1);
        if (map.Image(values, index, count) is not { } image)
        {
            return null;
        }

        var fading = new FadingDensities(values, image, map.Slots.Where(slot => scales.IsRare(values, slot)));
        var others = map.Slots.Except(fading.Slots).ToList();
        if (!others.TrueForAll(slot => scales.AreClose(values, image, slot, map.Radius))
            || (MustFollowFading && Array.Exists(fading.Slots, slot => given[slot] > FadingDensities.Deepest)))
        {
            return null;
        }

        _free = [.. others.Where(slot => !scales.IsEmptied(slot) && !IsHeld(values, image, slot))];
        _units = Array.ConvertAll(_free, slot => scales.UnitOf(values, slot));
        if (Solve(fading.After(double.PositiveInfinity, values)) is not var (point, slopes)
            || !KeepFading(fading, point)
            || FindShortestOrbit(point) is not { } orbit)
        {
            return null;
        }

        // Over many rounds of a short orbit its multipliers would underflow.
        var ofOrbit = orbit.Count < count ? map.Slopes(point, index, orbit.Count, _free, _units) : slopes;
        return ofOrbit is null ? null : Judge(values, orbit, ofOrbit, fading);
    }

    /// <summary>An absent density is not disturbed, and neither is a state without a rate that stays as it is.</summary>
    private bool IsHeld(double[] values, double[] image, int slot) =>
        values[slot] == image[slot] && (dynamics.Unknowns.UnknownAt[slot] < 0 || (scales.IsDensity(slot) && values[slot] == 0));

    private (double[] Point, double[] Slopes)? Solve(double[] start)
    {
        double[] point = [.. start];
        double[]? slopes = null;
        var lastMove = double.PositiveInfinity;
        for (var iteration = 0; iteration < MostIterations && map.Image(point, index, count) is { } image; iteration++)
        {
            if (Array.TrueForAll(_free, slot => scales.AreClose(point, image, slot, Closed * map.Precision * count)))
            {
                // One more image leaves whole numbers whole. Slopes from a start within their own error need no second look.
                Array.ForEach(_free, slot => point[slot] = image[slot]);
                slopes = slopes is not null && DistanceBetween(start, point) < map.SlopePrecision ? slopes : SlopesAt(point);
                return slopes is null ? null : (point, slopes);
            }

            slopes ??= SlopesAt(point);
            var move = slopes is null ? double.NaN : Improve(point, image, slopes);
            if (!(move < lastMove / 2) || !Array.TrueForAll(_free, slot => scales.AreClose(start, point, slot, map.Radius)))
            {
                return null;
            }

            lastMove = move;
        }

        return null;
    }

    private double[]? SlopesAt(double[] point) => map.Slopes(point, index, count, _free, _units);

    /// <summary>The small shift lets Newton's method through neutral directions, as where a total is conserved.</summary>
    /// <returns>How far it has moved the point; NaN if it cannot.</returns>
    private double Improve(double[] point, double[] image, double[] slopes)
    {
        using var scratch = new Workspace();
        var size = _free.Length;
        var solver = new DenseSolver(scratch, size);
        var matrix = solver.Resize(size);
        var move = scratch.Block(size);
        for (var at = 0; at < size; at++)
        {
            slopes.AsSpan(at * size, size).CopyTo(matrix[at].First(size));
            move[at] = (image[_free[at]] - point[_free[at]]) / _units[at];
        }

        if (solver.Factor(1 + (10 * map.SlopePrecision)) == 0)
        {
            return double.NaN;
        }

        solver.Solve(move);
        for (var at = 0; at < size; at++)
        {
            point[_free[at]] += move[at] * _units[at];
        }

        return move.LargestMagnitude(size);
    }

    private double DistanceBetween(double[] one, double[] other) =>
        _free.Zip(_units, (slot, unit) => Math.Abs(one[slot] - other[slot]) / unit).DefaultIfEmpty().Max();

    /// <summary>A value may matter however small it is, as a toxin does, or in its ratio to another.</summary>
    private bool KeepFading(FadingDensities fading, double[] point) =>
        fading.Spans().Append(double.PositiveInfinity).Where(_ => fading.Slots is not []).All(span =>
            fading.After(span, point) is var deeper && map.Image(deeper, index, count) is { } image
            && Array.TrueForAll(fading.Slots, slot => image[slot] < deeper[slot])
            && Array.TrueForAll(_free, slot => scales.AreClose(deeper, image, slot, map.Radius)));

    private MapOrbit? Judge(double[] values, List<double[]> orbit, double[] slopes, FadingDensities fading)
    {
        var point = orbit[0];
        var multipliers = new Spectrum(slopes, _free.Length);
        var isUnstable = !(multipliers.Radius <= 1 + map.SlopePrecision);
        var isExact =
            map.HasJumps && Array.TrueForAll(_free, slot => double.IsInteger(values[slot]) && values[slot] == point[slot]);
        if (isUnstable && !isExact)
        {
            DistanceToUnstable = DistanceBetween(values, point);
            return null;
        }

        var last = fading.InTheEnd(PeriodsLeft / count, point);
        if (HasFadingSurvivor(last, fading) || !MapMotion.RepeatsLater(map, scales, point, index))
        {
            return null;
        }

        var first = Array.FindIndex(_free, slot => orbit.Exists(each => !scales.AreClose(each, point, slot, map.Radius)));
        var phase = first < 0 ? 0 : orbit.IndexOf(orbit.MaxBy(each => each[_free[first]])!);
        var isNeutral = Array.Exists(multipliers.Values, each =>
            Spectrum.Modulus(each) > 1 - map.SlopePrecision && Spectrum.Modulus(each - 1) > Math.Sqrt(map.SlopePrecision));
        var reported = fading.InTheEnd(PeriodsLeft / count, orbit[phase]);
        return new(reported, index + phase, orbit.Count, ExponentOf(slopes, orbit.Count, reported, fading), fading.Slots)
        {
            Remark = isUnstable ? Remarks.ExactRepetition
                : IsNeutralCycle(orbit.Count, multipliers) ? Remarks.NeutralCycle
                : isNeutral ? Remarks.NeutralEquilibrium
                : null,
        };
    }

    /// <summary>A conserved total gives a multiplier of 1 too, but so it does in continuous time.</summary>
    private bool IsNeutralCycle(int periods, Spectrum multipliers) =>
        periods > 1 && Spectrum.Modulus(multipliers.Values.Where(each => !IsOne(each)).DefaultIfEmpty(1).MaxBy(Spectrum.Modulus))
            > 1 - map.SlopePrecision;

    private bool IsOne(System.Numerics.Complex multiplier) => Spectrum.Modulus(multiplier - 1) <= Math.Sqrt(map.SlopePrecision);

    private bool HasFadingSurvivor(double[] last, FadingDensities fading)
    {
        var layout = dynamics.Unknowns.Layout;
        var persisting = layout.PopulationsAbove(0, fading.InTheEnd(double.PositiveInfinity, last));
        return layout.PopulationsAbove(dynamics.Settings.SurvivalThreshold, last).Except(persisting).Any();
    }

    /// <summary>Its points, one for each period; null if the way round fails.</summary>
    private List<double[]>? FindShortestOrbit(double[] point)
    {
        List<double[]> orbit = [point];
        while (orbit.Count < count)
        {
            if (map.Image(orbit[^1], index + orbit.Count - 1, 1) is not { } next)
            {
                return null;
            }

            if (count % orbit.Count == 0
                && Array.TrueForAll(_free, slot => scales.AreClose(point, next, slot, SamePoint * map.Precision * count)))
            {
                break;
            }

            orbit.Add(next);
        }

        return orbit;
    }

    /// <summary>It leaves out the variables that belong to a lost population, and those that nothing moves.</summary>
    private double ExponentOf(double[] slopes, int periods, double[] values, FadingDensities fading)
    {
        var (unknowns, size) = (dynamics.Unknowns, _free.Length);
        var persisting = unknowns.OfPersisting(fading.InTheEnd(double.PositiveInfinity, values), vanishing: []).ToHashSet();
        int[] kept =
            [.. Enumerable.Range(0, size).Where(at => Persists(_free[at]) && (scales.IsDensity(_free[at]) || !IsFrozen(at)))];
        var radius =
            new Spectrum([.. kept.SelectMany(column => kept.Select(row => slopes[(column * size) + row]))], kept.Length).Radius;
        if (kept is [] || (dynamics.IsContinuous && radius < 1e3 * map.SlopePrecision))
        {
            return double.NaN;
        }

        return Math.Abs(radius - 1) < 1e-3 * map.SlopePrecision ? 0 : Elementary.Log(radius) / (periods * map.Period);

        bool Persists(int slot) => unknowns.UnknownAt[slot] < 0 || persisting.Contains(unknowns.UnknownAt[slot]);

        bool IsFrozen(int row) => Enumerable.Range(0, size).All(
            column => Math.Abs(slopes[(column * size) + row] - (column == row ? 1 : 0)) <= 1e-3 * map.SlopePrecision);
    }
}
