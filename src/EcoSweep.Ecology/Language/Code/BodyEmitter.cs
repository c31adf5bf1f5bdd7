using System.Numerics;
using System.Reflection;
using System.Reflection.Emit;
using EcoSweep.Ecology.Formulas;
using EcoSweep.Ecology.Language.Algebra;

namespace EcoSweep.Ecology.Language.Code;

/// <summary>Generates the vector arithmetic inside a kernel's loops. A part that is used twice is computed once.</summary>
internal sealed class BodyEmitter(ILGenerator code, IReadOnlyList<Node> bodies, Action<Node.Read> load)
{
    /// <summary>A call passes its vectors through memory, but the runtime inlines only so much into one method.</summary>
    private const int LargestCostWithInlinePowers = 160;

    private readonly bool _inlinesPowers = Kernel.CostOf(bodies) <= LargestCostWithInlinePowers;

    private readonly Dictionary<Node, int> _uses = bodies.SelectMany(body => body.Parts()).Distinct()
        .SelectMany(node => node.Operands).Concat(bodies).CountBy(node => node).ToDictionary();

    private readonly Dictionary<Node, LocalBuilder> _kept = [];

    /// <summary>Leaves the node's value on the stack.</summary>
    public void Emit(Node node)
    {
        switch (node)
        {
            case Node.Constant constant:
                code.Emit(OpCodes.Ldc_R8, constant.Amount);
                code.Broadcast();
                break;
            case Node.Read read:
                load(read);
                break;
            case Node.Apply when _kept.TryGetValue(node, out var local):
                code.Emit(OpCodes.Ldloc, local);
                break;
            default:
                EmitOperation((Node.Apply)node);
                break;
        }
    }

    private void EmitOperation(Node.Apply node)
    {
        if (node is { Operation: Operation.Select, Operands: [Node.Apply { Operation: Operation.IsNegative } test, _, _] })
        {
            // The comparison is not computed itself, so its operand must be kept for every use of it.
            _uses[test.Operands[0]] += _uses[test] - 1;
            Array.ForEach([test.Operands[0], .. node.Operands[1..]], Emit);
            code.Call(Operations.SelectIfNegative);
        }
        else
        {
            Array.ForEach(node.Operands, Emit);
            code.Emit(OpCodes.Call, MethodOf(node.Operation));
        }

        if (_uses[node] > 1)
        {
            code.Emit(OpCodes.Ldloc, _kept[node] = code.Keep(typeof(Vec)));
        }
    }

    private MethodInfo MethodOf(Operation operation) => operation switch
    {
        Operation.Add => Binary(Vector.Add),
        Operation.Subtract => Binary(Vector.Subtract),
        Operation.Multiply => Binary(Vector.Multiply),
        Operation.Divide => Binary(Vector.Divide),
        Operation.Sqrt => Unary(Vector.SquareRoot),
        Operation.Floor => Unary(Vector.Floor),
        Operation.Power when _inlinesPowers => Binary(Operations.InlinePower),
        _ => typeof(Operations).GetMethod(operation.ToString())!,
    };

    private static MethodInfo Unary(Func<Vec, Vec> function) => function.Method;

    private static MethodInfo Binary(Func<Vec, Vec, Vec> function) => function.Method;
}
