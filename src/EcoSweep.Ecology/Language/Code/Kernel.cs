using EcoSweep.Ecology.Formulas;
using EcoSweep.Ecology.Language.Algebra;

namespace EcoSweep.Ecology.Language.Code;

/// <summary>Generated code, which finds sizes and tensors in the table of a <see cref="Machine"/>.</summary>
internal delegate void KernelCode(nint table);

/// <summary>Definitions with the same loops and guards. They are computed together, and share their common parts.</summary>
internal sealed class Kernel
{
    private readonly Lazy<KernelCode> _code;

    public Kernel(IReadOnlyList<(Tensor Tensor, Definition Definition)> outputs)
    {
        Outputs = outputs;
        Cost = CostOf(outputs.Select(output => output.Definition.Body)) + (2 * outputs.Count);
        _code = new(() => KernelEmitter.Emit(this));
    }

    public IReadOnlyList<(Tensor Tensor, Definition Definition)> Outputs { get; }

    /// <summary>For what all of them have in common.</summary>
    public Definition First => Outputs[0].Definition;

    /// <summary>Roughly the machine instructions in one pass of the innermost loop.</summary>
    public int Cost { get; }

    /// <summary>Generated when it is first needed, and then kept for the life of the process.</summary>
    public KernelCode Code => _code.Value;

    public static int CostOf(IEnumerable<Node> bodies) =>
        bodies.SelectMany(body => body.Parts()).Distinct().OfType<Node.Apply>().Sum(node => node.Operation switch
        {
            Operation.Add or Operation.Subtract or Operation.Multiply or Operation.Floor => 1,
            Operation.IsNegative or Operation.Select => 2,
            Operation.Divide or Operation.Sqrt => 6,
            _ => 20,
        });
}
