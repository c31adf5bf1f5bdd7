using EcoSweep.Numerics.Vectors;

namespace EcoSweep.Numerics.Linear;

/// <summary>A square matrix J, in whatever form solves with it most cheaply.</summary>
internal interface ILinearSolver
{
    /// <summary>Writes one column of J.</summary>
    void CopyColumn(int index, Block column);

    /// <summary>Prepares to solve with (shift I - J).</summary>
    /// <returns>The sign of that matrix's determinant; 0 when it is singular.</returns>
    int Factor(double shift);

    /// <summary>Replaces a right-hand side, whose padding must be zero, by the solution.</summary>
    void Solve(Block rightHandSide);
}
