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
    /// <summary>
    /// Roughly the instructions that writing and loading take for one entry, and the least that all else takes.
    /// </summary>
    private const double WorkForEntry = 25, LeastOtherWork = 15;

    /// <summary>The work of factors that would pass the limit.</summary>
    private const double Prohibitive = 1e30;

    private readonly SparseJacobian _jacobian = memory.Model.SparseJacobian!;
    private int[] _nodes = [];
    private SparsePlaces? _places;
    private SparseSolver? _matrix;
    private double _work = (WorkForEntry + LeastOtherWork) * layout.Entries;

    public override Routine Linearisation => _jacobian.Linearisation;

    /// <summary>Until it is planned, that is the least that it could be.</summary>
    public override double Work => _work;

    public override double WorkToPlan => _places is null ? 200 * WorkForEntry * layout.Entries : 0;

    public override bool CanBeFactored => _places is not { Pattern.Elimination: null };

    public override bool TryPlan()
    {
        if (_places is not null)
        {
            return false;
        }

        _places = layout.PlacesIn(memory);
        _work = _places.Pattern.Elimination is { } plan
            ? (WorkForEntry * _places.Pattern.Rows.Length) + plan.FactorWork + (Rodas5P.Stages * plan.SolveWork)
            : Prohibitive;
        return true;
    }

    public override SparseSolver Write()
    {
        TryPlan();
        var pattern = _places!.Pattern;
        if (_matrix is null)
        {
            (_matrix, _nodes) = (new(workspace, pattern), new int[pattern.FirstSum]);
        }

        _matrix.Values.First(pattern.Rows.Length).Clear();
        AddParts(_matrix.Values, _places.Moves);
        _matrix.Choose(_nodes.AsSpan(0, unknowns.Count));
        Undefined.Clear();
        if (!_matrix.Values.IsFinite(pattern.Rows.Length))
        {
            ClearUndefined(_matrix);
        }

        return _matrix;
    }

    [MethodImpl(Hot)]
    private void AddParts(Block values, (int Source, int Entry)[][] moves)
    {
        for (var part = 0; part < _jacobian.Parts.Length; part++)
        {
            var tensor = memory.Machine[_jacobian.Parts[part].Values];
            foreach (var (source, entry) in moves[part])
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
        var pattern = matrix.Pattern;
        for (var node = 0; node < pattern.NodeCount; node++)
        {
            for (var entry = pattern.Starts[node]; entry < pattern.Starts[node + 1]; entry++)
            {
                if (!double.IsFinite(matrix.Values[entry]))
                {
                    var (row, column) = (matrix.UnknownAt(pattern.Rows[entry]), matrix.UnknownAt(node));
                    matrix.Values[entry] = 0;
                    Undefined.Add((row < 0 ? column : row, column < 0 ? row : column));
                }
            }
        }
    }
}
