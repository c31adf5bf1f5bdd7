namespace EcoSweep.Ecology.Formulas;

/// <summary>
/// A linear combination t of the phenotypes, such as z - y. Most kernels depend on one such t only. It is itself normal, so
/// their double or triple integral is a single one.
/// </summary>
internal readonly record struct Direction(double Z, double Y, double X)
{
    public double this[int variable] => variable == 0 ? Z : variable == 1 ? Y : X;

    /// <summary>The first variable with a weight. Setting it to t and the others to 0 gives that t, once normalised.</summary>
    public int Leading => Z != 0 ? 0 : Y != 0 ? 1 : X != 0 ? 2 : 0;

    /// <summary>For each step, the normalised t that it depends on: zero if none, null if it needs more than one.</summary>
    public static Direction?[] OfSteps(Instruction[] steps)
    {
        var linear = new Direction?[steps.Length];
        var found = new Direction?[steps.Length];
        for (var at = 0; at < steps.Length; at++)
        {
            var step = steps[at];
            var (a, b) = (linear[step.A], linear[step.B]);
            linear[at] = step.Operation switch
            {
                Operation.Constant => default(Direction),
                Operation.Variable => new(step.Amount == 0 ? 1 : 0, step.Amount == 1 ? 1 : 0, step.Amount == 2 ? 1 : 0),
                Operation.Add when b is { } other => a?.Plus(other),
                Operation.Subtract when b is { } other => a?.Plus(other.Times(-1)),
                Operation.Multiply when steps[step.A].Operation == Operation.Constant => b?.Times(steps[step.A].Amount),
                Operation.Multiply when steps[step.B].Operation == Operation.Constant => a?.Times(steps[step.B].Amount),
                Operation.Divide when steps[step.B].Operation == Operation.Constant => a?.Times(1 / steps[step.B].Amount),
                _ => null,
            };
            found[at] = linear[at]?.Normalised() ?? Common(Common(found[step.A], found[step.B]), found[step.C]);
        }

        return found;
    }

    public Direction Plus(Direction other) => new(Z + other.Z, Y + other.Y, X + other.X);

    public Direction Times(double factor) => new(Z * factor, Y * factor, X * factor);

    public double Dot(Direction other) => (Z * other.Z) + (Y * other.Y) + (X * other.X);

    public bool IsCloseTo(Direction other) => Math.Abs(Z - other.Z) + Math.Abs(Y - other.Y) + Math.Abs(X - other.X) < 1e-14;

    private static Direction? Common(Direction? one, Direction? other) =>
        one is not { } a || other is not { } b ? null : a == default ? b : b == default || a.IsCloseTo(b) ? a : null;

    private Direction Normalised() => this == default ? this : new(Z / this[Leading], Y / this[Leading], X / this[Leading]);
}
