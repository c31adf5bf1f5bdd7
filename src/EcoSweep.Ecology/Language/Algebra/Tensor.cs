namespace EcoSweep.Ecology.Language.Algebra;

/// <summary>What a value changes with. A value with none of these is constant during a run.</summary>
[Flags]
internal enum Dependence
{
    None = 0,
    Time = 1,
    State = 2,

    /// <summary>A statistic over time, which is constant but known only afterwards.</summary>
    Statistic = 4,

    /// <summary>What an earlier stage has given, or which member of a stage or an event it is. The run writes those.</summary>
    Stage = 8,

    /// <summary>A random number that is drawn as the run goes.</summary>
    Chance = 16,

    /// <summary>White noise over the present step, or that step's length.</summary>
    Noise = 32,

    /// <summary>The unknown of the equation that is being solved.</summary>
    Unknown = 64,
}

/// <summary>An array with a number for each combination of members of its sets. The last set changes fastest.</summary>
internal sealed class Tensor(int id, int[] sets, Dependence dependence)
{
    /// <summary>Its place among all the tensors of its model.</summary>
    public int Id => id;

    public int[] Sets => sets;

    public Dependence Dependence => dependence;

    /// <summary>Whether many of its entries may be 0, as in a network or among densities.</summary>
    public bool MayBeSparse { get; init; }
}
