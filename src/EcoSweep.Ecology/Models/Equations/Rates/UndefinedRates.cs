using EcoSweep.Ecology.Models.Equations.Inputs;
using EcoSweep.Ecology.Simulation.Loop;
using EcoSweep.Ecology.Simulation.Populations;
using EcoSweep.Numerics.Stepping;
using EcoSweep.Numerics.Vectors;

namespace EcoSweep.Ecology.Models.Equations.Rates;

/// <summary>
/// Keeps track of rates that are not finite. A trial step may meet one by overshooting, and is then tried shorter. If steps
/// keep meeting them while the state stands still, the solution has come to where its equations end.
/// </summary>
internal sealed class UndefinedRates(Workspace workspace, EquationDynamics dynamics) : RunMonitor
{
    private const int MostStepsInOnePlace = 50;

    private readonly Unknowns _unknowns = dynamics.Unknowns;
    private readonly RunMemory _memory = dynamics.Memory;
    private readonly Block _place = workspace.Block(dynamics.Capacity);
    private int _stepsInPlace;

    /// <summary>Whether one was met since the last step began.</summary>
    private bool _wasMet;

    /// <summary>Of the last one: its unknown, and what has made it undefined, as a clause, if that is known.</summary>
    private (int Unknown, string? Flaw) _last;

    private bool IsStuck => _stepsInPlace > MostStepsInOnePlace;

    public override void Begin(Stepper stepper) => Forget();

    public override double LongestStep(Block state, Block rates)
    {
        if (_wasMet)
        {
            EndStep(state);
        }

        return IsStuck ? 0 : double.PositiveInfinity;
    }

    public override void Narrow(Corridor corridor, Stepper stepper) => corridor.CloseIf(_wasMet || _stepsInPlace > 0);

    public override void Forget()
    {
        _wasMet = false;
        _stepsInPlace = 0;
    }

    /// <summary>Takes in rates of which some are not finite. Later stages only inherit what the first did to the state.</summary>
    public void Note(Block state, Block rates)
    {
        if (state.IsFinite(_unknowns.Count))
        {
            _wasMet = true;
            var unknown = Enumerable.Range(0, _unknowns.Count).FirstOrDefault(at => !double.IsFinite(rates[at]), _last.Unknown);
            _last = (unknown, FindFlaw(state));
        }
    }

    /// <summary>Why no step could be taken from a state, if such a rate is the cause.</summary>
    public string? Explain(Stepper stepper)
    {
        var isAhead = _wasMet || IsStuck;
        _wasMet = false;
        dynamics.Rates(stepper.State, workspace.Block(dynamics.Capacity));
        var when = $"{(_wasMet ? "at" : "just after")} time {Value.Spell(stepper.Time)}";
        var rate = $"The rate d{_memory.Spell(_unknowns.SlotOf[_last.Unknown])}/dt";
        return !_wasMet && !isAhead ? null
            : _last.Flaw is { } flaw ? $"{rate} fails because {flaw} {when}."
            : $"{rate} is not a finite number {when}.";
    }

    private string? FindFlaw(Block state)
    {
        var rates = _memory.Model.Rates;
        if (_memory.Sized[rates] is { Lookups: [], Solvings: [] })
        {
            return null;
        }

        dynamics.Values.Load(state);
        _memory.Machine.Run(_memory.Prepare(rates));
        var slots = _unknowns.SlotOf.Take(_unknowns.Count);
        return _memory.FindFlaw(rates, () => slots.Count(slot => double.IsNaN(_memory.Rates[slot])));
    }

    /// <summary>Takes in the state after a step in which one was met.</summary>
    private void EndStep(Block state)
    {
        var hasMoved = Enumerable.Range(0, _unknowns.Count)
            .Any(at => Math.Abs(state[at] - _place[at]) > 1e-12 * Math.Abs(state[at]));
        _stepsInPlace = hasMoved ? 0 : _stepsInPlace + 1;
        _place.CopyFrom(state, Padded(_unknowns.Count));
        _wasMet = false;
    }
}
