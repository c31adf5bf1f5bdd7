using System.Numerics;
using EcoSweep.Numerics.Linear;
using EcoSweep.Numerics.Stepping;
using EcoSweep.Numerics.Vectors;

namespace EcoSweep.Ecology.Simulation.Cycles;

/// <summary>
/// The Poincaré map, linearised around one round. If that round moved the state by r, the next moves it by M r, and k rounds
/// by (1 + M + ... + M^(k-1)) r. The eigenvalues of M are the Floquet multipliers, without the 1 that belongs to the phase.
/// </summary>
internal sealed class ReturnMap
{
    /// <summary>A multiplier this close to the unit circle cannot be told from one on it.</summary>
    private const double NeutralMargin = 1e-6;

    private readonly Round _round;
    private readonly int[] _unknowns;

    /// <summary>M by columns, for the unknowns that must return, each in its unit; or else in the basis below.</summary>
    private readonly double[] _matrix;

    /// <summary>Of a large orbit, the disturbances that last. Any other is gone after one round.</summary>
    private readonly double[][]? _basis;

    /// <param name="round">The round.</param>
    /// <param name="tangents">Its derivatives by the unknowns that must return, or else along the lasting disturbances.</param>
    /// <param name="lasting">Null unless the orbit is large.</param>
    public ReturnMap(Round round, TangentMap tangents, LastingDisturbances? lasting)
    {
        _round = round;
        _unknowns = round.Returning;
        Size = tangents.Count;
        var velocity = round.End.Heading;
        var speed = _unknowns.Sum(i => round.Normal[i] * velocity[i]);
        var images = new double[Size][];
        for (var column = 0; column < Size; column++)
        {
            // A disturbed orbit reaches the plane a little earlier or later.
            var change = tangents.Derivatives[column];
            var lead = _unknowns.Sum(i => round.Normal[i] * change[i]) / speed;
            var unit = lasting is null ? round.Units[_unknowns[column]] : 1;
            images[column] = Array.ConvertAll(_unknowns, i => (change[i] - (lead * velocity[i])) * unit / round.Units[i]);
        }

        (_basis, _matrix) = lasting?.Follow(round, images) ?? (null, [.. images.SelectMany(image => image)]);
        Multiplier = new Spectrum(_matrix, Size).Values.MaxBy(Spectrum.Modulus);
        Contraction = 1 - Spectrum.Modulus(Multiplier);
    }

    /// <summary>The multiplier of largest modulus.</summary>
    public Complex Multiplier { get; }

    /// <summary>The share of the most lasting disturbance that one round takes away; negative if it grows.</summary>
    public double Contraction { get; }

    public bool Attracts => Contraction > NeutralMargin;

    public bool IsNeutral => Math.Abs(Contraction) <= NeutralMargin;

    /// <summary>Whether the round came back as exactly as can be told.</summary>
    public bool IsClosed => Rows.All(row => IsNoChange(row, FirstChange(row)));

    private int Size { get; }

    private IEnumerable<int> Rows => Enumerable.Range(0, _unknowns.Length);

    /// <summary>Goes from the round's start over 1, 2, 4, ... rounds, until the orbit has converged or a limit is near.</summary>
    /// <param name="reach">How far the state may move, as a share of the round's scale.</param>
    /// <param name="mostRounds">How many rounds there is time for.</param>
    /// <param name="accuracy">The distance from its limit at which an attracted orbit has converged.</param>
    public Skip SkipRounds(double reach, double mostRounds, double accuracy)
    {
        using var workspace = new Workspace();
        Columns power = workspace.Matrix(Size, Size), square = workspace.Matrix(Size, Size);
        for (var column = 0; column < Size; column++)
        {
            _matrix.AsSpan(column * Size, Size).CopyTo(power[column].First(Size));
        }

        double[] change = [.. Rows.Select(FirstChange)];
        var inBasis = _basis?.Select(vector => LastingDisturbances.Dot(vector, change)).ToArray();
        var first = workspace.Copy(inBasis ?? change);
        Block total = workspace.Copy(first.First(Size)), further = workspace.Block(Size), next = workspace.Block(Size);
        for (var rounds = 1.0; ; rounds *= 2)
        {
            Multiply(power, total, further);
            Multiply(power, first, next);
            var hasConverged = Attracts
                ? rounds * Contraction >= 0.5 && Length(ByRow(further)) <= accuracy / 10
                : ByRow(next).Index().All(row => IsNoChange(row.Index, 10 * row.Item));
            further.Add(1, total, Padded(Size));
            if (hasConverged || !IsWithin(reach, ByRow(further)) || 2 * rounds > mostRounds)
            {
                // What lies outside the basis moves the state in the first round alone.
                var outside = change.Zip(ByRow(first), (whole, within) => whole - within);
                double[] move = [.. ByRow(total).Zip(outside, (within, rest) => within + rest)];
                return new(StartAfter(move, rounds), rounds, Length(move), hasConverged);
            }

            (total, further) = (further, total);
            for (var column = 0; column < Size; column++)
            {
                Multiply(power, power[column], square[column]);
            }

            (power, square) = (square, power);
        }
    }

    /// <summary>An unknown that only drifts, like a dying species' level, is not held to a small orbit's scale.</summary>
    private bool IsWithin(double reach, double[] move) => _unknowns.Index().All(unknown =>
    {
        var onlyDrifts = Math.Abs(_round.Change(unknown.Item)) > _round.Ranges[unknown.Item] / 2;
        return Math.Abs(move[unknown.Index]) <= reach * (onlyDrifts ? 1 : _round.Scale);
    });

    private double FirstChange(int row) => _round.Change(_unknowns[row]) / _round.Units[_unknowns[row]];

    /// <summary>An unknown that barely moves, such as a slowly evolving mean, is judged against its own range too.</summary>
    private bool IsNoChange(int row, double change)
    {
        var i = _unknowns[row];
        var rounding = 1e-14 * Math.Max(1, Math.Abs(_round.Start.State[i]) / _round.Units[i]);
        return Math.Abs(change) <= rounding + Math.Min(1e-8 * _round.Extent, 1e-4 * _round.Ranges[i] / _round.Units[i]);
    }

    /// <summary>The other unknowns, such as the levels of fading species, go on at their present rate.</summary>
    private RoundStart StartAfter(double[] total, double rounds)
    {
        var start = _round.Start.State;
        double[] state = [.. start.Select((value, i) => value + (rounds * _round.Change(i)))];
        foreach (var (row, i) in _unknowns.Index())
        {
            state[i] = start[i] + (total[row] * _round.Units[i]);
        }

        return _round.End with { State = state };
    }

    private void Multiply(Columns matrix, Block vector, Block product)
    {
        product.First(Padded(Size)).Clear();
        product.AddProduct(1, matrix, vector, Size);
    }

    /// <summary>For each unknown that must return.</summary>
    private double[] ByRow(Block vector)
    {
        var byRow = _basis is null ? vector.First(Size).ToArray() : new double[_unknowns.Length];
        for (var at = 0; _basis is not null && at < Size; at++)
        {
            LastingDisturbances.Add(vector[at], _basis[at], byRow);
        }

        return byRow;
    }

    private static double Length(double[] vector) =>
        vector.Aggregate(0.0, (largest, entry) => Math.Max(largest, Math.Abs(entry)));
}

/// <param name="Start">Where the orbit is after the rounds skipped.</param>
/// <param name="Rounds">Their number.</param>
/// <param name="Distance">How far they moved the state.</param>
/// <param name="HasConverged">Whether more rounds would move it no further.</param>
internal sealed record Skip(RoundStart Start, double Rounds, double Distance, bool HasConverged);
