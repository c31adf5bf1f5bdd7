namespace EcoSweep.Numerics.Stepping;

/// <summary>
/// Chooses between explicit and implicit steps. Where implicit steps cost little more, they take over for good once the system
/// has turned stiff. Where they are dear, they are tried only while the fastest mode holds explicit steps back, and are kept
/// only while they pay. It counts steps and never reads a clock, so the choice is the same on every machine.
/// </summary>
internal struct MethodChoice
{
    /// <summary>
    /// A system is stiff once the time passed is this many lifetimes of its fastest mode. That mode has then died away, and
    /// would hold explicit steps back for nothing.
    /// </summary>
    private const double LifetimesUntilStiff = 4;

    /// <summary>In explicit steps.</summary>
    private const double SmallCost = 3;

    /// <summary>An explicit step of this many lifetimes of the fastest mode is held back by it.</summary>
    public const double HeldBackLength = 0.8;

    /// <summary>In implicit steps: what a trial may lose, and the most gain that counts against later losses.</summary>
    private const double LargestLoss = 3, LargestGain = 10;

    private double _heldBackSteps;
    private double _explicitLength;
    private double _gain;
    private bool _hasPaid;
    private int _failedTrials;

    public bool IsImplicit { get; private set; }

    /// <summary>Implicit steps from now on.</summary>
    public static MethodChoice Implicit => new() { IsImplicit = true };

    /// <summary>Takes in the last step.</summary>
    /// <param name="time">The time passed.</param>
    /// <param name="length">The step's length.</param>
    /// <param name="fastestRate">That of the fastest mode, as the last explicit step found it.</param>
    /// <param name="cost">See <see cref="OdeSystem.ImplicitCost"/>.</param>
    public void Update(double time, double length, double fastestRate, double cost)
    {
        if (cost <= SmallCost)
        {
            IsImplicit |= !(time * fastestRate < LifetimesUntilStiff);
        }
        else if (IsImplicit)
        {
            WeighTrial(length, cost);
        }
        else if (length * fastestRate > HeldBackLength && ++_heldBackSteps > 2 * cost * (1L << _failedTrials))
        {
            IsImplicit = true;
            _explicitLength = length;
            _gain = 0;
            _hasPaid = false;
        }
    }

    private void WeighTrial(double length, double cost)
    {
        _gain = Math.Min(_gain + (length / _explicitLength / cost) - 1, LargestGain);
        _hasPaid |= _gain > LargestLoss;
        if (_gain < -LargestLoss)
        {
            IsImplicit = false;
            _heldBackSteps = 0;
            _failedTrials = _hasPaid ? 0 : _failedTrials + 1;
        }
    }
}
