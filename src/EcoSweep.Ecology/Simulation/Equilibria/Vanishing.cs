using EcoSweep.Ecology.Simulation.Loop;
using EcoSweep.Numerics.Vectors;

namespace EcoSweep.Ecology.Simulation.Equilibria;

/// <summary>
/// The levels that may be on their way to 0: those that are rare, and on which nothing that persists depends. A scarce nutrient
/// is rare too, but its consumers depend on it. Whether they do vanish is for the caller to test, in the limit.
/// </summary>
internal sealed class Vanishing
{
    /// <summary>A dependence counts from this share on.</summary>
    private const double LeastInfluence = 1e-3;

    private readonly Dynamics _dynamics;
    private readonly ScaledJacobian _jacobian;
    private readonly bool[] _isVanishing;

    /// <summary>Those that have underflowed are left out, since they vanish whatever depends on them.</summary>
    private readonly List<int> _candidates = [];

    /// <param name="dynamics">The run.</param>
    /// <param name="jacobian">Evaluated at the state.</param>
    /// <param name="state">The state.</param>
    /// <param name="regulation">A level persists if its rate depends on the rare levels by this many times that rate.</param>
    private Vanishing(Dynamics dynamics, ScaledJacobian jacobian, Block state, double regulation)
    {
        _dynamics = dynamics;
        _jacobian = jacobian;
        _isVanishing = new bool[dynamics.Dimension];
        for (var unknown = 0; unknown < dynamics.Dimension; unknown++)
        {
            var hasUnderflowed = dynamics.Rarity.HasUnderflowed(unknown, state);
            var isMoving = !jacobian.IsRounding(unknown, jacobian.Rates[unknown]);
            _isVanishing[unknown] = hasUnderflowed || (isMoving && dynamics.Rarity.IsRare(unknown, state));
            if (_isVanishing[unknown] && !hasUnderflowed)
            {
                _candidates.Add(unknown);
            }
        }

        if (_candidates.Count > 0)
        {
            var influences = FindInfluences();
            KeepWhatMattersTo(Enumerable.Range(0, dynamics.Dimension).Where(unknown => !_isVanishing[unknown]), influences);
            KeepWhatMattersTo(FindSelfRegulating(regulation, influences), influences);
        }
    }

    public List<int> Levels => field ??= [.. Enumerable.Range(0, _isVanishing.Length).Where(Contains)];

    public bool HaveAllUnderflowed => !_candidates.Exists(Contains);

    /// <summary>At a steady state, the rate of a level that persists is all but 0.</summary>
    public static Vanishing AtSteadyState(Dynamics dynamics, ScaledJacobian jacobian, Block state) =>
        new(dynamics, jacobian, state, regulation: 1 / LeastInfluence);

    public static Vanishing OnOrbit(Dynamics dynamics, ScaledJacobian jacobian, Block state) =>
        new(dynamics, jacobian, state, regulation: LeastInfluence);

    public bool Contains(int unknown) => _isVanishing[unknown];

    /// <summary>Takes these unknowns as persisting, and with them all that they depend on.</summary>
    private void KeepWhatMattersTo(IEnumerable<int> persisting, ILookup<int, int> influences)
    {
        var rows = new Stack<int>(persisting);
        while (rows.TryPop(out var row))
        {
            _isVanishing[row] = false;
            foreach (var level in influences[row])
            {
                if (_isVanishing[level])
                {
                    _isVanishing[level] = false;
                    rows.Push(level);
                }
            }
        }
    }

    /// <summary>
    /// By row, the candidates that matter to it. An effect ends when the row has adjusted to it, or when the level has sunk away.
    /// What it halts goes with it.
    /// </summary>
    private ILookup<int, int> FindInfluences()
    {
        using var scratch = new Workspace();
        var least = scratch.Block(_dynamics.Dimension);
        for (var row = 0; row < _dynamics.Dimension; row++)
        {
            least[row] = LeastInfluence * _jacobian.SizeOfRow(row);
        }

        return _jacobian.Matrix.EntriesAtLeast(_candidates, least)
            .Where(entry => Math.Abs(entry.Value) > LeastInfluence * Math.Abs(_jacobian.Rates[entry.Column]))
            .Where(entry => _dynamics.Unknowns.HaltingUnknown(entry.Row) != entry.Column)
            .ToLookup(entry => entry.Row, entry => entry.Column);
    }

    /// <summary>Stages or patches that sink together depend on their ratios alone, so their slopes add up to 0.</summary>
    private List<int> FindSelfRegulating(double regulation, ILookup<int, int> influences)
    {
        using var scratch = new Workspace();
        Block together = scratch.Block(_dynamics.Dimension), slopes = scratch.Block(_dynamics.Dimension);
        var sinking = _candidates.FindAll(Contains);
        sinking.ForEach(level => together[level] = 1);
        _jacobian.Matrix.Multiply(together, slopes);
        var influential = _candidates.SelectMany(row => influences[row]).ToHashSet();
        return sinking.FindAll(level =>
            Math.Abs(slopes[level]) > regulation * Math.Abs(_jacobian.Rates[level]) && influential.Contains(level));
    }
}
