namespace EcoSweep.Numerics.Stepping;

/// <summary>
/// Chooses between explicit, stabilised and implicit steps. Where implicit steps cost little more, they take over for good once
/// the system has turned stiff. Otherwise a dearer kind is tried only while the fastest mode holds the steps back, and is kept
/// only while it pays. It counts steps and never reads a clock, so the choice is the same on every machine.
/// </summary>
internal struct MethodChoice
{
    /// <summary>An explicit step of this many lifetimes of the fastest mode is held back by it.</summary>
    public const double HeldBackLength = 0.8;

    /// <summary>
    /// A system is stiff once the time passed is this many lifetimes of its fastest mode. That mode has then died away, and
    /// would hold explicit steps back for nothing.
    /// </summary>
    private const double LifetimesUntilStiff = 4;

    /// <summary>In lifetimes of the fastest mode: the longest stable explicit step, and one that is near it.</summary>
    private const double StableLength = 3.3, NearlyUnstableLength = 2;

    /// <summary>In explicit steps.</summary>
    private const double SmallCost = 3;

    /// <summary>In steps of the dearer kind, the work that is spent before it is first tried.</summary>
    private const double Patience = 2, PatienceWithCheapSteps = 30;

    private Trial _implicit, _stabilised;

    /// <summary>Of the last step before the implicit ones: its length, and its cost in explicit steps.</summary>
    private double _earlierLength, _earlierCost;

    public readonly bool IsImplicit => _implicit.IsOn;

    public readonly bool IsStabilised => _stabilised.IsOn && !IsImplicit;

    /// <summary>Implicit steps from now on.</summary>
    public static MethodChoice Implicit => new() { _implicit = new() { IsOn = true }, _earlierCost = 1 };

    /// <summary>Takes in the last step.</summary>
    /// <param name="time">The time passed.</param>
    /// <param name="step">That step.</param>
    /// <param name="fastestRate">That of the fastest mode, as the last step that was not implicit found it.</param>
    /// <param name="system">Gives the costs.</param>
    public void Update(double time, Step step, double fastestRate, OdeSystem system)
    {
        var (cost, lifetimes) = (system.ImplicitCost, step.Length * fastestRate);
        if (cost <= SmallCost)
        {
            _implicit.IsOn |= !(time * fastestRate < LifetimesUntilStiff);
            _earlierCost = 1;
        }
        else if (IsImplicit)
        {
            _implicit.Weigh(step.Length / _earlierLength / (cost / _earlierCost));
        }
        else
        {
            (_earlierLength, _earlierCost) = (step.Length, step.RelativeCost);
            if (system.SuitsStabilisedSteps)
            {
                ChooseAmongThree(lifetimes, step.RelativeCost, cost);
            }
            else
            {
                _implicit.Wait(lifetimes > HeldBackLength ? 1 : 0, Patience * cost);
            }
        }
    }

    /// <summary>
    /// A failed trial of implicit steps costs a large system much, so it waits longer while its own are far cheaper.
    /// </summary>
    private void ChooseAmongThree(double lifetimes, double ownCost, double implicitCost)
    {
        var heldBackWork = lifetimes > NearlyUnstableLength ? ownCost : 0;
        _implicit.Wait(heldBackWork, (ownCost < implicitCost / 3 ? PatienceWithCheapSteps : Patience) * implicitCost);
        if (_stabilised.IsOn)
        {
            _stabilised.Weigh(lifetimes / StableLength / ownCost);
        }
        else if (!IsImplicit)
        {
            _stabilised.Wait(heldBackWork, Patience);
        }
    }

    /// <summary>Keeps account of a dearer kind of step. Each trial that fails doubles the wait for the next.</summary>
    private struct Trial
    {
        /// <summary>In its own steps: what a trial may lose, and the most gain that counts against later losses.</summary>
        private const double LargestLoss = 3, LargestGain = 10;

        private double _heldBackWork;
        private double _gain;
        private bool _hasPaid;
        private int _failures;

        public bool IsOn { get; set; }

        public void Wait(double heldBackWork, double firstWait)
        {
            _heldBackWork += heldBackWork;
            if (heldBackWork > 0 && _heldBackWork > firstWait * (1L << _failures))
            {
                (IsOn, _gain, _hasPaid) = (true, 0, false);
            }
        }

        /// <summary>Takes in the time that a step has gained for its cost, over what the cheaper kind would have.</summary>
        public void Weigh(double yield)
        {
            _gain = Math.Min(_gain + yield - 1, LargestGain);
            _hasPaid |= _gain > LargestLoss;
            if (_gain < -LargestLoss)
            {
                (IsOn, _heldBackWork, _failures) = (false, 0, _hasPaid ? 0 : _failures + 1);
            }
        }
    }
}
