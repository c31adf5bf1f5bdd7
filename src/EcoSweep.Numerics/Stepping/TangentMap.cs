using System.Runtime.CompilerServices;
using EcoSweep.Numerics.Vectors;

namespace EcoSweep.Numerics.Stepping;

/// <summary>
/// The derivative M of a solution by some of its starting values. It solves dM/dt = J M along the solution's own steps, by the
/// L-stable, fourth-order SDIRK method of Hairer and Wanner (1996, table IV.6.5), which asks the system for solves alone. A
/// step in a lane is quicker to take again, by <see cref="TwinSteps"/>.
/// </summary>
internal sealed class TangentMap(Workspace workspace, OdeSystem system, int[] unknowns, int capacity)
{
    private const int Stages = 5;
    private const double Gamma = 0.25;

    private readonly Block _state = workspace.Block(capacity);
    private readonly Block _rates = workspace.Block(capacity);

    /// <summary>For each stage, the step's length times J times that stage's value.</summary>
    private readonly Columns[] _slopes =
        [.. Enumerable.Range(0, Stages).Select(_ => workspace.Matrix(capacity, unknowns.Length))];

    public TangentMap(Workspace workspace, OdeSystem system, int[] unknowns)
        : this(workspace, system, unknowns, system.Dimension)
    {
    }

    /// <summary>Column j is the change that a unit change in the j-th of those unknowns at the start has become.</summary>
    public Columns Derivatives { get; } = UnitChanges(workspace.Matrix(capacity, unknowns.Length), unknowns);

    public int Count => unknowns.Length;

    /// <summary>For the last step, which is then known to have been accurate.</summary>
    public bool HasUsedTwins { get; private set; }

    private static ReadOnlySpan<double> Times => [0.25, 0.75, 0.55, 0.5, 1];

    /// <summary>The rows below the diagonal, packed: that of stage s (from 0) has s entries.</summary>
    private static ReadOnlySpan<double> Weights =>
    [
        0.5,
        17.0 / 50, -1.0 / 25,
        371.0 / 1360, -137.0 / 2720, 15.0 / 544,
        25.0 / 24, -49.0 / 48, 125.0 / 16, -85.0 / 12,
    ];

    /// <summary>Follows a step up to a fraction of it.</summary>
    /// <returns>False if a stage's matrix is singular.</returns>
    public bool TryFollow(Step step, double fraction)
    {
        HasUsedTwins = step.LaneVisit is not null && system.Twins?.TryFollow(step, fraction, Derivatives, Count) == true;
        return HasUsedTwins || TrySolve(step, fraction);
    }

    [MethodImpl(Hot)]
    private bool TrySolve(Step step, double fraction)
    {
        var padded = Padded(system.Dimension);
        var shift = 1 / (Gamma * fraction * step.Length);
        for (var stage = 0; stage < Stages; stage++)
        {
            step.Interpolate(Times[stage] * fraction, _state);
            var jacobian = system.Linearise(_state, _rates);
            if (jacobian.Factor(shift) == 0)
            {
                return false;
            }

            var weights = Weights.Slice(stage * (stage - 1) / 2, stage);
            for (var j = 0; j < unknowns.Length; j++)
            {
                Block known = _slopes[stage][j], value = _state;
                known.CopyFrom(Derivatives[j], padded);
                for (var earlier = 0; earlier < stage; earlier++)
                {
                    known.Add(weights[earlier], _slopes[earlier][j], padded);
                }

                for (var i = 0; i < padded; i += Width)
                {
                    value.At(i) = shift * known.At(i);
                }

                jacobian.Solve(value);
                for (var i = 0; i < padded; i += Width)
                {
                    known.At(i) = (value.At(i) - known.At(i)) * (1 / Gamma);
                }

                if (stage == Stages - 1)
                {
                    Derivatives[j].CopyFrom(value, padded);
                }
            }
        }

        return true;
    }

    private static Columns UnitChanges(Columns zeros, int[] unknowns)
    {
        foreach (var (column, unknown) in unknowns.Index())
        {
            zeros[column][unknown] = 1;
        }

        return zeros;
    }
}
