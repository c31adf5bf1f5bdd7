using EcoSweep.Numerics.Vectors;

namespace EcoSweep.Ecology.Models.Traits.Terms;

/// <summary>One species: a density, and a normal trait distribution with a mean on each axis.</summary>
internal sealed record TraitSpecies(int Index, double Density, double[] Means, double Sigma, double Heritability)
{
    public double Mean => Means[0];
}

/// <summary>The species in the system, laid out for vector code. The lanes after the last have density 0.</summary>
internal sealed class Community
{
    private readonly TraitSpecies[] _founders;
    private readonly List<TraitSpecies> _members;
    private readonly int[] _present;

    public Community(Workspace workspace, int axes, IEnumerable<TraitSpecies> members)
    {
        _founders = [.. members];
        _members = [.. _founders];
        Capacity = _members.Count;
        _present = [.. Enumerable.Range(0, Capacity)];
        Axes = axes;
        Density = workspace.Block(Capacity);
        Means = workspace.Matrix(Capacity, axes);
        Sigma = workspace.Block(Capacity);
        Variance = workspace.Block(Capacity);
        GeneticVariance = workspace.Block(Capacity);
        Lay();
    }

    public int Capacity { get; }

    public int Axes { get; }

    public int Count { get; private set; }

    public IReadOnlyList<TraitSpecies> Founders => _founders;

    /// <summary>Where each member stands among the founders.</summary>
    public ReadOnlySpan<int> Present => _present.AsSpan(0, Count);

    /// <summary>The species that are present, as they started.</summary>
    public IReadOnlyList<TraitSpecies> Members => _members;

    /// <summary>N</summary>
    public Block Density { get; }

    /// <summary>u, a column for each axis.</summary>
    public Columns Means { get; }

    /// <summary>u on the first axis.</summary>
    public Block Mean => Means[0];

    /// <summary>σ</summary>
    public Block Sigma { get; }

    /// <summary>v = σ²</summary>
    public Block Variance { get; }

    /// <summary>h² v, which turns a selection gradient into a rate of evolution.</summary>
    public Block GeneticVariance { get; }

    /// <summary>Terms may pass over a species below this density: its effect on the others is lost in rounding.</summary>
    public double Negligible { get; init; } = -1;

    /// <summary>False in a step's trial states, which may lie where the run never goes.</summary>
    public bool IsAccepted { get; set; }

    /// <summary>Has these of the founders present, with their starting densities and means.</summary>
    public void Keep(ReadOnlySpan<int> founders)
    {
        founders.CopyTo(_present);
        _members.Clear();
        foreach (var founder in founders)
        {
            _members.Add(_founders[founder]);
        }

        Lay();
    }

    private void Lay()
    {
        Count = _members.Count;
        Density.First(Padded(Capacity)).Clear();
        for (var i = 0; Count > 0 && i < Padded(Count); i++)
        {
            // Spare lanes copy the last species, which keeps their arithmetic finite.
            var member = _members[Math.Min(i, Count - 1)];
            Density[i] = i < Count ? member.Density : 0;
            Sigma[i] = member.Sigma;
            Variance[i] = member.Sigma * member.Sigma;
            GeneticVariance[i] = member.Heritability * Variance[i];
            for (var axis = 0; axis < Axes; axis++)
            {
                Means[axis][i] = member.Means[axis];
            }
        }
    }
}
