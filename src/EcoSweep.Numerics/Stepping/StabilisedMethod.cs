using System.Runtime.CompilerServices;
using EcoSweep.Numerics.Vectors;

namespace EcoSweep.Numerics.Stepping;

/// <summary>
/// A step of <see cref="Rock4"/>. It needs no Jacobian, and its cost grows only with the square root of its length, as long as
/// the fast modes decay without oscillating, as those of dispersal do.
/// </summary>
internal sealed class StabilisedMethod(Workspace workspace, OdeSystem system) : StepMethod(workspace, system, Change + 1)
{
    /// <summary>The stages that follow the final ones: the rates at the start, and the change over the step.</summary>
    private const int StartRates = Rock4.FinalStages, Change = StartRates + 1;

    /// <summary>With this factor it is at least as accurate as the other methods.</summary>
    private const double Caution = 0.1;

    /// <summary>The power method approaches the fastest rate from below.</summary>
    private const double Margin = 1.1;

    private const int StepsBetweenEstimates = 20, MostIterations = 20;

    private readonly Block _zeros = workspace.Block(system.Capacity);
    private readonly Block _errors = workspace.Block(system.Capacity);
    private readonly Block _first = workspace.Block(system.Capacity), _second = workspace.Block(system.Capacity);

    /// <summary>A direction in the fastest mode.</summary>
    private readonly Block _mode = workspace.Block(system.Capacity);

    private int _stepsToEstimate;
    private bool _wasTried;
    private double _length;

    /// <summary>A bound on that of the fastest mode.</summary>
    public double FastestRate { get; private set; }

    /// <summary>The evaluations in the last step.</summary>
    public int StageCount { get; private set; }

    public override double LongestLength => Rock4.ReachOf(Rock4.MostStages) / FastestRate;

    protected override Block Errors => _errors;

    /// <summary>The errors of a step that the fastest mode has held back lie in that mode.</summary>
    public void TakeOver(ExplicitMethod held)
    {
        _mode.CopyFrom(held.LastErrors, Padded(System.Dimension));
        (FastestRate, _stepsToEstimate) = (held.FastestRate, 0);
    }

    public override void Begin(Block start, Block rates)
    {
        System.AcceptedRates(start, rates);
        Evaluations++;
        _wasTried = false;
        if (--_stepsToEstimate < 0)
        {
            FastestRate = EstimateFastestRate(start, rates);
        }
    }

    [MethodImpl(Hot)]
    public override double Take(Block start, Block rates, double length, Block end)
    {
        // A try that was refused may have met a faster mode, which then fills its errors.
        if (_wasTried && _errors.IsFinite(System.Dimension))
        {
            _mode.CopyFrom(_errors, Padded(System.Dimension));
        }

        FastestRate = _wasTried ? Math.Max(FastestRate, EstimateFastestRate(start, rates)) : FastestRate;
        (_wasTried, _length) = (true, length);
        var scheme = Rock4.Reaching(length * FastestRate);
        var damped = Damp(scheme, start, rates);
        for (var s = 0; s < Rock4.FinalStages; s++)
        {
            Combine(damped, scheme.StateWeights[s], length, end);
            Stages[s].ClearPadding(System.Dimension);
            System.Rates(end, Stages[s]);
        }

        StageCount = scheme.Recurrence.Length + Rock4.FinalStages;
        Evaluations += StageCount - 1;
        var padded = Padded(System.Dimension);
        Stages[StartRates].CopyFrom(rates, padded);
        Stages[Change].CopyFrom(end, padded);
        Stages[Change].Add(-1, start, padded);
        System.AllowedErrors(start, end, Allowed);
        Combine(_zeros, scheme.ErrorWeights, length, _errors);
        return Caution * Size(_errors);
    }

    /// <summary>The cubic with the step's values and rates at both ends.</summary>
    public override void Interpolate(Block start, double fraction, Block state)
    {
        var (rest, bend) = (1 - fraction, fraction * (1 - fraction) * _length);
        Combine(start, [0, 0, 0, 0, -bend * fraction, bend * rest, fraction * fraction * (1 + (2 * rest))], 1, state);
    }

    /// <returns>The state after the stages of the recurrence.</returns>
    [MethodImpl(Hot)]
    private Block Damp(Rock4 scheme, Block start, Block rates)
    {
        var (padded, later) = (Padded(System.Dimension), Stages[0]);
        Block present = start, earlier = start, next = _first, spare = _second;
        later.ClearPadding(System.Dimension);
        for (var stage = 0; stage < scheme.Recurrence.Length; stage++)
        {
            if (stage > 0)
            {
                System.Rates(present, rates = later);
            }

            Vec slope = All(scheme.Recurrence[stage].Slope * _length), back = All(scheme.Recurrence[stage].Back);
            for (nint i = 0; i < padded; i += Width)
            {
                next.At(i) = present.At(i) + Fma(slope, rates.At(i), back * (earlier.At(i) - present.At(i)));
            }

            (earlier, present, next, spare) = (present, next, spare, next);
        }

        return present;
    }

    /// <summary>By the power method, with differences of the rates. The last estimate stands if that finds none.</summary>
    [MethodImpl(Hot)]
    private double EstimateFastestRate(Block start, Block rates)
    {
        var (padded, found) = (Padded(System.Dimension), 0.0);
        _stepsToEstimate = StepsBetweenEstimates;
        _mode.ClearPadding(System.Dimension);
        System.AllowedErrors(start, start, Allowed);
        for (var (iteration, size) = (0, Size(_mode)); iteration < MostIterations && double.IsNormal(size); iteration++)
        {
            _first.CopyFrom(start, padded);
            _first.Add(1 / size, _mode, padded);
            System.Rates(_first, _mode);
            Evaluations++;
            _mode.Add(-1, rates, padded);
            size = Size(_mode);
            var hasSettled = Math.Abs(size - found) <= 0.01 * size;
            found = size;
            if (hasSettled)
            {
                break;
            }
        }

        return double.IsNormal(found) ? Margin * found : FastestRate;
    }
}
