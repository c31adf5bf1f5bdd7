using System.Numerics;
using System.Runtime.CompilerServices;

namespace EcoSweep.Numerics.Vectors;

/// <summary>Doubles in a <see cref="Workspace"/>, read one or a vector at a time. Indices are not checked.</summary>
internal readonly unsafe struct Block(double* start)
{
    public ref double this[nint index]
    {
        [MethodImpl(Inline)]
        get => ref start[index];
    }

    /// <summary>The vector of numbers from <paramref name="index"/> on.</summary>
    [MethodImpl(Inline)]
    public ref Vec At(nint index) => ref *(Vec*)(start + index);

    [MethodImpl(Inline)]
    public Block From(nint index) => new(start + index);

    [MethodImpl(Inline)]
    public Span<double> First(int count) => new(start, count);

    [MethodImpl(Inline)]
    public void Swap(nint one, nint other) => (start[one], start[other]) = (start[other], start[one]);

    /// <summary>Takes a length in whole vectors from another block.</summary>
    [MethodImpl(Inline)]
    public void CopyFrom(Block other, int padded)
    {
        for (nint i = 0; i < padded; i += Width)
        {
            At(i) = other.At(i);
        }
    }

    /// <summary>Takes so many numbers from another block, and keeps those that follow them.</summary>
    [MethodImpl(Inline)]
    public void CopyExactly(Block other, int count)
    {
        var i = 0;
        for (; i + Width < count; i += Width)
        {
            At(i) = other.At(i);
        }

        At(i) = Where(Before(count, i), other.At(i), At(i));
    }

    [MethodImpl(Inline)]
    public bool IsFinite(int count)
    {
        // A finite number less itself is 0, which has no bit set.
        var (differences, i) = (Vec.Zero, 0);
        for (; i + Width < count; i += Width)
        {
            differences |= At(i) - At(i);
        }

        return !AnySet(differences | (Before(count, i) & (At(i) - At(i))));
    }

    /// <summary>Whether its first numbers equal those of another block.</summary>
    [MethodImpl(Hot)]
    public bool HasSame(Block other, int count)
    {
        var differ = Vec.Zero;
        for (var i = 0; i < count; i += Width)
        {
            differ |= ZeroWhere(Vector.Equals<double>(At(i), other.At(i)), Before(count, i));
        }

        return !AnySet(differ);
    }

    /// <summary>Sets the numbers from <paramref name="count"/> to the end of its group to 0.</summary>
    [MethodImpl(Inline)]
    public void ClearPadding(int count)
    {
        for (var i = count & -Width; i < Padded(count); i += Width)
        {
            At(i) &= Before(count, i);
        }
    }

    [MethodImpl(Inline)]
    public (double Least, double Most) Extremes(int count)
    {
        double least = start[0], most = start[0];
        for (var i = 1; i < count; i++)
        {
            least = AtMost(least, start[i]);
            most = AtLeast(most, start[i]);
        }

        return (least, most);
    }

    /// <summary>NaN if any number is.</summary>
    [MethodImpl(Hot)]
    public double LargestMagnitude(int count)
    {
        var inLanes = Vec.Zero;
        for (var i = 0; i < count; i += Width)
        {
            inLanes = Vector.Max(inLanes, Before(count, i) & Abs(At(i)));
        }

        var largest = inLanes[0];
        for (var lane = 1; lane < Math.Min(count, Width); lane++)
        {
            largest = Math.Max(largest, inLanes[lane]);
        }

        return largest;
    }

    /// <summary>The sum of numbers that are followed by zeros to the end of their group.</summary>
    [MethodImpl(Inline)]
    public double Sum(int count)
    {
        var sum = default(RunningSum);
        for (var i = 0; i < count; i += Width)
        {
            sum.Add(At(i));
        }

        return sum.Total;
    }

    /// <summary>The sum of products over a length in whole vectors.</summary>
    [MethodImpl(Inline)]
    public double Dot(Block other, int padded)
    {
        var sum = default(RunningSum);
        for (var i = 0; i < padded; i += Width)
        {
            sum.AddProduct(At(i), other.At(i));
        }

        return sum.Total;
    }

    /// <summary>Adds a multiple of another block, over a length in whole vectors.</summary>
    [MethodImpl(Inline)]
    public void Add(double factor, Block other, int padded)
    {
        var scale = All(factor);
        for (var i = 0; i < padded; i += Width)
        {
            At(i) = Fma(scale, other.At(i), At(i));
        }
    }

    /// <summary>Adds a multiple of a matrix times a vector, over the matrix's first <paramref name="count"/> columns.</summary>
    [MethodImpl(Hot)]
    public void AddProduct(double factor, Columns matrix, Block vector, int count)
    {
        for (var i = 0; i < matrix.Stride; i += Width)
        {
            Vec even = Vec.Zero, odd = Vec.Zero;
            for (var j = 0; j < count - 1; j += 2)
            {
                even = Fma(matrix[j].At(i), All(vector[j]), even);
                odd = Fma(matrix[j + 1].At(i), All(vector[j + 1]), odd);
            }

            even = count % 2 == 0 ? even : Fma(matrix[count - 1].At(i), All(vector[count - 1]), even);
            At(i) = Fma(even + odd, All(factor), At(i));
        }
    }
}
