using EcoSweep.Numerics.Linear;
using EcoSweep.Numerics.Vectors;

namespace EcoSweep.Ecology.Simulation;

/// <summary>Conditions for an equilibrium, one for each unknown. Unknowns and residuals are scaled to be of order 1.</summary>
internal interface IRestConditions
{
    int Count { get; }

    /// <summary>Whether an unknown is a mean trait, and not an amount.</summary>
    bool IsMean(int unknown) => false;

    /// <summary>Gives the residuals at an offset from the present state, and keeps their Jacobian J.</summary>
    void Evaluate(Block offset, Block residuals);

    /// <summary>Replaces a right-hand side by its solution with (shift I - J); false if that is singular.</summary>
    bool Solve(double shift, Block rightHandSide);

    /// <summary>Whether a species left out as too rare can grow, or may yet evolve to, where last evaluated.</summary>
    bool CanBeInvaded(double timeLeft);

    /// <summary>The Jacobian of the dynamics in these unknowns where last evaluated, by columns.</summary>
    double[] DynamicsJacobian();

    /// <summary>Moves the state by an offset.</summary>
    void Move(Block offset);
}

/// <summary>
/// Tells rest from slow motion. Small rates cannot, since evolution may be ten million times slower than ecology; the
/// distance to the equilibrium can, and Newton's method measures it.
/// </summary>
internal sealed class RestFinder(Workspace workspace, int capacity, SolverSettings settings)
{
    /// <summary>At the end time, rates below this have vanished.</summary>
    public const double VanishedResidual = 1e-9;

    /// <summary>Lets Newton's method through neutral directions, as between identical species.</summary>
    private const double Shift = 1e-8;

    private const double RoundingResidual = 1e-14;

    /// <summary>Eigenvalues are no more accurate than this.</summary>
    private const double RoundingGrowth = 1e-13;

    /// <summary>A state this far from an unstable point is not on it by symmetry.</summary>
    private const double BegunOffset = 1e-9;

    private const int MostIterations = 8;

    private readonly Block _offset = workspace.Block(capacity);
    private readonly Block _update = workspace.Block(capacity);

    /// <summary>How near an equilibrium must be for the run to end on it.</summary>
    public static double Radius(SolverSettings settings) => Math.Clamp(10 * settings.Tolerance, 1e-8, 1e-3);

    public Rest Test(IRestConditions conditions, double timeLeft)
    {
        var isFound = Converge(conditions);
        if (!(isFound || RatesHaveVanished(conditions)) || conditions.CanBeInvaded(timeLeft))
        {
            return Rest.Moving;
        }

        if (!isFound && timeLeft == 0 && AmountsDrift(conditions))
        {
            return Rest.Moving;
        }

        // Rates can vanish far from any equilibrium, as for a mean that creeps over a plateau. That is rest only at the end
        // time. But a growing mode must not be sat on meanwhile.
        var isCreeping = !isFound && timeLeft > 0;
        var spectrum = new Spectrum(conditions.DynamicsJacobian(), conditions.Count);
        var grows = spectrum.Leading.Real > (isCreeping ? VanishedResidual : RoundingGrowth)
            && !Modes.IsNeutral(spectrum.Leading, spectrum);
        var kind = grows ? RestKind.Unstable : RestKind.Moving;
        if (grows && timeLeft > 0)
        {
            Leave(conditions, spectrum);
        }
        else if (!grows && !isCreeping && spectrum.IsKnown)
        {
            kind = Settle(conditions, spectrum);
        }

        return new(kind)
        {
            GrowingMode = spectrum.Leading,
            LastingOscillation = Modes.FastestLastingOscillation(spectrum, settings.EndTime),
        };
    }

    /// <summary>Moves the state onto the equilibrium, unless it is circling around that.</summary>
    private RestKind Settle(IRestConditions conditions, Spectrum spectrum)
    {
        var isCentre = Modes.HasNeutral(spectrum);
        if (isCentre && _offset.LargestMagnitude(conditions.Count) > OrbitSearch.LeastExtent)
        {
            return RestKind.Moving;
        }

        conditions.Move(_offset);
        return isCentre ? RestKind.Neutral : RestKind.Stable;
    }

    /// <summary>Moves the state off an unstable point. An oscillation that has begun is left its phase.</summary>
    private void Leave(IRestConditions conditions, Spectrum spectrum)
    {
        var hasBegun = Modes.Oscillates(spectrum.Leading, spectrum) && _offset.LargestMagnitude(conditions.Count) > BegunOffset;
        if (!hasBegun && spectrum.FindLeadingDirection() is { } direction)
        {
            Nudge(direction);
            conditions.Move(_offset);
        }
    }

    private bool Converge(IRestConditions conditions)
    {
        var count = conditions.Count;
        _offset.First(Padded(count)).Clear();
        var previous = double.PositiveInfinity;
        for (var iteration = 0; iteration < MostIterations; iteration++)
        {
            _update.First(Padded(count)).Clear();
            conditions.Evaluate(_offset, _update);
            if (_update.LargestMagnitude(count) <= RoundingResidual || previous < 1e-11)
            {
                return true;
            }

            if (!conditions.Solve(Shift, _update))
            {
                return false;
            }

            var size = _update.LargestMagnitude(count);
            _offset.Add(1, _update, Padded(count));
            if (!(size <= previous / 2 && _offset.LargestMagnitude(count) <= Radius(settings)))
            {
                return false;
            }

            previous = size;
        }

        return false;
    }

    private bool RatesHaveVanished(IRestConditions conditions)
    {
        _offset.First(Padded(conditions.Count)).Clear();
        conditions.Evaluate(_offset, _update);
        return _update.LargestMagnitude(conditions.Count) <= VanishedResidual;
    }

    /// <summary>
    /// Tiny rates still exclude one of two similar species in a long run. One implicit step of the run's length shows that.
    /// </summary>
    private bool AmountsDrift(IRestConditions conditions)
    {
        const double LargestDrift = 0.01;
        return !conditions.Solve(Math.Clamp(1 / settings.EndTime, 1e-12, 1), _update)
            || Enumerable.Range(0, conditions.Count).Any(i => !conditions.IsMean(i) && !(Math.Abs(_update[i]) <= LargestDrift));
    }

    /// <summary>Puts the offset a little way along the growing mode, on the side where the state already is.</summary>
    private void Nudge(double[] direction)
    {
        var side = 0.0;
        for (var i = 0; i < direction.Length; i++)
        {
            side -= direction[i] * _offset[i];
        }

        var scale = (side < 0 ? -1 : 1) * Radius(settings) / direction.Max(Math.Abs);
        for (var i = 0; i < direction.Length; i++)
        {
            _offset[i] += scale * direction[i];
        }
    }
}
