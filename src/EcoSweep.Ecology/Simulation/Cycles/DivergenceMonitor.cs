using EcoSweep.Ecology.Simulation.Loop;
using EcoSweep.Numerics.Stepping;
using EcoSweep.Numerics.Vectors;

namespace EcoSweep.Ecology.Simulation.Cycles;

/// <summary>
/// Looks for evidence of chaos: a small disturbance that keeps growing exponentially. It may grow for a while on the way to a
/// cycle too, so only the second half of the loop's work counts, unless the growth is overwhelming before then.
/// </summary>
internal sealed class DivergenceMonitor : WatchingMonitor
{
    /// <summary>
    /// In factors of e. A disturbance of a regular orbit swells and shrinks with the speed along it, and grows at most in
    /// proportion to time, so the growth is counted from its highest size in the first half.
    /// </summary>
    private const double FoldsOfEvidence = 10;

    private const double OverwhelmingFolds = 200;

    private readonly Dynamics _dynamics;
    private readonly Effort _effort;
    private readonly TangentMap _tangent;
    private readonly Block _allowed;
    private double _folds;
    private double _foldsInFirstHalf;

    public DivergenceMonitor(Workspace workspace, Dynamics dynamics, Effort effort, Block state)
    {
        _dynamics = dynamics;
        _effort = effort;
        _tangent = new(workspace, dynamics, [0]);
        _allowed = workspace.Block(dynamics.Dimension);
        dynamics.AllowedErrors(state, state, _allowed);
        for (var i = 0; i < dynamics.Dimension; i++)
        {
            // Uneven, so that it has a part in every mode. An empty density stays empty.
            _tangent.Derivatives[0][i] = dynamics.Unknowns.IsEmpty(i, state) ? 0 : _allowed[i] / (i + 1);
        }
    }

    public bool HasEvidence => _folds > Math.Min(_foldsInFirstHalf + FoldsOfEvidence, OverwhelmingFolds);

    public override Verdict AfterStep(Stepper stepper)
    {
        _effort.Work += Effort.ToFollowTangents(_dynamics, count: 1);
        if (!_tangent.TryFollow(stepper.LastStep, fraction: 1))
        {
            return Verdict.Stop(RunStatus.Failed);
        }

        _folds += Elementary.Log(Normalise(stepper.State));
        _foldsInFirstHalf = _effort.IsHalfSpent ? _foldsInFirstHalf : Math.Max(_foldsInFirstHalf, _folds);
        return _folds > OverwhelmingFolds ? Verdict.Stop(RunStatus.StepLimit) : Verdict.GoOn;
    }

    /// <returns>The disturbance's size before, in allowed errors.</returns>
    private double Normalise(Block state)
    {
        var disturbance = _tangent.Derivatives[0];
        _dynamics.AllowedErrors(state, state, _allowed);
        var size = 0.0;
        for (var i = 0; i < _dynamics.Dimension; i++)
        {
            size = AtLeast(size, Math.Abs(disturbance[i]) / _allowed[i]);
        }

        foreach (ref var entry in disturbance.First(_dynamics.Dimension))
        {
            entry /= size;
        }

        return size;
    }
}
