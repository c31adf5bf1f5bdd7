using System.Runtime.CompilerServices;

namespace EcoSweep.Ecology.Formulas;

/// <summary>Runs a compiled formula on a vector of points at a time. Not thread-safe.</summary>
internal sealed class Evaluator(CompiledFormula formula)
{
    private readonly Instruction[] _steps = formula.Steps;
    private readonly Vec[] _results = [.. formula.Steps.Select(step => All(step.Amount))];

    [MethodImpl(Hot)]
    public Vec At(Vec first, Vec second = default, Vec third = default)
    {
        var (steps, results) = (_steps, _results);
        for (var at = 1; at < steps.Length; at++)
        {
            ref readonly var step = ref steps[at];
            if (step.Operation == Operation.Variable)
            {
                results[at] = step.Amount == 0 ? first : step.Amount == 1 ? second : third;
            }
            else if (step.Operation != Operation.Constant)
            {
                results[at] = step.Operation.Apply(results[step.A], results[step.B], results[step.C]);
            }
        }

        return results[^1];
    }
}
