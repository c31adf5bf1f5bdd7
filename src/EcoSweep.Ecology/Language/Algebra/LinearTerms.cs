using EcoSweep.Ecology.Formulas;

namespace EcoSweep.Ecology.Language.Algebra;

/// <summary>Takes a formula apart that is linear in what has some dependence: in white noise, or in an unknown.</summary>
internal static class LinearTerms
{
    /// <summary>Whether that is only ever multiplied by something without it, and added up.</summary>
    public static bool IsLinearIn(this Node formula, Dependence dependence)
    {
        return formula.Parts(Depends).Where(Depends).All(part => part switch
        {
            Node.Apply { Operation: Operation.Add or Operation.Subtract } => true,
            Node.Apply { Operation: Operation.Multiply } => !part.Operands.All(Depends),
            Node.Apply { Operation: Operation.Divide } or Node.Chosen => !Depends(part.Operands[1]),
            Node.Apply { Operation: Operation.Select } => !Depends(part.Operands[0]),
            _ => part is Node.Read or Node.Reduce { Reduction: Reduction.Sum },
        });

        bool Depends(Node node) => node.Dependence.HasFlag(dependence);
    }

    /// <summary>The formula with all of that at 0.</summary>
    public static Node AtZero(this Graph graph, Node formula, Dependence dependence) => graph.Rewriter((node, _) =>
        !node.Dependence.HasFlag(dependence) ? node : node is Node.Read or Node.Chosen ? graph.Zero : null)(formula);
}
