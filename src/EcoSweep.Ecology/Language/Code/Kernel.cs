using System.Collections.Concurrent;
using EcoSweep.Ecology.Formulas;
using EcoSweep.Ecology.Language.Algebra;

namespace EcoSweep.Ecology.Language.Code;

/// <summary>Generated code, which finds sizes and tensors in the table of a <see cref="Machine"/>.</summary>
internal delegate void KernelCode(nint table);

/// <summary>Definitions with the same loops and guards. They are computed together, and share their common parts.</summary>
internal sealed class Kernel
{
    /// <summary>Up to this cost, a term takes less time than adding it to a total in memory.</summary>
    private const int CheapCost = 12;

    /// <summary>By the vectors in the last block.</summary>
    private readonly ConcurrentDictionary<int, Lazy<KernelCode>> _code = [];

    public Kernel(IReadOnlyList<(Tensor Tensor, Definition Definition)> outputs)
    {
        Outputs = outputs;
        Cost = CostOf(outputs.Select(output => output.Definition.Body)) + (2 * outputs.Count);
    }

    public IReadOnlyList<(Tensor Tensor, Definition Definition)> Outputs { get; }

    /// <summary>For what all of them have in common.</summary>
    public Definition First => Outputs[0].Definition;

    /// <summary>Roughly the machine instructions in one pass of the innermost loop.</summary>
    public int Cost { get; }

    /// <summary>
    /// Where the reduced loop goes innermost, the vectors whose totals it keeps in registers; otherwise 0. The sums are the same
    /// either way.
    /// </summary>
    public int VectorsInBlock => !CanKeepTotals ? 0 : Outputs.Count == 1 ? 8 : 4;

    /// <summary>The links of a network stay outermost, since a processor cannot predict their tests.</summary>
    private bool CanKeepTotals =>
        First.Loops.Vector is { } vector
        && Cost <= CheapCost
        && Outputs.All(output => output.Definition.Reduced is not null)
        && !First.Guards.Items.Any(guard => guard.Free.Contains(vector) || (guard.IsFixed && guard.Free.Length > 1));

    /// <summary>Generated when it is first needed, and then kept for the life of the process.</summary>
    public KernelCode CodeFor(int[] sizes)
    {
        var lastBlock = VectorsInBlock == 0 ? 0 : ((sizes[First.Loops.Vector!.Value.Set] - 1) / Width % VectorsInBlock) + 1;
        return _code.GetOrAdd(lastBlock, vectors => new(() => KernelEmitter.Emit(this, vectors))).Value;
    }

    public static int CostOf(IEnumerable<Node> bodies) =>
        bodies.SelectMany(body => body.Parts()).Distinct().OfType<Node.Apply>().Sum(node => node.Operation switch
        {
            Operation.Add or Operation.Subtract or Operation.Multiply or Operation.Floor => 1,
            Operation.IsNegative or Operation.Select => 2,
            Operation.Divide or Operation.Sqrt => 6,
            _ => 20,
        });
}
