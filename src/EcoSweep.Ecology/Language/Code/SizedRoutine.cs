using EcoSweep.Ecology.Language.Algebra;

namespace EcoSweep.Ecology.Language.Code;

/// <summary>A routine for sets of given sizes: its memory, its cost and its steps. Runs with those sizes share it.</summary>
internal sealed class SizedRoutine
{
    private readonly Routine _routine;
    private readonly int[] _sizes;

    public SizedRoutine(Routine routine, int[] sizes)
    {
        _routine = routine;
        _sizes = sizes;
        Entries = routine.Tensors.Sum(tensor => RowOffsets.LengthOf(tensor.Sets, sizes));
        WorkspaceEntries = routine.Procedures.Select(procedure => procedure.WorkspaceFor(sizes)).DefaultIfEmpty().Max();
        Solvings = [.. routine.Procedures.OfType<Solving>()];
        Work = WorkOf(routine.Steps);
        SetupWork = WorkOf(routine.Setup);
    }

    /// <summary>The numbers that its tensors take up.</summary>
    public double Entries { get; }

    /// <summary>Roughly the instructions that one evaluation takes, with the widest vectors and nothing skipped.</summary>
    public double Work { get; }

    public double SetupWork { get; }

    /// <summary>The most that one of its procedures takes up beside those.</summary>
    public double WorkspaceEntries { get; }

    public Solving[] Solvings { get; }

    public Tensor[] Tensors => field ??= [.. _routine.Tensors];

    public (KernelCode Code, Tensor[] Outputs)[] Setup =>
        field ??= [.. _routine.Setup.Select(
            kernel => (CodeOf(kernel), kernel.Outputs.Select(output => output.Tensor).ToArray()))];

    public KernelCode[] Steps => field ??= [.. _routine.Steps.Select(CodeOf)];

    public Lookup[] Lookups => field ??=
    [
        .. from kernel in _routine.Setup.Concat(_routine.Steps)
           where kernel.First.Chosen.Items is not []
           select new Lookup(kernel.Outputs[0].Tensor, kernel.First, _sizes),
    ];

    /// <summary>In the order in which they are made.</summary>
    public IEnumerable<Drawing> Draws => _routine.Procedures.OfType<Drawing>();

    private KernelCode CodeOf(Kernel kernel) => kernel.First switch
    {
        { Procedure: { } procedure } => procedure.CodeFor(_sizes),
        { IsCopy: false } => kernel.CodeFor(_sizes),
        { Chosen.Items: [] } => new Copy(kernel.Outputs[0].Tensor, kernel.First, _sizes).Run,
        _ => Lookups.First(lookup => lookup.Target == kernel.Outputs[0].Tensor).Run,
    };

    private double WorkOf(IEnumerable<Kernel> kernels) => kernels.Sum(kernel =>
    {
        var loops = kernel.First.Loops;
        var passes = loops.Indices.Aggregate(1.0, (product, index) =>
            product * (index == loops.Vector && !kernel.First.IsCopy ? Padded(_sizes[index.Set]) / Group : _sizes[index.Set]));
        return kernel.First.Procedure?.WorkFor(_sizes) ?? (passes * kernel.Cost);
    });
}
