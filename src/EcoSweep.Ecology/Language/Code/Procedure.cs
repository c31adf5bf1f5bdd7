using EcoSweep.Ecology.Language.Algebra;

namespace EcoSweep.Ecology.Language.Code;

/// <summary>Written code that fills a whole tensor from others, for what no formula for each entry can do.</summary>
internal abstract class Procedure
{
    public abstract IEnumerable<Tensor> Sources { get; }

    /// <summary>Further tensors that need memory, and that it computes itself.</summary>
    public virtual IEnumerable<Tensor> Scratch => [];

    /// <summary>The numbers that it takes up beside all tensors, while it runs.</summary>
    public virtual double WorkspaceFor(int[] sizes) => 0;

    /// <summary>Roughly the machine instructions that it takes.</summary>
    public abstract double WorkFor(int[] sizes);

    public abstract KernelCode CodeFor(int[] sizes);
}
