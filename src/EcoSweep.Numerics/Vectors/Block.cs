using System.Runtime.CompilerServices;

namespace EcoSweep.Numerics.Vectors;

/// <summary>Doubles in a <see cref="Workspace"/>, read one or eight at a time. Indices are not checked.</summary>
internal readonly unsafe struct Block(double* start)
{
    public ref double this[int index]
    {
        [MethodImpl(Inline)]
        get => ref start[index];
    }

    /// <summary>The eight numbers from <paramref name="index"/> on.</summary>
    [MethodImpl(Inline)]
    public ref Vec At(int index) => ref *(Vec*)(start + index);

    [MethodImpl(Inline)]
    public Block From(int index) => new(start + index);

    [MethodImpl(Inline)]
    public Span<double> First(int count) => new(start, count);

    [MethodImpl(Inline)]
    public (double Least, double Most) Extremes(int count)
    {
        double least = start[0], most = start[0];
        for (var i = 1; i < count; i++)
        {
            (least, most) = (start[i] < least ? start[i] : least, start[i] > most ? start[i] : most);
        }

        return (least, most);
    }

    /// <summary>The sum of products over a length in whole vectors.</summary>
    [MethodImpl(Inline)]
    public double Dot(Block other, int padded)
    {
        var sum = Vec.Zero;
        for (var i = 0; i < padded; i += Width)
        {
            sum = Fma(At(i), other.At(i), sum);
        }

        return Sum(sum);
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

/// <summary>A matrix stored by columns, each <paramref name="Stride"/> long.</summary>
internal readonly record struct Columns(Block Start, int Stride)
{
    public Block this[int column]
    {
        [MethodImpl(Inline)]
        get => Start.From(column * Stride);
    }
}
