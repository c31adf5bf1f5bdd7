namespace EcoSweep.Ecology.Formulas;

/// <summary>A formula of some variables, as instructions of which the last gives the result. Immutable.</summary>
internal sealed class CompiledFormula
{
    public CompiledFormula(Instruction[] steps, int variables) => (Steps, Variables) = (WithoutUnused(steps), variables);

    public Instruction[] Steps { get; }

    public int Variables { get; }

    /// <summary>The value of a formula that has no variables.</summary>
    public double ConstantValue => Steps[^1].Amount;

    /// <summary>Equal for formulas that compute the same thing in the same way.</summary>
    public string Fingerprint =>
        string.Join(
            ' ',
            Steps.Select(step => $"{step.Operation},{step.A},{step.B},{step.C},{BitConverter.DoubleToUInt64Bits(step.Amount)}"));

    /// <summary>The value at one point. <see cref="Evaluator"/> is faster for many.</summary>
    public double At(ReadOnlySpan<double> variables)
    {
        Span<double> results = stackalloc double[Steps.Length];
        for (var at = 0; at < Steps.Length; at++)
        {
            var step = Steps[at];
            results[at] = step.Operation switch
            {
                Operation.Constant => step.Amount,
                Operation.Variable => variables[(int)step.Amount],
                _ => step.Operation.Apply(results[step.A], results[step.B], results[step.C]),
            };
        }

        return results[^1];
    }

    private static Instruction[] WithoutUnused(Instruction[] steps)
    {
        var isUsed = new bool[steps.Length];
        isUsed[0] = isUsed[^1] = true;
        for (var at = steps.Length - 1; at > 0; at--)
        {
            if (isUsed[at])
            {
                isUsed[steps[at].A] = isUsed[steps[at].B] = isUsed[steps[at].C] = true;
            }
        }

        var moved = new int[steps.Length];
        List<Instruction> kept = [];
        foreach (var (at, step) in steps.Index().Where(entry => isUsed[entry.Index]))
        {
            moved[at] = kept.Count;
            kept.Add(step with { A = moved[step.A], B = moved[step.B], C = moved[step.C] });
        }

        return [.. kept];
    }
}
