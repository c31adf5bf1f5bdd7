using EcoSweep.Ecology.Language.Algebra;
using EcoSweep.Numerics.Linear;
using EcoSweep.Numerics.Vectors;

namespace EcoSweep.Ecology.Language.Code;

/// <summary>Solves systems from a guess. One evaluation of the equations serves the searches of all of them.</summary>
internal sealed class NewtonSolving : Solving
{
    /// <summary>What the limits count. Few searches take more steps.</summary>
    private const int UsualSteps = 20;

    /// <summary>Of an unknown, or of 1 where that is 0, for derivatives that must be differences.</summary>
    private const double ShareInDifference = 1e-7;

    private readonly Tensor _guess, _rounding;
    private readonly Routine _equations;

    public NewtonSolving(SystemShape shape, SystemTensors tensors, Tensor guess, Tensor rounding, Lowering lowering)
        : base(shape, tensors)
    {
        (_guess, _rounding) = (guess, rounding);
        Tensor[] outputs = [.. new[] { tensors.Residuals, rounding, tensors.Coefficients?.Tensor }.OfType<Tensor>()];
        _equations = new(lowering, outputs, only: Dependence.Unknown);
        var read = _equations.Tensors.SelectMany(tensor => lowering.DefinitionOf(tensor)!.Sources);
        Sources = [.. outputs.Concat(read).Append(guess).Where(tensor => !tensor.Dependence.HasFlag(Dependence.Unknown))];
    }

    public override IEnumerable<Tensor> Sources { get; }

    public override IEnumerable<Tensor> Scratch => [.. base.Scratch, Shape.Unknown, .. _equations.Tensors];

    public override double WorkspaceFor(int[] sizes) => base.WorkspaceFor(sizes)
        + new SizedRoutine(_equations, sizes).WorkspaceEntries
        + (SystemCount(sizes) * (UnknownsInSystem(sizes) + 5) * (Tensors.Coefficients is null ? UnknownsInSystem(sizes) + 5 : 5));

    public override double WorkFor(int[] sizes)
    {
        var evaluations = Tensors.Coefficients is null ? UnknownsInSystem(sizes) + 2 : 1;
        var solves = SystemCount(sizes) * ScaledSolver.WorkFor(UnknownsInSystem(sizes), solves: 1);
        return UsualSteps * ((evaluations * new SizedRoutine(_equations, sizes).Work) + solves);
    }

    public override KernelCode CodeFor(int[] sizes)
    {
        var (layout, equations) = (LayoutFor(sizes), new SizedRoutine(_equations, sizes).Steps);
        return table => Run(table, layout, () => Array.ForEach(equations, step => step(table)));
    }

    private static bool TryLoad(double[][] columns, Columns matrix)
    {
        foreach (var (at, column) in columns.Index())
        {
            column.CopyTo(matrix[at].First(column.Length));
        }

        return matrix.Start.IsFinite(matrix.Stride * columns.Length);
    }

    private void Run(nint table, Layout layout, Action evaluate)
    {
        using var workspace = new Workspace();
        var size = layout.Unknowns.Length;
        var (solver, residuals, bounds) = (new ScaledSolver(workspace, size), new double[size], new double[size]);
        RootSearch[] searches =
            [.. layout.Systems.Select(
                (_, at) => new RootSearch(layout.Gather(Machine.Find(table, _guess), at, new double[size])))];
        List<int> open = [.. Enumerable.Range(0, searches.Length)];
        while (open.Count > 0)
        {
            open.ForEach(at => layout.Scatter(searches[at].Point, at, Machine.Find(table, Shape.Unknown)));
            evaluate();
            open.ForEach(at => searches[at].TakeResiduals(
                layout.Gather(Machine.Find(table, Tensors.Residuals), at, residuals),
                layout.Gather(Machine.Find(table, _rounding), at, bounds)));
            var accepted = open.FindAll(at => searches[at].Status == NewtonStatus.NeedsSlopes);
            var differences = Tensors.Coefficients is null && accepted.Count > 0 ? Differences(table, layout, evaluate) : null;
            foreach (var at in accepted)
            {
                var isFinite =
                    differences is null ? TryLoad(table, layout, at, solver.Matrix) : TryLoad(differences[at], solver.Matrix);
                searches[at].TakeSlopes(isFinite ? solver : null);
            }

            open.RemoveAll(at => searches[at].Status != NewtonStatus.Trying);
        }

        Conclude(table, layout, searches);
    }

    private void Conclude(nint table, Layout layout, RootSearch[] searches)
    {
        Begin(table);
        foreach (var (at, search) in searches.Index())
        {
            if (search.Status == NewtonStatus.Solved)
            {
                NoteCondition(table, search.Condition);
            }
            else
            {
                Array.Fill(search.Point, NoteFailure(table, search.Status, at));
            }

            layout.Scatter(search.Point, at, Machine.Find(table, Target));
        }
    }

    /// <summary>For each system, the columns of its Jacobian at the point that was last evaluated.</summary>
    private double[][][] Differences(nint table, Layout layout, Action evaluate)
    {
        var (unknown, size) = (Machine.Find(table, Shape.Unknown), layout.Unknowns.Length);
        var slopes = Array.ConvertAll(layout.Systems, _ => new double[size][]);
        var before = Residuals();
        foreach (var (column, offset) in layout.Unknowns.Index())
        {
            var values = Array.ConvertAll(layout.Systems, start => unknown[start + offset]);
            var changes = Array.ConvertAll(values, value => ShareInDifference * (value == 0 ? 1 : value));
            Set(offset, values.Zip(changes, (value, change) => value + change));
            evaluate();
            foreach (var (at, after) in Residuals().Index())
            {
                slopes[at][column] = [.. after.Zip(before[at], (moved, unmoved) => (moved - unmoved) / changes[at])];
            }

            Set(offset, values);
        }

        return slopes;

        double[][] Residuals() =>
            [.. layout.Systems.Select((_, at) => layout.Gather(Machine.Find(table, Tensors.Residuals), at, new double[size]))];

        void Set(int offset, IEnumerable<double> values)
        {
            foreach (var (start, value) in layout.Systems.Zip(values))
            {
                unknown[start + offset] = value;
            }
        }
    }
}
