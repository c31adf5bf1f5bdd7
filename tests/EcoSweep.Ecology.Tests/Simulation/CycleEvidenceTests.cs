using EcoSweep.Ecology.Inspecting;

namespace EcoSweep.Ecology.Tests.Simulation;

/// <summary>Oscillations that look like cycles for many rounds. The right values are from algebra or other solvers.</summary>
public class CycleEvidenceTests
{
    [Fact]
    public void A_slowly_widening_oscillation_ends_with_one_species()
    {
        var outcome = Rings.MayLeonard(0.5, -0.0003, 0.6, 0.05, 0.35).Rounded().Solve();

        Assert.Equal(RunStatus.Equilibrium, outcome.Status);
        AssertClose([1 / 0.9997], outcome.Column("density"), 1e-9);
        Assert.Contains("Which of them went first may depend on rtol", outcome.Message);
    }

    [Fact]
    public void So_does_one_with_more_rounds_than_there_are_steps()
    {
        var outcome = Rings.MayLeonard(0.5, -1e-6, 0.6, 0.05, 0.35).Solve();

        Assert.Equal((RunStatus.Equilibrium, 1), (outcome.Status, outcome.Survivors.Count));
        Assert.InRange(outcome.Time, 1e7, 1e8);
    }

    [Theory]
    [InlineData(-0.02)]
    [InlineData(-0.1)]
    [InlineData(-0.3)]
    public void A_heteroclinic_cycle_without_a_floor_has_no_period(double epsilon)
    {
        var outcome = Rings.MayLeonard(0.5, epsilon, 0.6, 0.05, 0.35).Rounded().With(("floor", 0), ("allee", 0)).Solve();

        Assert.Equal((RunStatus.EndTime, "Still oscillating ever more widely."), (outcome.Status, outcome.Message));
        Assert.Equal(double.NaN, outcome.Measures["period"]);
    }

    [Fact]
    public void A_slowly_fading_oscillation_ends_at_its_equilibrium()
    {
        var outcome = Rings.MayLeonard(0.5, 0.0001, 1, 0.001, 0.001).Rounded().Solve();

        Assert.Equal((RunStatus.Equilibrium, ""), (outcome.Status, outcome.Message));
        AssertClose([1 / 3.0001, 1 / 3.0001, 1 / 3.0001], outcome.Column("density"), 1e-5);
        Assert.Equal(-3.33e-5, outcome.Measures["leading_eigenvalue"], 1e-7);
    }

    [Fact]
    public void A_picture_draws_no_line_through_rounds_that_were_skipped()
    {
        var inspection = Rings.MayLeonard(0.5, 0.0001, 0.5, 0.3, 0.2).Inspect(1, TestContext.Current.CancellationToken);

        var picture = (CurvePicture)inspection.Pictures[0];
        var times = picture.Curves[0].X;
        var gap = Assert.Single(times.Index(), time => double.IsNaN(time.Item)).Index;
        Assert.InRange(times[gap + 1] - times[gap - 1], 1e5, 1e6);
        Assert.Contains("skipped", picture.Title);
    }

    [Theory]
    [InlineData(1e-2)]
    [InlineData(1e-3)]
    [InlineData(1e-6)]
    public void A_small_neutral_cycle_is_not_damped_away(double amplitude)
    {
        var ring = Rings.MayLeonard(0.5, 0, (1.0 / 3) + amplitude, (1.0 / 3) - amplitude, 1.0 / 3);

        var (outcome, course, _) = ring.Inspect(1, TestContext.Current.CancellationToken);

        Assert.Equal(RunStatus.Cycle, outcome.Status);
        Assert.Equal(8 * Math.PI, outcome.Measures["period"], 1e-5 + (100 * amplitude * amplitude));
        Assert.Contains("neutral", outcome.Message);
        Assert.Equal(ring.Solve().Time, course.Rows[^1].Time);
        Assert.Equal(course.Rows.Select(row => row.Time).Order(), course.Rows.Select(row => row.Time));
        var highest = course.Rows.Where(row => row.Time > outcome.Time - (8 * Math.PI)).Max(row => row.Values[0]);
        Assert.Equal(2 / Math.Sqrt(3), (highest - (1.0 / 3)) / amplitude, 0.03);
    }

    [Fact]
    public void A_start_right_on_a_neutral_centre_stays_there_and_says_so()
    {
        var outcome = Rings.MayLeonard(0.5, 0, 1, 1, 1).Solve();

        Assert.Equal(RunStatus.Equilibrium, outcome.Status);
        Assert.Contains("neutral", outcome.Message);
    }

    [Fact]
    public void An_alternating_transient_does_not_double_the_period()
    {
        var outcome = LotkaVolterra.Cascade(0.927, 0.3, 0.46, 0.13, 0.36).ToScenario().Solve();

        Assert.Equal((RunStatus.Cycle, ""), (outcome.Status, outcome.Message));
        Assert.Equal(38.1046, outcome.Measures["period"], 5e-4);
    }

    [Fact]
    public void A_cycle_is_found_beside_a_species_that_sinks_for_ever()
    {
        var four = LotkaVolterra.Cascade(0.92, 0.3, 0.46, 0.13, 0.36);
        double[][] competition = [.. four.Competition.Select(row => (double[])[.. row, 0.1]), [1, 1, 1, 1, 1]];
        var five = new LotkaVolterra([.. four.Growth, 1], competition, [.. four.Start, 0.1]);

        var outcome = five.ToScenario().With("floor", 0).Solve();

        Assert.Equal((RunStatus.Cycle, 4, ""), (outcome.Status, outcome.Survivors.Count, outcome.Message));
        Assert.Equal(four.ToScenario().Solve().Measures["period"], outcome.Measures["period"], 1e-3);
    }

    [Fact]
    public void A_cycle_that_a_rare_species_can_invade_is_not_the_end()
    {
        var four = LotkaVolterra.Cascade(0.92, 0.3, 0.46, 0.13, 0.36);
        double[][] competition = [.. four.Competition.Select(row => (double[])[.. row, 5]), [0, 0, 0, 0, 0.001]];
        var five = new LotkaVolterra([.. four.Growth, 0.001], competition, [.. four.Start, 1e-30]);

        var outcome = five.ToScenario().With(("floor", 0), ("allee", 0)).Solve();

        Assert.Equal(RunStatus.Equilibrium, outcome.Status);
        Assert.Equal("5", Assert.Single(outcome.Survivors).Name);
    }
}
