using System.Numerics;
using System.Runtime.CompilerServices;
using EcoSweep.Numerics.Vectors;

namespace EcoSweep.Numerics.Sparse;

/// <summary>
/// Solves with (shift I - J) for the unknowns of a sparse matrix. Each other node has 1 in place of the shift, so a sum comes out
/// as its value, and a node that is no unknown as 0.
/// </summary>
internal sealed class ShiftedSolver(Workspace workspace, Elimination plan, bool isComplex)
{
    private readonly SparseLu _factors = new(workspace, plan, isComplex);
    private readonly Block _byPlace = workspace.Block((isComplex ? 2 : 1) * plan.Panels.Length * Group);

    /// <summary>Of each unknown.</summary>
    private readonly int[] _places = new int[plan.Places.Length];
    private int _size;

    /// <param name="values">Of each entry in the pattern.</param>
    /// <param name="nodes">Of each unknown.</param>
    /// <param name="shift">It is real unless the solver is complex.</param>
    /// <returns>See <see cref="SparseLu.Factor"/>.</returns>
    [MethodImpl(Hot)]
    public int Factor(Block values, ReadOnlySpan<int> nodes, Complex shift)
    {
        var length = _factors.Length;
        _size = nodes.Length;
        _byPlace.First(length).Fill(1);
        _byPlace.From(length).First(isComplex ? length : 0).Clear();
        for (var unknown = 0; unknown < nodes.Length; unknown++)
        {
            var place = _places[unknown] = plan.Places[nodes[unknown]];
            _byPlace[place] = shift.Real;
            if (isComplex)
            {
                _byPlace[length + place] = shift.Imaginary;
            }
        }

        return _factors.Factor(values, _byPlace);
    }

    /// <summary>Replaces a right-hand side by the solution. The imaginary part of a complex one follows its padding.</summary>
    [MethodImpl(Hot)]
    public void Solve(Block x)
    {
        var places = _places.AsSpan(0, _size);
        var parts = isComplex ? 2 : 1;
        _byPlace.First(parts * _factors.Length).Clear();
        for (var part = 0; part < parts; part++)
        {
            Block byUnknown = x.From(part * Padded(_size)), byPlace = _byPlace.From(part * _factors.Length);
            for (var unknown = 0; unknown < places.Length; unknown++)
            {
                byPlace[places[unknown]] = byUnknown[unknown];
            }
        }

        _factors.Solve(_byPlace);
        for (var part = 0; part < parts; part++)
        {
            Block byUnknown = x.From(part * Padded(_size)), byPlace = _byPlace.From(part * _factors.Length);
            for (var unknown = 0; unknown < places.Length; unknown++)
            {
                byUnknown[unknown] = byPlace[places[unknown]];
            }
        }
    }
}
