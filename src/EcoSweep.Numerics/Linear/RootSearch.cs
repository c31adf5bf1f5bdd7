namespace EcoSweep.Numerics.Linear;

internal enum NewtonStatus
{
    /// <summary>It needs the residuals at its point.</summary>
    Trying,

    /// <summary>It has accepted its point, and needs the Jacobian there.</summary>
    NeedsSlopes,
    Solved,
    UndefinedAtGuess,
    Singular,
    Lost,
}

/// <summary>
/// Newton's method with halved steps, for one system. The caller evaluates it, and so can take many along at once. No test
/// depends on the units of the unknowns or of the equations.
/// </summary>
internal sealed class RootSearch(double[] guess)
{
    private const int MostSteps = 200;
    private const double ShortestShare = 1e-12;

    /// <summary>A residual within this share of its rounding bound cannot be told from 0.</summary>
    private const double Rounding = 4e-16;

    /// <summary>A step is negligible within the first share of its unknown, or within the second if it gains nothing.</summary>
    private const double Negligible = 1e-14, Stalled = 1e-8;

    /// <summary>An unknown that wanders below this share of its largest value is 0.</summary>
    private const double Vanished = 1e-15;

    private readonly double[] _from = new double[guess.Length], _step = new double[guess.Length];
    private readonly double[] _weights = new double[guess.Length], _largest = new double[guess.Length];
    private double _error, _share;
    private int _steps;
    private bool _isRoot;

    public double[] Point { get; } = guess;

    public NewtonStatus Status { get; private set; }

    /// <summary>That of the last Jacobian.</summary>
    public double Condition { get; private set; }

    /// <param name="residuals">At its point.</param>
    /// <param name="bounds">Their rounding errors, in units of the machine's precision.</param>
    public void TakeResiduals(ReadOnlySpan<double> residuals, ReadOnlySpan<double> bounds)
    {
        var error = ErrorOf(residuals);
        if (_steps == 0 ? !double.IsFinite(error) : !(error <= (1 - (_share / 100)) * _error))
        {
            Status = _steps == 0 ? NewtonStatus.UndefinedAtGuess : Shorten();
            return;
        }

        _isRoot = true;
        for (var at = 0; at < Point.Length; at++)
        {
            var bound = Math.Max(double.IsFinite(bounds[at]) ? bounds[at] : 0, Math.Abs(residuals[at]));
            _isRoot &= Math.Abs(residuals[at]) <= Rounding * bound;
            _weights[at] = bound > 1e-300 ? 1 / bound : 0;
            _largest[at] = Math.Max(_largest[at], Math.Abs(_from[at] = Point[at]));
            _step[at] = -residuals[at];
        }

        _error = ErrorOf(residuals);
        Status = NewtonStatus.NeedsSlopes;
    }

    /// <param name="jacobian">It holds that at the point; null if that is not finite.</param>
    public void TakeSlopes(ScaledSolver? jacobian)
    {
        if (jacobian?.TryFactor() != true)
        {
            // A root with an infinite slope, as that of a square root, is a single one.
            Status = !_isRoot ? NewtonStatus.Lost : jacobian is null ? NewtonStatus.Solved : NewtonStatus.Singular;
            return;
        }

        Condition = jacobian.Condition;
        jacobian.Solve(_step);
        MoveBy(share: 1);
        var isSolved = _isRoot || IsStepWithin(Negligible, ofLargest: 0);
        Status = isSolved ? NewtonStatus.Solved : ++_steps > MostSteps ? NewtonStatus.Lost : NewtonStatus.Trying;
    }

    private NewtonStatus Shorten()
    {
        if (!IsStepWithin(Stalled, Vanished))
        {
            MoveBy(_share / 2);
            return _share < ShortestShare ? NewtonStatus.Lost : NewtonStatus.Trying;
        }

        for (var at = 0; at < Point.Length; at++)
        {
            Point[at] = Math.Abs(_step[at]) > Math.Abs(_from[at]) / 2 ? 0 : _from[at];
        }

        return NewtonStatus.Solved;
    }

    private void MoveBy(double share)
    {
        _share = share;
        for (var at = 0; at < Point.Length; at++)
        {
            Point[at] = _from[at] + (share * _step[at]);
        }
    }

    private bool IsStepWithin(double ofValue, double ofLargest) => Enumerable.Range(0, Point.Length)
        .All(at => Math.Abs(_step[at]) <= (ofValue * Math.Abs(_from[at])) + (ofLargest * _largest[at]));

    private double ErrorOf(ReadOnlySpan<double> residuals)
    {
        var error = 0.0;
        for (var at = 0; at < residuals.Length; at++)
        {
            error += Math.Abs(residuals[at]) * _weights[at];
        }

        return error;
    }
}
