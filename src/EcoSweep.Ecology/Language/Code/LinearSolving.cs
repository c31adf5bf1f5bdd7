using EcoSweep.Ecology.Language.Algebra;
using EcoSweep.Numerics.Linear;
using EcoSweep.Numerics.Vectors;

namespace EcoSweep.Ecology.Language.Code;

/// <summary>Solves linear systems. Those that have the same coefficients share their factors.</summary>
internal sealed class LinearSolving(SystemShape shape, SystemTensors tensors) : Solving(shape, tensors)
{
    public override IEnumerable<Tensor> Sources => [Tensors.Residuals, Tensors.Coefficients!.Tensor];

    /// <summary>The uncoupled axes along which the coefficients differ.</summary>
    private LoopIndex[] Differing => [.. Shape.Uncoupled.Intersect(Tensors.Coefficients!.Axes)];

    public double FactorisationsFor(int[] sizes) => IndexedTensor.CountOf(Differing, sizes);

    public override double WorkFor(int[] sizes) =>
        FactorisationsFor(sizes) * ScaledSolver.WorkFor(UnknownsInSystem(sizes), SystemCount(sizes) / FactorisationsFor(sizes));

    public override KernelCode CodeFor(int[] sizes)
    {
        var layout = LayoutFor(sizes);
        int[][] byMatrix = [.. Enumerable.Range(0, layout.Systems.Length).GroupBy(
            system => layout.Matrices[system], (_, same) => same.ToArray())];
        return table => Run(table, layout, byMatrix);
    }

    private void Run(nint table, Layout layout, int[][] byMatrix)
    {
        using var workspace = new Workspace();
        var (solver, values) = (new ScaledSolver(workspace, layout.Unknowns.Length), new double[layout.Unknowns.Length]);
        var (residuals, target) = (Machine.Find(table, Tensors.Residuals), Machine.Find(table, Target));
        Begin(table);
        foreach (var systems in byMatrix)
        {
            var isDefined = TryLoad(table, layout, systems[0], solver.Matrix);
            if (!isDefined || !solver.TryFactor())
            {
                var failed = byMatrix.Length > 1 ? systems[0] : -1;
                Array.Fill(values, isDefined ? NoteFailure(table, NewtonStatus.Singular, failed) : double.NaN);
                Array.ForEach(systems, system => layout.Scatter(values, system, target));
                continue;
            }

            NoteCondition(table, solver.Condition);
            foreach (var system in systems)
            {
                solver.Solve(layout.Gather(residuals, system, values));
                foreach (ref var value in values.AsSpan())
                {
                    value = 0 - value;
                }

                layout.Scatter(values, system, target);
            }
        }
    }
}
