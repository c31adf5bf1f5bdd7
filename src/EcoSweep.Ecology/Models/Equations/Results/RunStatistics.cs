using EcoSweep.Ecology.Language.Algebra;
using EcoSweep.Ecology.Language.Code;
using EcoSweep.Ecology.Language.Syntax;
using EcoSweep.Ecology.Models.Equations.Inputs;
using EcoSweep.Ecology.Models.Equations.Rates;
using EcoSweep.Ecology.Simulation.Loop;
using EcoSweep.Ecology.Simulation.Recording;
using EcoSweep.Numerics.Vectors;

namespace EcoSweep.Ecology.Models.Equations.Results;

/// <summary>Gathers a model's statistics in one pass through a run, and writes them where its measures read them.</summary>
internal sealed class RunStatistics
{
    private readonly EquationDynamics _dynamics;
    private readonly RunMemory _memory;
    private readonly CompiledStatistics _compiled;
    private readonly SolverSettings _settings;
    private readonly Window _window;
    private readonly RowReader _series;

    /// <summary>
    /// For each statistic over the window, the places of its entries among the pairs, the extremes or the lags.
    /// </summary>
    private readonly List<int> _firstPlaces = [];

    public RunStatistics(
        Workspace workspace, EquationDynamics dynamics, CompiledStatistics compiled, Window window, ExactValues exact)
    {
        _dynamics = dynamics;
        _memory = dynamics.Memory;
        _compiled = compiled;
        _settings = dynamics.Settings;
        _window = window;
        _series = new(dynamics, _compiled.Series);
        var wanted = ListWanted();
        OverWindow = new(workspace, dynamics, window.From, wanted, _series) { FollowsCycle = window.IsGiven };
        OverPeriod = new(workspace, dynamics, from: 0, wanted, _series) { IsPeriod = true };
        FirstTimes = new(workspace, dynamics, compiled, exact)
        {
            OnCycle = compiled.FirstTimes is [] ? null : new(workspace, dynamics, compiled, exact),
        };
    }

    public TimeStatistics OverWindow { get; }

    public TimeStatistics OverPeriod { get; }

    public FirstTimes FirstTimes { get; }

    public string? Flaw => _series.Flaw;

    public void Write(Ending ending, Block state, double lyapunovExponent)
    {
        if (_compiled.Lyapunov is { } exponent)
        {
            Write(exponent, _ => lyapunovExponent);
        }

        var gathered = Complete(ending, state);
        var means = gathered.Averages();
        foreach (var (statistic, firstPlace) in _compiled.OverWindow.Zip(_firstPlaces))
        {
            Write(statistic.Values, entry => gathered.Duration == 0 ? double.NaN : statistic.Kind switch
            {
                StatisticKind.Mean => means[Starts[statistic.First] + entry],
                StatisticKind.Sd => Math.Sqrt(gathered.Moments.CovarianceOf(firstPlace + entry)),
                StatisticKind.Correlation => Correlation(gathered.Moments, firstPlace + (3 * entry), NumbersOf(statistic, entry)),
                StatisticKind.Autocorrelation => Correlation(
                    gathered.Lagged[firstPlace + entry].Moments, 0, NumbersOf(statistic with { Last = statistic.First }, entry)),
                _ => gathered.ExtremeAt(firstPlace + entry),
            });
        }

        if (_dynamics.Dimension == 0)
        {
            FirstTimes.TakeInEnd(state, ending.Time);
        }

        var conditionStarts = FirstTimes.Reader.Starts;
        var times = Array.ConvertAll(FirstTimes.Times, time => double.IsFinite(time) ? time : double.NaN);
        foreach (var (at, values) in _compiled.FirstTimes.Index())
        {
            Write(values, entry => times[conditionStarts[at] + entry]);
        }

        // What varies no more than the errors of the steps has no correlation.
        double Correlation(Moments moments, int pair, (int First, int Second) numbers)
        {
            var (first, second) = (Math.Sqrt(moments.CovarianceOf(pair + 1)), Math.Sqrt(moments.CovarianceOf(pair + 2)));
            var vary = first > _settings.Tolerance * Math.Abs(means[numbers.First])
                && second > _settings.Tolerance * Math.Abs(means[numbers.Second]);
            return vary ? Math.Clamp(moments.CovarianceOf(pair) / first / second, -1, 1) : double.NaN;
        }
    }

    private int[] Starts => _series.Starts;

    private (int First, int Second) NumbersOf(WindowStatistic statistic, int entry) =>
        (Starts[statistic.First] + entry, Starts[statistic.Last] + entry);

    private WantedStatistics ListWanted()
    {
        List<(int, int)> pairs = [], extremes = [], lags = [];
        foreach (var statistic in _compiled.OverWindow)
        {
            var list = statistic.Kind switch
            {
                StatisticKind.Min or StatisticKind.Max => extremes,
                StatisticKind.Autocorrelation => lags,
                _ => pairs,
            };
            _firstPlaces.Add(list.Count);
            for (var entry = 0; entry < Starts[statistic.First + 1] - Starts[statistic.First]; entry++)
            {
                var (first, second) = NumbersOf(statistic, entry);
                list.AddRange(statistic.Kind switch
                {
                    StatisticKind.Mean => [],
                    StatisticKind.Sd => [(first, first)],
                    StatisticKind.Correlation => [(first, second), (first, first), (second, second)],
                    StatisticKind.Autocorrelation => [(first, second)],
                    _ => new[] { (first, statistic.Kind == StatisticKind.Max ? 1 : -1) },
                });
            }
        }

        return new([.. pairs], [.. extremes], [.. lags]);
    }

    /// <summary>An equilibrium or a cycle stands for the rest of a given window, and is the whole of any other.</summary>
    private TimeStatistics Complete(Ending ending, Block state)
    {
        OverPeriod.CloseCycle();
        if (ending.Status == RunStatus.Equilibrium || _settings.EndTime == 0)
        {
            OverPeriod.Add(_series.At(state, _settings.EndTime), duration: 1);
        }

        if (ending.HasSettled && _window.IsGiven)
        {
            OverWindow.Add(OverPeriod, Math.Max(0, _settings.EndTime - _window.From - OverWindow.Duration));
        }

        return OverPeriod.Duration > 0 && !_window.IsGiven ? OverPeriod : OverWindow;
    }

    private void Write(Tensor values, Func<int, double> valueOf)
    {
        foreach (var (entry, offset) in RowOffsets.OffsetsOf(values.Sets, _memory.Sized.Sizes).Index())
        {
            _memory.Machine[values][offset] = valueOf(entry);
        }
    }
}

/// <summary>The time from which statistics are taken, and whether the campaign has given it.</summary>
internal readonly record struct Window(double From, bool IsGiven);
