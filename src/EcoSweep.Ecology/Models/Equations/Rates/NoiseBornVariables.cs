using System.Runtime.CompilerServices;
using EcoSweep.Ecology.Simulation.Loop;
using EcoSweep.Ecology.Simulation.Populations;
using EcoSweep.Numerics.Stepping;
using EcoSweep.Numerics.Vectors;

namespace EcoSweep.Ecology.Models.Equations.Rates;

/// <summary>
/// A variable that starts at 0 has no size but what it gains. If its rate is only ever rounding noise, as at a symmetric optimum,
/// then following that to the tolerance would bring the steps down to nothing. Such a variable gets a floor above its noise.
/// </summary>
internal sealed class NoiseBornVariables(
    Unknowns unknowns, ErrorUnits units, RoundingNoise noise, Segment[] segments, double tolerance) : RunMonitor
{
    /// <summary>
    /// Few runs have such a variable, so none is looked for until a step is this small a share of the time passed.
    /// </summary>
    private const double StalledShare = 1e-2;

    private const int StepsBetweenLooks = 32;

    /// <summary>For each that may be one, the fastest rate that it has had, and at least the least unit; otherwise 0.</summary>
    private readonly Block _fastestRate = unknowns.NewAttribute();

    private readonly List<int> _suspects = [];
    private long _nextSearch;
    private bool _hasSearched;

    public override bool IsNeeded => Array.Exists(segments, segment => !segment.IsDensity);

    public void Start(Block state)
    {
        foreach (var segment in segments)
        {
            for (var i = segment.First; !segment.IsDensity && i < segment.End; i++)
            {
                _fastestRate[i] = state[i] == 0 ? ErrorUnits.LeastUnit : 0;
            }
        }
    }

    public override void Begin(Stepper stepper)
    {
        _nextSearch = 0;
        _hasSearched = false;
    }

    /// <summary>While there may be one, it sees a step now and then.</summary>
    public override void Narrow(Corridor corridor, Stepper stepper) =>
        corridor.LimitSteps(_suspects.Count > 0 ? StepsBetweenLooks : long.MaxValue);

    public override Verdict AfterStep(Stepper stepper)
    {
        var step = stepper.LastStep;
        FindSuspects(step);
        var isStalled = step.Length < StalledShare * step.EndTime && stepper.Steps >= _nextSearch;
        if (_suspects.Count > 0 && (step.IsAbrupt || isStalled))
        {
            noise.Measure(step.End, _suspects, findsRelaxation: false);
            _nextSearch = 2 * stepper.Steps;
            _hasSearched = true;
        }

        if (_suspects.Count > 0 && _hasSearched)
        {
            _suspects.ForEach(i => Judge(i, step.EndTime));
            units.Update(step.End);
        }

        return Verdict.GoOn;
    }

    [MethodImpl(Hot)]
    private void FindSuspects(Step step)
    {
        _suspects.Clear();
        foreach (var segment in segments)
        {
            for (var i = segment.First; !segment.IsDensity && i < segment.End; i++)
            {
                if (_fastestRate[i] > 0 && !unknowns.IsLevel(i))
                {
                    _fastestRate[i] = AtLeast(_fastestRate[i], Math.Abs(step.StartRates[i]));
                    _suspects.Add(i);
                }
            }
        }
    }

    /// <summary>One that relaxes does not add up its noise, and then its peak shows how large that gets.</summary>
    private void Judge(int unknown, double time)
    {
        var peak = units.PeakOf(unknown);
        if (_fastestRate[unknown] > Math.Max(noise.OfRate(unknown) / tolerance, ErrorUnits.LeastUnit))
        {
            _fastestRate[unknown] = 0;
            return;
        }

        var amplitude = Math.Min(noise.OfRate(unknown) * time, peak > 0 ? 100 * peak : double.PositiveInfinity);
        units.Floors[unknown] = Math.Max(units.Floors[unknown], amplitude / tolerance);
    }
}
