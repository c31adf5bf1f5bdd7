namespace EcoSweep.Ecology.Simulation.Loop;

/// <summary>
/// What a loop has spent. Work is in instructions, roughly. It is counted and never timed, so every machine decides alike.
/// </summary>
internal sealed class Effort(long stepLimit, double workLimit = double.PositiveInfinity)
{
    public long Steps { get; set; }

    /// <summary>That of its own steps.</summary>
    public double Work { get; set; }

    /// <summary>That of all the tests which its monitors have made.</summary>
    public double WorkOfTests { get; set; }

    public long StepsLeft => stepLimit - Steps;

    public bool IsExhausted => Steps >= stepLimit || Work > workLimit;

    public bool IsHalfSpent => Work > workLimit / 2;

    public static double ToFactor(double size) => size * size * ((size / 24) + 1.5);

    public static double ToFindEigenvalues(double size) => size * size * ((4 * size) + 150);

    public static double ToStep(Dynamics dynamics, bool isImplicit) =>
        isImplicit ? (10 * dynamics.RatesWork) + dynamics.FactorWork : 6 * dynamics.RatesWork;

    /// <summary>What the derivatives by some of the starting values add to a step.</summary>
    public static double ToFollowTangents(Dynamics dynamics, int count)
    {
        double size = dynamics.Dimension;
        var toSolve = dynamics.IsSparse ? count * dynamics.FactorWork / 3 : count * size * size;
        return (4 * ToStep(dynamics, isImplicit: true)) + toSolve;
    }
}

/// <summary>Holds one kind of test to a share of the work of the run's own steps, beyond an allowance.</summary>
internal sealed class Budget(Effort effort, double share, double allowance = Budget.Trifle)
{
    /// <summary>A few hundredths of a second.</summary>
    private const double Trifle = 1e8;

    /// <summary>A test that the budget would never cover is made each time that the run has grown this much longer.</summary>
    private const int LongestWait = 4;

    private double _spent;
    private long _stepsAtLastTest;

    /// <summary>For a test whose cost is not known beforehand, and without which the run cannot end.</summary>
    public bool AllowsAnother => Covers(0) || effort.Steps >= LongestWait * _stepsAtLastTest;

    public bool Covers(double work) => _spent + work <= allowance + (share * effort.Work);

    public void Spend(double work)
    {
        _spent += work;
        effort.WorkOfTests += work;
        _stepsAtLastTest = effort.Steps;
    }

    public void Clear() => _spent = 0;
}
