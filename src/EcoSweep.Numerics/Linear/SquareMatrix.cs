using EcoSweep.Numerics.Vectors;

namespace EcoSweep.Numerics.Linear;

internal readonly record struct MatrixEntry(int Row, int Column, double Value);

/// <summary>A matrix that can be read and changed as well as solved with, whether it is dense or sparse.</summary>
internal abstract class SquareMatrix : ILinearSolver
{
    public int Size { get; protected set; }

    public abstract double this[int row, int column] { get; }

    public abstract void CopyColumn(int index, Block column);

    public abstract int Factor(double shift);

    public abstract void Solve(Block rightHandSide);

    /// <summary>An empty one of the same kind, with room for so many rows. Factoring it may spoil this one's factors.</summary>
    public abstract SquareMatrix NewMatrix(Workspace memory, int rows);

    /// <summary>Becomes a copy. Only a dense matrix can copy one of another kind.</summary>
    public abstract void Load(ILinearSolver source, int size);

    /// <summary>Becomes a copy of some rows and columns of a matrix of its own kind.</summary>
    public abstract void LoadPart(SquareMatrix source, List<int> kept);

    /// <summary>Multiplies each entry by the factor of its column, and then by that of its row.</summary>
    public abstract void Scale(Block ofRows, Block ofColumns);

    public abstract void DivideRows(Block divisors);

    public abstract void AddToDiagonal(int index, double amount);

    /// <summary>Writes the largest magnitude in each row.</summary>
    public abstract void WriteRowSizes(Block sizes);

    /// <summary>Writes the product with a vector.</summary>
    public abstract void Multiply(Block vector, Block product);

    /// <summary>
    /// The entries of some columns that are not 0, and have at least the magnitude that is given for their row.
    /// </summary>
    public abstract List<MatrixEntry> EntriesAtLeast(List<int> columns, Block leastByRow);

    /// <summary>Marks each row that has an entry in a marked column, until there are no more.</summary>
    public abstract void MarkDependants(bool[] isMarked);

    /// <summary>The eigenvalues of a part. Of a sparse matrix, it is those that decide its stability.</summary>
    /// <param name="kept">The rows and columns.</param>
    /// <param name="addedToDiagonal">By row.</param>
    /// <param name="roughAbove">If it is given, the values may be rough, and those of a smaller modulus may be missing.</param>
    public abstract Spectrum SpectrumOf(List<int> kept, Func<int, double>? addedToDiagonal, double? roughAbove);
}
