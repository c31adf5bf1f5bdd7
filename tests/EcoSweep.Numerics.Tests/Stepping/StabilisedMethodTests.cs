using EcoSweep.Numerics.Linear;
using EcoSweep.Numerics.Stepping;
using EcoSweep.Numerics.Vectors;

namespace EcoSweep.Numerics.Tests.Stepping;

public sealed class StabilisedMethodTests : IDisposable
{
    private readonly Workspace _workspace = new();

    public static TheoryData<int> StageCounts =>
        [.. Enumerable.Range(Rock4.FewestStages, Rock4.MostStages - Rock4.FewestStages + 1)];

    public void Dispose() => _workspace.Dispose();

    [Theory]
    [MemberData(nameof(StageCounts))]
    public void Each_scheme_is_stable_over_its_reach_and_of_order_four(int stages)
    {
        var scheme = Rock4.Reaching(Rock4.ReachOf(stages));
        var lengths = Enumerable.Range(0, 2001).Select(at => 1 + ((Rock4.ReachOf(stages) - 1) * at / 2000));

        Assert.Equal(stages - 4, scheme.Recurrence.Length);
        Assert.All(lengths, length => Assert.InRange(Step(scheme, (_, y) => -y, 1, length), -0.97, 0.97));
        Assert.InRange(Math.Log2(ErrorOver(0.02) / ErrorOver(0.01)), 4.8, 5.2);

        // The solution of dy/dt = t y² from 1 at t = 1 is 2 / (3 - t²).
        double ErrorOver(double length) =>
            Step(scheme, (time, y) => (1 + time) * y * y, 1, length) - (2 / (3 - ((1 + length) * (1 + length))));
    }

    [Fact]
    public void Diffusion_without_a_jacobian_takes_a_fraction_of_the_explicit_evaluations_and_interpolates_well()
    {
        var (plain, stabilised) = (Diffuse(isStabilised: false), Diffuse(isStabilised: true));

        Assert.InRange(stabilised.Evaluations, 1, plain.Evaluations / 10);
        Assert.InRange(stabilised.Error, 0, 1e-6);
    }

    private static double Step(Rock4 scheme, Func<double, double, double> rate, double start, double length)
    {
        (double Time, double Y) present = (0, start), earlier = present;
        foreach (var (slope, back) in scheme.Recurrence)
        {
            var time = present.Time + (back * (earlier.Time - present.Time)) + (slope * length);
            var y = present.Y + (back * (earlier.Y - present.Y)) + (slope * length * rate(present.Time, present.Y));
            (earlier, present) = (present, (time, y));
        }

        List<double> rates = [];
        var end = 0.0;
        foreach (var weights in scheme.StateWeights)
        {
            end = present.Y + (length * weights.Zip(rates, (weight, each) => weight * each).Sum());
            rates.Add(rate(present.Time + (length * weights.Sum()), end));
        }

        return end;
    }

    /// <returns>The evaluations, and the largest error in the middle of a step.</returns>
    private (long Evaluations, double Error) Diffuse(bool isStabilised)
    {
        const int Size = Ring.Size;
        var stepper = new AdaptiveStepper(_workspace, new Ring(isStabilised));
        var middle = _workspace.Block(Size);
        Enumerable.Range(0, Size).Select(k => Math.Cos(2 * Math.PI * k / Size)).ToArray().CopyTo(stepper.State.First(Size));
        stepper.Restart(time: 0);
        var error = 0.0;
        while (stepper.Time < 3)
        {
            stepper.Begin();
            Assert.True(stepper.Advance(until: 3));
            stepper.Interpolate(0.4, middle);
            var decay = 2 * Ring.Moving * (1 - Math.Cos(2 * Math.PI / Size));
            error = Math.Max(error, Math.Abs(middle[0] - Math.Exp(-decay * stepper.TimeAt(0.4))));
        }

        return (stepper.Evaluations, error);
    }

    private sealed class Ring(bool isStabilised) : OdeSystem(Size)
    {
        public const int Size = 200;
        public const double Moving = 1000;

        public override double ImplicitCost => double.PositiveInfinity;

        public override bool SuitsStabilisedSteps => isStabilised;

        public override void Rates(Block state, Block rates)
        {
            for (var k = 0; k < Size; k++)
            {
                rates[k] = Moving * (state[(k + 1) % Size] - (2 * state[k]) + state[(k + Size - 1) % Size]);
            }
        }

        public override ILinearSolver Linearise(Block state, Block rates) => throw new NotSupportedException();

        public override void AllowedErrors(Block before, Block after, Block allowed) => allowed.First(Size).Fill(1e-7);
    }
}
