using System.Runtime.CompilerServices;
using EcoSweep.Ecology.Language.Code;
using EcoSweep.Ecology.Models.Equations.Inputs;
using EcoSweep.Ecology.Simulation.Populations;
using EcoSweep.Numerics.Vectors;

namespace EcoSweep.Ecology.Models.Equations.Rates;

/// <summary>
/// Finds how small an entry can get before its rate is lost in rounding, as where two large terms cancel. To follow it further
/// would take countless steps and gain nothing, so that size becomes the floor of its unit.
/// </summary>
internal sealed class RoundingNoise(
    Workspace workspace, RunMemory memory, Unknowns unknowns, StateLoader loader, KernelCode[] rates)
{
    /// <summary>The machine's precision, with a margin for how much a step's estimate of its error magnifies that.</summary>
    private const double Precision = 1e-14;

    private const double Nudge = 0.01;

    private readonly Block _ofRate = unknowns.NewAttribute();
    private readonly Block _memoryTime = unknowns.NewAttribute();
    private readonly Block _ratesBefore = workspace.Block(unknowns.Layout.EntryCount);
    private (Machine Machine, KernelCode[] Code)? _bounds;

    /// <summary>Measuring this seldom costs a few percent of the steps.</summary>
    public int StepsBetweenMeasures { get; private set; } = 8;

    /// <summary>In the rate of an unknown, as last measured.</summary>
    public double OfRate(int unknown) => _ofRate[unknown];

    /// <summary>In an unknown after a time, as last measured. An entry that relaxes forgets its earlier errors.</summary>
    [MethodImpl(Inline)]
    public double OfValue(int unknown, double time) => _ofRate[unknown] * Math.Min(time, _memoryTime[unknown]);

    /// <summary>For an unknown that has changed between a value and a level.</summary>
    public void Forget(int unknown) => _ofRate[unknown] = 0;

    /// <summary>Measures some unknowns. Rare ones can also be nudged together, to see how fast they relax.</summary>
    public void Measure(Block state, List<int> measured, bool findsRelaxation)
    {
        if (memory.Model.Diagnostics.RoundingErrors is not { } probe || (_bounds is null && !memory.Sized.Allows(probe.Routine)))
        {
            return;
        }

        var (machine, code) = _bounds ??= Prepare(probe.Routine);
        var natural = loader.LoadForRates(state, dividesByLevels: true);
        machine.Run(code);
        foreach (var (owner, bounds) in probe.Outputs)
        {
            Take(measured, unknowns.Segments[owner], machine[bounds].From(-memory.Sized.Slots.Starts[owner]), natural);
        }

        if (findsRelaxation)
        {
            FindRelaxation(measured, natural);
        }
    }

    [MethodImpl(Hot)]
    private void Take(List<int> measured, Segment segment, Block boundsBySlot, Block natural)
    {
        foreach (var i in measured)
        {
            if (i >= segment.First && i < segment.End)
            {
                var noise = Precision * boundsBySlot[unknowns.SlotOf[i]];
                _ofRate[i] = double.IsFinite(noise) ? noise / (unknowns.IsLevel(i) ? Math.Abs(natural[i]) : 1) : 0;
            }
        }
    }

    [MethodImpl(Hot)]
    private void FindRelaxation(List<int> measured, Block natural)
    {
        memory.Machine.Run(rates);
        foreach (var i in measured)
        {
            _ratesBefore[i] = memory.Rates[unknowns.SlotOf[i]];
            memory.Values[unknowns.SlotOf[i]] *= 1 + Nudge;
        }

        memory.Machine.Run(rates);
        foreach (var i in measured)
        {
            var response = Math.Abs(memory.Rates[unknowns.SlotOf[i]] - _ratesBefore[i]);
            _memoryTime[i] = response > 0 ? Nudge * Math.Abs(natural[i]) / response : double.PositiveInfinity;
        }
    }

    private (Machine, KernelCode[]) Prepare(Routine routine)
    {
        var evaluations = 2 + (memory.Sized[routine].Work / memory.Sized[memory.Model.Rates].Work);
        StepsBetweenMeasures = (int)Math.Clamp(3 * evaluations, StepsBetweenMeasures, 100);
        var machine = memory.SecondMachine(memory.Sized);
        return (machine, machine.Prepare(memory.Sized[routine]));
    }
}
