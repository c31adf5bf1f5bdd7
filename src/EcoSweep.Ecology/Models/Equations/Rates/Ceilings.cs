using System.Runtime.CompilerServices;
using EcoSweep.Ecology.Simulation.Loop;
using EcoSweep.Ecology.Simulation.Populations;
using EcoSweep.Numerics.Linear;
using EcoSweep.Numerics.Stepping;
using EcoSweep.Numerics.Vectors;

namespace EcoSweep.Ecology.Models.Equations.Rates;

/// <summary>
/// Looks after the states that lie between 0 and a ceiling, as frequencies do. An entry that is near its ceiling is followed by
/// its distance from that, so fixation is judged by the same rules as extinction.
/// </summary>
internal sealed class Ceilings(Workspace workspace, Unknowns unknowns, Rarity rarity) : RunMonitor
{
    /// <summary>
    /// In factors of e above the middle: far enough for the distance to be rare, so that few cycles change over.
    /// </summary>
    private const double MirroringHeight = 16;

    private readonly Segment[] _segments = Array.FindAll(unknowns.Segments, segment => segment.Scale.Ceiling > 0);
    private Block? _signs;

    public override bool IsNeeded => _segments.Length > 0;

    /// <summary>The code knows nothing of mirrors. This turns what it has computed for each unknown.</summary>
    [MethodImpl(Inline)]
    public void Turn(Block perUnknown)
    {
        foreach (var segment in _segments)
        {
            for (var i = segment.First; i < segment.End; i++)
            {
                perUnknown[i] *= unknowns.SignOf(i);
            }
        }
    }

    public void Turn(SquareMatrix jacobian)
    {
        if (IsNeeded)
        {
            var signs = _signs ??= workspace.Block(unknowns.Layout.EntryCount);
            signs.First(unknowns.Count).Fill(1);
            Turn(signs);
            jacobian.Scale(signs, signs);
        }
    }

    public override Verdict AfterStep(Stepper stepper)
    {
        var verdict = Verdict.GoOn;
        foreach (var segment in _segments)
        {
            var middle = Elementary.Log(segment.Scale.Ceiling);
            for (var i = segment.First; i < segment.End; i++)
            {
                if (stepper.State[i] > middle + MirroringHeight)
                {
                    unknowns.Mirror(i, stepper.State);
                    rarity.ScaleOf(i) = middle;
                    verdict = Verdict.Changed;
                }
            }
        }

        return verdict;
    }
}
