using System.Runtime.CompilerServices;
using EcoSweep.Numerics.Vectors;

namespace EcoSweep.Numerics.Linear;

/// <summary>The rows of a <see cref="LowRankSolver"/> that belong to one block on its diagonal.</summary>
internal sealed class LowRankPart(Workspace workspace, int rows, int rank)
{
    /// <summary>The block, padded to whole groups.</summary>
    public Columns Own { get; } = workspace.Matrix(rows, Padded(rows));

    /// <summary>Its rows of F, each as a column.</summary>
    public Columns Transposed { get; } = workspace.Matrix(rank, rows);

    /// <summary>Its rows of F.</summary>
    public Columns Coupling { get; } = workspace.Matrix(rows, rank);

    /// <summary>Its part of w.</summary>
    public Block Weights { get; } = workspace.Block(rows);

    public DenseLu Factors { get; } = new(workspace, Padded(rows));

    /// <summary>(shift I - Own)⁻¹ diag(w) F</summary>
    public Columns Response { get; } = workspace.Matrix(rows, rank);
}

/// <summary>
/// A block-diagonal matrix minus diag(w) F Fᵀ, where F has few columns. Woodbury's identity solves with it at a cost that is
/// linear in the number of blocks.
/// </summary>
internal sealed class LowRankSolver(Workspace workspace, int rowsPerPart, int rank) : ILinearSolver
{
    private readonly Block _projection = workspace.Block(rank);
    private readonly Columns _capacitance = workspace.Matrix(rank, rank);
    private readonly DenseLu _capacitanceFactors = new(workspace, rank);

    public List<LowRankPart> Parts { get; } = [];

    private int Stride => Padded(rowsPerPart);

    /// <summary>Writes Fᵀ x.</summary>
    public void Project(Block x, Block projection)
    {
        projection.First(Padded(rank)).Clear();
        for (var i = 0; i < Parts.Count; i++)
        {
            projection.AddProduct(1, Parts[i].Transposed, x.From(i * Stride), rowsPerPart);
        }
    }

    public void CopyColumn(int index, Block column)
    {
        var (j, v) = Math.DivRem(index, Stride);
        column.First(Parts.Count * Stride).Clear();
        for (var i = 0; v < rowsPerPart && i < Parts.Count; i++)
        {
            var rows = column.From(i * Stride);
            rows.AddProduct(-1, Parts[i].Coupling, Parts[j].Transposed[v], rank);
            for (var u = 0; u < Stride; u += Width)
            {
                rows.At(u) *= Parts[i].Weights.At(u);
            }
        }

        column.From(j * Stride).Add(1, Parts[j].Own[v], Stride);
    }

    [MethodImpl(Hot)]
    public int Factor(double shift)
    {
        var sign = 1;
        _capacitance.Start.First(_capacitance.Stride * rank).Clear();
        for (var i = 0; i < Parts.Count; i++)
        {
            var part = Parts[i];
            sign *= part.Factors.Factor(part.Own, Stride, shift);
            for (var m = 0; sign != 0 && m < rank; m++)
            {
                var response = part.Response[m];
                for (var u = 0; u < Stride; u += Width)
                {
                    response.At(u) = part.Weights.At(u) * part.Coupling[m].At(u);
                }

                part.Factors.Solve(response);
                _capacitance[m].AddProduct(-1, part.Transposed, response, rowsPerPart);
            }
        }

        return sign * _capacitanceFactors.Factor(_capacitance, rank, shift: 1);
    }

    [MethodImpl(Hot)]
    public void Solve(Block rightHandSide)
    {
        for (var i = 0; i < Parts.Count; i++)
        {
            Parts[i].Factors.Solve(rightHandSide.From(i * Stride));
        }

        Project(rightHandSide, _projection);
        _capacitanceFactors.Solve(_projection);
        for (var i = 0; i < Parts.Count; i++)
        {
            rightHandSide.From(i * Stride).AddProduct(-1, Parts[i].Response, _projection, rank);
        }
    }
}
