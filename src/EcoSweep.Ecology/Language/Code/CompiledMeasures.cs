using EcoSweep.Ecology.Language.Algebra;

namespace EcoSweep.Ecology.Language.Code;

/// <summary>A measure, the tensor that holds its values, and what those depend on.</summary>
internal sealed record Measure(string Name, Tensor Tensor, Dependence Dependence)
{
    public bool UsesTime => Dependence.HasFlag(Dependence.Time);

    public bool UsesStatistic => Dependence.HasFlag(Dependence.Statistic);

    /// <summary>Whether it can change during a run.</summary>
    public bool Changes => UsesTime || (Dependence & (Dependence.State | Dependence.Chance)) != 0;

    /// <summary>Whether the state and the time alone give its value, so that it can be recorded as a state is.</summary>
    public bool IsInstantaneous => !UsesStatistic && !Dependence.HasFlag(Dependence.Stage);
}

/// <summary>Formulas that are taken together as measures are: a model's own, or those that are read of a stage.</summary>
internal sealed class CompiledMeasures
{
    public CompiledMeasures(IReadOnlyList<(string Name, Term Term)> terms, Statistics statistics, Lowering lowering)
    {
        Readout = new(lowering, terms.Select(each => each.Term));
        All = [.. terms.Zip(Readout.Tensors, (each, tensor) => new Measure(each.Name, tensor, each.Term.Node.Dependence))];
        Statistics = new(statistics.UsedBy(terms.Select(each => each.Term.Node)), lowering);
    }

    /// <summary>One instantaneous measure of others, by itself.</summary>
    public CompiledMeasures(Measure measure, Lowering lowering)
    {
        Readout = new(lowering, [measure.Tensor]);
        All = [measure];
        Statistics = new([], lowering);
    }

    public IReadOnlyList<Measure> All { get; }

    public Readout Readout { get; }

    public CompiledStatistics Statistics { get; }

    /// <summary>The names of those that are nonlinear functions of others.</summary>
    public IReadOnlyList<string> Nonlinear { get; set; } = [];

    public IEnumerable<Routine> Routines => [Readout.Routine, Statistics.Series.Routine, Statistics.Conditions.Routine];
}
