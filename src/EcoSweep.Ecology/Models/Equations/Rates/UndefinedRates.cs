using EcoSweep.Ecology.Simulation.Loop;
using EcoSweep.Ecology.Simulation.Populations;
using EcoSweep.Numerics.Stepping;
using EcoSweep.Numerics.Vectors;

namespace EcoSweep.Ecology.Models.Equations.Rates;

/// <summary>
/// Keeps track of rates that are not finite. A trial step may meet one by overshooting, and is then tried shorter. If steps
/// keep meeting them while the state stands still, the solution has come to where its equations end.
/// </summary>
internal sealed class UndefinedRates(Workspace workspace, Unknowns unknowns) : RunMonitor
{
    private const int MostStepsInOnePlace = 50;

    private readonly Block _place = workspace.Block(unknowns.Layout.EntryCount);
    private int _stepsInPlace;

    /// <summary>Whether one was met since the last step began.</summary>
    public bool WasMet { get; set; }

    /// <summary>The unknown of the last one.</summary>
    public int Unknown { get; private set; }

    public bool IsStuck => _stepsInPlace > MostStepsInOnePlace;

    public override void Begin(IStepper stepper) => Forget();

    public override double LongestStep(Block state, Block rates)
    {
        if (WasMet)
        {
            EndStep(state);
        }

        return IsStuck ? 0 : double.PositiveInfinity;
    }

    public override void Narrow(Corridor corridor, IStepper stepper) => corridor.CloseIf(WasMet || _stepsInPlace > 0);

    public override void Forget()
    {
        WasMet = false;
        _stepsInPlace = 0;
    }

    /// <summary>Takes in rates of which some are not finite. Later stages only inherit what the first did to the state.</summary>
    public void Note(Block state, Block rates)
    {
        if (state.IsFinite(unknowns.Count))
        {
            WasMet = true;
            Unknown = Enumerable.Range(0, unknowns.Count).FirstOrDefault(unknown => !double.IsFinite(rates[unknown]), Unknown);
        }
    }

    /// <summary>Takes in the state after a step in which one was met.</summary>
    private void EndStep(Block state)
    {
        var hasMoved = Enumerable.Range(0, unknowns.Count)
            .Any(at => Math.Abs(state[at] - _place[at]) > 1e-12 * Math.Abs(state[at]));
        _stepsInPlace = hasMoved ? 0 : _stepsInPlace + 1;
        _place.CopyFrom(state, Padded(unknowns.Count));
        WasMet = false;
    }
}
