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
            KeepWhatMattersTo(Enumerable.Range(0, dynamics.Dimension).Where(unknown => !_isVanishing[unknown]));
            KeepWhatMattersTo(_candidates.FindAll(level => _isVanishing[level] && RegulatesItself(level, regulation)));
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
    private void KeepWhatMattersTo(IEnumerable<int> persisting)
    {
        var rows = new Stack<int>(persisting);
        while (rows.TryPop(out var row))
        {
            _isVanishing[row] = false;
            foreach (var level in _candidates)
            {
                if (_isVanishing[level] && Matters(level, row))
                {
                    _isVanishing[level] = false;
                    rows.Push(level);
                }
            }
        }
    }

    /// <summary>
    /// An effect ends when the row has adjusted to it, or when the level has sunk away. What it halts goes with it.
    /// </summary>
    private bool Matters(int level, int row) => _dynamics.Unknowns.HaltingUnknown(row) != level
        && Math.Abs(_jacobian.Entries[level][row])
            > LeastInfluence * Math.Max(_jacobian.SizeOfRow(row), Math.Abs(_jacobian.Rates[level]));

    /// <summary>Stages or patches that sink together depend on their ratios alone, so their slopes add up to 0.</summary>
    private bool RegulatesItself(int level, double regulation)
    {
        var slope = Math.Abs(_candidates.Where(Contains).Sum(other => _jacobian.Entries[other][level]));
        return slope > regulation * Math.Abs(_jacobian.Rates[level]) && _candidates.Exists(row => Matters(level, row));
    }
}
