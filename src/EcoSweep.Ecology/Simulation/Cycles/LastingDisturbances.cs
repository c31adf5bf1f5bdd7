using EcoSweep.Numerics.Sparse;
using EcoSweep.Numerics.Stepping;
using EcoSweep.Numerics.Vectors;

namespace EcoSweep.Ecology.Simulation.Cycles;

/// <summary>
/// A few disturbances that stand for all those of a large orbit. Dispersal evens most out within a round. So whatever some
/// irregular ones have become after a round spans those that last, if the last of them has all but died (subspace iteration).
/// </summary>
internal sealed class LastingDisturbances
{
    public const int FewestCount = 8;

    /// <summary>
    /// A disturbance has died if a round leaves less than this share of it, apart from what the earlier ones span.
    /// </summary>
    private const double Died = 1e-3;

    /// <summary>So many of the last must have died.</summary>
    private const int Spare = 3;

    private readonly int _dimension;

    /// <summary>Those for the next round, by unknown.</summary>
    private double[][] _starts;

    /// <param name="count">How many.</param>
    /// <param name="round">Gives the unknowns, and their units.</param>
    public LastingDisturbances(int count, Round round)
    {
        using var scratch = new Workspace();
        var size = round.Returning.Length;
        var irregular = scratch.Block(count * size);
        Arnoldi.WriteIrregular(irregular, count * size);
        _dimension = round.Units.Length;
        _starts = [.. Enumerable.Range(0, count).Select(at => FromUnits(irregular.From(at * size).First(size), round))];
    }

    public int Count => _starts.Length;

    /// <summary>Whether those of the last round held all that last.</summary>
    public bool AreEnough { get; private set; }

    public void Start(TangentMap tangents)
    {
        foreach (var (at, start) in _starts.Index())
        {
            start.CopyTo(tangents.Derivatives[at].First(_dimension));
        }
    }

    /// <summary>Takes in what a round has made of them, and starts the next from that.</summary>
    /// <param name="round">The round.</param>
    /// <param name="images">In the plane of its section and in its units, for the unknowns that must return.</param>
    /// <returns>An orthonormal basis of them in those units, and the round's matrix in that basis, by columns.</returns>
    public (double[][]? Basis, double[] Matrix) Follow(Round round, double[][] images)
    {
        var basis = Array.ConvertAll(_starts, start => Array.ConvertAll(round.Returning, i => start[i] / round.Units[i]));
        Orthonormalise(basis, images);
        double[] matrix = [.. images.SelectMany(image => basis.Select(vector => Dot(vector, image)))];
        AreEnough = Orthonormalise(images, alike: [])[^Spare..].All(left => left < Died);
        _starts = Array.ConvertAll(images, image => FromUnits(image, round));
        return (basis, matrix);
    }

    public static double Dot(double[] one, double[] other)
    {
        var sum = 0.0;
        for (var i = 0; i < one.Length; i++)
        {
            sum += one[i] * other[i];
        }

        return sum;
    }

    public static void Add(double factor, double[] vector, double[] sum)
    {
        for (var i = 0; i < sum.Length; i++)
        {
            sum[i] += factor * vector[i];
        }
    }

    /// <summary>By Gram and Schmidt's method, twice over. Some other vectors get the same combinations.</summary>
    /// <returns>The length that each had apart from the earlier ones.</returns>
    private static double[] Orthonormalise(double[][] vectors, double[][] alike)
    {
        var lengths = new double[vectors.Length];
        for (var at = 0; at < vectors.Length; at++)
        {
            for (var earlier = 0; earlier < 2 * at; earlier++)
            {
                Combine(at, earlier % at, -Dot(vectors[earlier % at], vectors[at]));
            }

            lengths[at] = Math.Sqrt(Dot(vectors[at], vectors[at]));
            foreach (var vector in alike.Skip(at).Take(1).Append(vectors[at]))
            {
                foreach (ref var entry in vector.AsSpan())
                {
                    entry = lengths[at] > 0 ? entry / lengths[at] : 0;
                }
            }
        }

        return lengths;

        void Combine(int target, int source, double factor)
        {
            Add(factor, vectors[source], vectors[target]);
            if (alike is not [])
            {
                Add(factor, alike[source], alike[target]);
            }
        }
    }

    private double[] FromUnits(ReadOnlySpan<double> inUnits, Round round)
    {
        var byUnknown = new double[_dimension];
        for (var at = 0; at < inUnits.Length; at++)
        {
            byUnknown[round.Returning[at]] = inUnits[at] * round.Units[round.Returning[at]];
        }

        return byUnknown;
    }
}
