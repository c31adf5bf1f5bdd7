using EcoSweep.Ecology.Language.Algebra;
using EcoSweep.Numerics.Linear;
using EcoSweep.Numerics.Vectors;

namespace EcoSweep.Ecology.Language.Code;

/// <param name="Target">The solution.</param>
/// <param name="Report">Three numbers: the worst condition, why the first system failed, and which that was.</param>
/// <param name="Residuals">With the unknown's axes.</param>
/// <param name="Coefficients">Its last axes are the coupled ones and then their columns.</param>
internal sealed record SystemTensors(Tensor Target, Tensor Report, Tensor Residuals, IndexedTensor? Coefficients);

/// <summary>Fills a tensor with the solution of a solve statement, and with NaN where a system has none.</summary>
internal abstract class Solving(SystemShape shape, SystemTensors tensors) : Procedure
{
    /// <summary>Above this, fewer than about six digits are sure.</summary>
    private const double DoubtfulCondition = 1e10;

    private const int ConditionAt = 0, FailureAt = 1, SystemAt = 2;

    public Tensor Target => tensors.Target;

    public override IEnumerable<Tensor> Scratch => [tensors.Report];

    protected SystemShape Shape => shape;

    protected SystemTensors Tensors => tensors;

    public override double WorkspaceFor(int[] sizes) => ScaledSolver.EntriesFor(UnknownsInSystem(sizes));

    /// <summary>Why its last run has left a NaN, as a clause; or null.</summary>
    /// <param name="machine">The run's.</param>
    /// <param name="spell">Spells an entry from its name, its sets and its place among their members.</param>
    public string? DescribeFailure(Machine machine, Func<string, int[], int, string> spell)
    {
        var report = machine[tensors.Report];
        var trouble = (NewtonStatus)(int)report[FailureAt] switch
        {
            NewtonStatus.Singular => "has no single solution",
            NewtonStatus.UndefinedAtGuess => "is not a finite number at its guess",
            NewtonStatus.Lost => "finds no solution from its guess",
            _ => null,
        };
        int[] sets = [.. shape.Uncoupled.Select(index => index.Set)];
        return trouble is null ? null
            : sets is [] || report[SystemAt] < 0 ? $"\"solve {shape.Name}\" {trouble}"
            : $"\"solve {shape.Name}\" {trouble} {spell("for ", sets, (int)report[SystemAt])}";
    }

    /// <summary>Null unless a system that it has solved was nearly singular.</summary>
    public string? RemarkOnCondition(Machine machine) =>
        machine.LengthOf(tensors.Report) > 0 && machine[tensors.Report][ConditionAt] is > DoubtfulCondition and var condition
            ? $"\"solve {shape.Name}\" is ill-conditioned: its equations nearly depend on each other, and rounding may have left "
                + $"as few as {15 - (int)Math.Ceiling(Math.ILogB(condition) * 0.301)} digits right."
            : null;

    protected double UnknownsInSystem(int[] sizes) => IndexedTensor.CountOf(shape.Coupled.Items, sizes);

    protected double SystemCount(int[] sizes) => IndexedTensor.CountOf(shape.Uncoupled, sizes);

    protected Layout LayoutFor(int[] sizes)
    {
        var (unknowns, coefficients) = (new IndexedTensor(Target, shape.Axes.Items), tensors.Coefficients);
        return new(
            unknowns.OffsetsAlong(shape.Uncoupled, sizes),
            unknowns.OffsetsAlong(shape.Coupled.Items, sizes),
            coefficients?.OffsetsAlong(shape.Uncoupled, sizes) ?? [],
            coefficients?.OffsetsAlong(shape.Coupled.Items, sizes) ?? [],
            coefficients?.OffsetsAlong(shape.Columns, sizes) ?? []);
    }

    /// <summary>A constant one is computed again only for other draws, and so forgets the condition of the last.</summary>
    protected void Begin(nint table) =>
        Machine.Find(table, tensors.Report).First(SystemAt + 1)[(Target.Dependence == Dependence.None ? 0 : FailureAt)..].Clear();

    /// <returns>False if a coefficient is not a finite number.</returns>
    protected bool TryLoad(nint table, Layout layout, int system, Columns matrix)
    {
        var source = Machine.Find(table, tensors.Coefficients!.Tensor).From(layout.Matrices[system]);
        for (var column = 0; column < layout.Columns.Length; column++)
        {
            var (from, to) = (source.From(layout.Columns[column]), matrix[column]);
            for (var row = 0; row < layout.Rows.Length; row++)
            {
                to[row] = from[layout.Rows[row]];
            }
        }

        return matrix.Start.IsFinite(matrix.Stride * layout.Columns.Length);
    }

    protected void NoteCondition(nint table, double condition)
    {
        var report = Machine.Find(table, tensors.Report);
        report[ConditionAt] = Math.Max(report[ConditionAt], condition);
    }

    /// <param name="table">The machine's.</param>
    /// <param name="failure">Why.</param>
    /// <param name="system">Its place among the members of the uncoupled axes; -1 if all fare alike.</param>
    /// <returns>What stands in place of its solution.</returns>
    protected double NoteFailure(nint table, NewtonStatus failure, int system)
    {
        var report = Machine.Find(table, tensors.Report);
        if (report[FailureAt] == 0)
        {
            (report[FailureAt], report[SystemAt]) = ((int)failure, system);
        }

        return Machine.IsChecked(table, Target) ? double.NaN : 1;
    }

    /// <param name="Systems">Where each system starts in a tensor with the unknown's axes.</param>
    /// <param name="Unknowns">Where its entries lie from there.</param>
    /// <param name="Matrices">Where its coefficients start.</param>
    /// <param name="Rows">Where their rows lie from there.</param>
    /// <param name="Columns">And their columns.</param>
    protected sealed record Layout(int[] Systems, int[] Unknowns, int[] Matrices, int[] Rows, int[] Columns)
    {
        public double[] Gather(Block tensor, int system, double[] values)
        {
            for (var at = 0; at < values.Length; at++)
            {
                values[at] = tensor[Systems[system] + Unknowns[at]];
            }

            return values;
        }

        public void Scatter(double[] values, int system, Block tensor)
        {
            for (var at = 0; at < values.Length; at++)
            {
                tensor[Systems[system] + Unknowns[at]] = values[at];
            }
        }
    }
}
