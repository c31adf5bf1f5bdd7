using System.Runtime.CompilerServices;
using EcoSweep.Ecology.Models.Equations.Inputs;
using EcoSweep.Ecology.Simulation.Populations;
using EcoSweep.Numerics.Vectors;

namespace EcoSweep.Ecology.Models.Equations.Rates;

/// <summary>The densities that were 0 when a step began. They cannot fall, and one that nothing feeds does not grow.</summary>
internal sealed class EmptyDensities(RunMemory memory, Unknowns unknowns, Segment[] plainSegments)
{
    private readonly List<int> _empty = [];
    private readonly Stack<int> _feeding = [];
    private readonly bool[] _isUnfed = new bool[unknowns.Layout.EntryCount];

    /// <summary>Whether one has been held at 0 against its equation.</summary>
    public bool HasHeld { get; private set; }

    public void Forget() => _empty.Clear();

    [MethodImpl(Hot)]
    public void Find(Block state)
    {
        _empty.Clear();
        foreach (var segment in plainSegments)
        {
            for (var i = segment.First; segment.IsDensity && i < segment.End; i++)
            {
                if (state[i] <= 0 && !unknowns.IsLevel(i))
                {
                    _empty.Add(i);
                }
            }
        }
    }

    /// <summary>Keeps the rates of those that are still empty from going below 0.</summary>
    [MethodImpl(Inline)]
    public void Hold(Block state, Block rates)
    {
        for (var at = 0; at < _empty.Count; at++)
        {
            rates[_empty[at]] = state[_empty[at]] <= 0 ? AtLeast(rates[_empty[at]], 0) : rates[_empty[at]];
        }
    }

    /// <summary>For the state at which the rates have just been evaluated.</summary>
    public void NoteHolding(Block state)
    {
        foreach (var unknown in _empty)
        {
            HasHeld |= state[unknown] == 0 && WrittenRate(unknown) < 0;
        }
    }

    /// <summary>
    /// Takes those that stay 0 out of the Jacobian. An absent invader would otherwise be a growing mode, and keep every step
    /// short.
    /// </summary>
    public void Decouple(Columns jacobian)
    {
        if (_empty.Count == 0)
        {
            return;
        }

        foreach (var unknown in _empty)
        {
            for (var column = 0; WrittenRate(unknown) < 0 && column < unknowns.Count; column++)
            {
                jacobian[column][unknown] = 0;
            }
        }

        FindUnfed(jacobian);
        foreach (var unknown in _empty)
        {
            jacobian[unknown].First(_isUnfed[unknown] ? unknowns.Count : 0).Clear();
        }
    }

    private double WrittenRate(int unknown) => memory.Rates[unknowns.SlotOf[unknown]];

    /// <summary>One is fed if its rate is above 0, or depends on anything but those that are not fed.</summary>
    private void FindUnfed(Columns jacobian)
    {
        Array.Clear(_isUnfed);
        foreach (var unknown in _empty)
        {
            _isUnfed[unknown] = !(WrittenRate(unknown) > 0);
        }

        for (var column = 0; column < unknowns.Count; column++)
        {
            if (!_isUnfed[column])
            {
                _feeding.Push(column);
            }
        }

        while (_feeding.TryPop(out var column))
        {
            foreach (var row in _empty)
            {
                if (_isUnfed[row] && jacobian[column][row] != 0)
                {
                    _isUnfed[row] = false;
                    _feeding.Push(row);
                }
            }
        }
    }
}
