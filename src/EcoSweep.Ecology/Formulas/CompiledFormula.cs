namespace EcoSweep.Ecology.Formulas;

/// <summary>A formula of up to three phenotypes, as instructions of which the last gives the result. Immutable.</summary>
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
