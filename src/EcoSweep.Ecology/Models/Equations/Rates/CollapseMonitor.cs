using EcoSweep.Ecology.Simulation.Loop;
using EcoSweep.Numerics.Stepping;

namespace EcoSweep.Ecology.Models.Equations.Rates;

/// <summary>
/// Removes a logarithmic entry that reaches 0 in a finite time, as N does with the rate N (r - P / sqrt(N)). Its level falls ever
/// faster, and no step could get there.
/// </summary>
internal sealed class CollapseMonitor(Dynamics dynamics) : RunMonitor
{
    /// <summary>A rate times the time passed. No ordinary decline gets there, since end_time is at most 1e20.</summary>
    private const double Collapse = 1e24;

    /// <summary>
    /// The same for a rise. Beside a density that grows without bound, others fall as fast and may yet come back.
    /// </summary>
    private const double Explosion = 1e12;

    /// <summary>No step in a lane is abrupt.</summary>
    public override void Narrow(Corridor corridor, Stepper stepper)
    {
    }

    public override Verdict AfterStep(Stepper stepper) =>
        stepper.LastStep.IsAbrupt ? RemoveCollapsed(stepper.LastStep) : Verdict.GoOn;

    private Verdict RemoveCollapsed(Step step)
    {
        var unknowns = dynamics.Unknowns;
        var levels = Enumerable.Range(0, unknowns.Count).Where(i => unknowns.SegmentOf(i).IsLogarithmic).ToList();
        var collapsed = levels.FindAll(level => Collapses(level, step));
        if (collapsed is [] || levels.Exists(level => step.StartRates[level] * step.EndTime > Explosion))
        {
            return Verdict.GoOn;
        }

        var isLost = new bool[unknowns.Layout.SlotCount];
        collapsed.ForEach(level => isLost[unknowns.SlotOf[level]] = true);
        dynamics.Remove(step.End, isLost);
        return Verdict.Changed;
    }

    private bool Collapses(int level, Step step) => -step.StartRates[level] * step.EndTime > Collapse
        && step.End[level] - step.Start[level] < step.StartRates[level] * step.Length
        && dynamics.Rarity.IsRare(level, step.End)
        && !dynamics.Unknowns.IsMirrored(level);
}
