using System.Runtime.CompilerServices;
using EcoSweep.Ecology.Language.Code;
using EcoSweep.Ecology.Models.Equations.Inputs;
using EcoSweep.Ecology.Simulation.Populations;
using EcoSweep.Numerics.Sparse;
using EcoSweep.Numerics.Stepping;
using EcoSweep.Numerics.Vectors;

namespace EcoSweep.Ecology.Models.Equations.Rates;

/// <summary>Writes a sparse Jacobian. It takes no memory until it is first asked to.</summary>
internal sealed class SparseAssembly(Workspace workspace, RunMemory memory, Unknowns unknowns, SparseLayout layout)
    : JacobianAssembly
{
    private readonly SparsePattern _pattern = layout.Pattern!;
    private readonly SparseJacobian _jacobian = memory.Model.SparseJacobian!;
    private int[] _nodes = [];
    private SparseSolver? _matrix;

    public override Routine Linearisation => _jacobian.Linearisation;

    public override double Work { get; } = (25.0 * layout.Pattern!.Rows.Length) + layout.Pattern.Elimination!.FactorWork
        + (Rodas5P.Stages * layout.Pattern.Elimination.SolveWork);

    public override SparseSolver Write()
    {
        if (_matrix is null)
        {
            (_matrix, _nodes) = (new(workspace, _pattern), new int[_pattern.FirstSum]);
        }

        AddParts(_matrix.Values);
        _matrix.Choose(_nodes.AsSpan(0, unknowns.Count));
        Undefined.Clear();
        if (!_matrix.Values.IsFinite(_pattern.Rows.Length))
        {
            ClearUndefined(_matrix);
        }

        return _matrix;
    }

    [MethodImpl(Hot)]
    private void AddParts(Block values)
    {
        values.First(_pattern.Rows.Length).Clear();
        for (var part = 0; part < _jacobian.Parts.Length; part++)
        {
            var tensor = memory.Machine[_jacobian.Parts[part].Values];
            foreach (var (source, entry) in layout.Moves[part])
            {
                values[entry] += tensor[source];
            }
        }

        var (nodeAt, slotOf) = (layout.NodeAt, unknowns.SlotOf);
        for (var unknown = 0; unknown < unknowns.Count; unknown++)
        {
            _nodes[unknown] = nodeAt[slotOf[unknown]];
        }
    }

    /// <summary>A slope of a sum, or by one, is noted as that of its unknown by itself.</summary>
    private void ClearUndefined(SparseSolver matrix)
    {
        for (var node = 0; node < _pattern.NodeCount; node++)
        {
            for (var entry = _pattern.Starts[node]; entry < _pattern.Starts[node + 1]; entry++)
            {
                if (!double.IsFinite(matrix.Values[entry]))
                {
                    var (row, column) = (matrix.UnknownAt(_pattern.Rows[entry]), matrix.UnknownAt(node));
                    matrix.Values[entry] = 0;
                    Undefined.Add((row < 0 ? column : row, column < 0 ? row : column));
                }
            }
        }
    }
}
