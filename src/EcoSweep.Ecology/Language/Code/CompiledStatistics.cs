using EcoSweep.Ecology.Language.Algebra;
using EcoSweep.Ecology.Language.Syntax;

namespace EcoSweep.Ecology.Language.Code;

/// <summary>A statistic over a window of time, and which tensors of the series its first and last arguments are.</summary>
internal sealed record WindowStatistic(StatisticKind Kind, Tensor Values, int First, int Last);

/// <summary>The routines that a run samples for a model's statistics.</summary>
internal sealed class CompiledStatistics
{
    public CompiledStatistics(IReadOnlyList<Statistic> all, Lowering lowering)
    {
        List<Term> series = [];
        OverWindow =
        [
            .. from each in all
               where each.Kind is not (StatisticKind.FirstTime or StatisticKind.Lyapunov)
               select new WindowStatistic(each.Kind, each.Values, PlaceOf(each, 0), PlaceOf(each, ^1)),
        ];
        Series = new(lowering, series);
        var firstTimes = all.Where(each => each.Kind == StatisticKind.FirstTime).ToList();
        FirstTimes = firstTimes.ConvertAll(each => each.Values);
        Conditions = Readout.OfConditions(lowering, firstTimes.ConvertAll(each => new Term(each.Arguments[0], each.Axes)));
        Lyapunov = all.FirstOrDefault(each => each.Kind == StatisticKind.Lyapunov)?.Values;
        Depth = all.Select(each => each.Depth).DefaultIfEmpty().Max();

        int PlaceOf(Statistic statistic, Index argument)
        {
            var node = statistic.Arguments[argument];
            var place = series.FindIndex(known => known.Node == node && known.Axes.SequenceEqual(statistic.Axes));
            if (place < 0)
            {
                series.Add(new(node, statistic.Axes));
            }

            return place < 0 ? series.Count - 1 : place;
        }
    }

    public IReadOnlyList<WindowStatistic> OverWindow { get; }

    /// <summary>Their arguments, each once.</summary>
    public Readout Series { get; }

    /// <summary>The values of the others, in the order of their conditions.</summary>
    public IReadOnlyList<Tensor> FirstTimes { get; }

    public Readout Conditions { get; }

    /// <summary>Where the largest Lyapunov exponent is read, if it is.</summary>
    public Tensor? Lyapunov { get; }

    /// <summary>Whether any is taken over a window.</summary>
    public bool HaveWindow => OverWindow.Count > 0 || Lyapunov is not null;

    /// <summary>How deeply they nest, or 0 if there are none.</summary>
    public int Depth { get; }
}
