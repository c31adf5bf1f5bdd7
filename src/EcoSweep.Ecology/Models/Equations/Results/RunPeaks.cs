using EcoSweep.Ecology.Language.Syntax;
using EcoSweep.Ecology.Models.Equations.Rates;
using EcoSweep.Ecology.Simulation.Loop;
using EcoSweep.Ecology.Simulation.Recording;
using EcoSweep.Numerics.Vectors;

namespace EcoSweep.Ecology.Models.Equations.Results;

/// <summary>Finds the peaks that a model asks for, in one pass through a run.</summary>
internal sealed class RunPeaks
{
    private readonly EquationDynamics _dynamics;
    private readonly Window _window;
    private readonly RowReader _reader;
    private readonly int _most;

    /// <param name="workspace">The run's memory.</param>
    /// <param name="dynamics">Its equations.</param>
    /// <param name="window">That of its statistics.</param>
    /// <param name="most">How many the run has room for.</param>
    public RunPeaks(Workspace workspace, EquationDynamics dynamics, Window window, int most)
    {
        _dynamics = dynamics;
        _window = window;
        _most = most;
        _reader = new(dynamics, dynamics.Memory.Model.Peaks.Readout);

        // Beside the peaks, their troughs and the two ends, there is room for as many turns again that are noise.
        OverWindow = new(workspace, dynamics, window.From, _reader)
        {
            FollowsCycle = window.IsGiven,
            MostTurns = 4 * (most + _reader.Count),
        };
        OverPeriod = new(workspace, dynamics, from: 0, _reader);
    }

    public PeakFinder OverWindow { get; }

    public PeakFinder OverPeriod { get; }

    public string? Flaw => _reader.Flaw;

    /// <summary>Each is a variable with one member, at one time.</summary>
    public (List<StateValues> Peaks, string? Remark) Take(Ending ending, Block state)
    {
        var (memory, formulas) = (_dynamics.Memory, _dynamics.Memory.Model.Peaks.All);
        var atEnd = _reader.At(state, ending.Time);
        var all =
            from formula in formulas.Index()
            from entry in Enumerable.Range(0, _reader.Starts[formula.Index + 1] - _reader.Starts[formula.Index])
            let number = _reader.Starts[formula.Index] + entry
            let member = memory.DescribeEntry(formula.Item.Name, formula.Item.Tensor.Sets, entry)
            from peak in PeaksOf(number, ending, atEnd[number])
            select member with { Time = peak.Time, Values = [peak.Value] };
        List<StateValues> peaks = [.. all.Take(_most + 1)];
        var usesWindow = _window.IsGiven || !ending.HasSettled;
        var isFull = peaks.Count > _most || (usesWindow && OverWindow.IsFull);
        return (
            peaks[..Math.Min(peaks.Count, _most)],
            isFull ? $"A run keeps at most {ModelLimits.Peaks} peaks, and the others are left out. Shorten the window."
                : usesWindow && OverWindow.HasHole ? RunMeasures.Hole
                : null);
    }

    /// <summary>What is steady has one peak, at the end. A cycle's period starts at the time at which it was reached.</summary>
    private List<Peak> PeaksOf(int number, Ending ending, double atEnd)
    {
        List<Peak> peaks = _window.IsGiven || !ending.HasSettled ? [.. OverWindow.PeaksOf(number)] : [];
        if (ending.Status == RunStatus.Cycle && (!_window.IsGiven || OverWindow.Duration == 0))
        {
            var shift = ending.PeriodStart is null ? ending.Time : 0;
            peaks.AddRange(OverPeriod.PeaksOnCycle(number).Select(peak => peak with { Time = shift + peak.Time }));
        }

        var isSteady = ending.Status switch
        {
            RunStatus.Equilibrium => true,
            RunStatus.Cycle => OverPeriod.IsFlat(number),
            _ => OverWindow.IsFlat(number),
        };
        var time = Math.Max(ending.Time, _window.IsGiven ? _window.From : 0);
        return isSteady && !double.IsNaN(atEnd) ? [.. peaks, new(time, atEnd)] : peaks;
    }
}
