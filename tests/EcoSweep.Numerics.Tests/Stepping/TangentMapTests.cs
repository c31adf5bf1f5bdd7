using EcoSweep.Numerics.Stepping;
using EcoSweep.Numerics.Vectors;

namespace EcoSweep.Numerics.Tests.Stepping;

public sealed class TangentMapTests : IDisposable
{
    private readonly Workspace _workspace = new();

    public void Dispose() => _workspace.Dispose();

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void The_derivatives_agree_with_differences_between_solutions(bool isStiff)
    {
        const double Half = 1e-5;
        double[] start = isStiff ? [0.9, 3e-5, 0.1] : [0.1, 1, 0.9];
        var system = isStiff ? TestProblem.Robertson(_workspace, 1e-11) : TestProblem.RigidBody(_workspace, 1e-11);
        int[] unknowns = [2, 0];
        var tangents = new TangentMap(_workspace, system, unknowns);

        Solve(system, start, stepper => Assert.True(tangents.TryFollow(stepper, 1)));

        foreach (var (column, unknown) in unknowns.Index())
        {
            double[] From(double change) =>
                Solve(system, [.. start.Select((value, i) => i == unknown ? value + change : value)], _ => { });
            var differences = From(Half).Zip(From(-Half), (above, below) => (above - below) / (2 * Half));
            Assert.Equal(differences, tangents.Derivatives[column].First(3).ToArray(), (a, b) => Math.Abs(a - b) < 1e-7);
        }
    }

    private double[] Solve(OdeSystem system, double[] start, Action<AdaptiveStepper> afterStep)
    {
        var stepper = new AdaptiveStepper(_workspace, system);
        start.CopyTo(stepper.State.First(3));
        stepper.JumpTo(time: 0);
        while (stepper.Time < 10)
        {
            Assert.True(stepper.TryStep(10));
            afterStep(stepper);
        }

        return stepper.State.First(3).ToArray();
    }
}
