using EcoSweep.Numerics.Linear;
using EcoSweep.Numerics.Sparse;
using EcoSweep.Numerics.Vectors;
using MathNet.Numerics.LinearAlgebra;

namespace EcoSweep.Numerics.Tests.Sparse;

public sealed class LeadingModesTests : IDisposable
{
    private readonly Workspace _workspace = new();

    public void Dispose() => _workspace.Dispose();

    [Fact]
    public void The_leading_mode_is_that_of_the_dense_matrix()
    {
        List<string> wrong = [];
        for (var seed = 0; seed < 300; seed++)
        {
            var landscape = Landscape.Draw(seed, mostPatches: 70);
            var dense = landscape.Dense();
            var expected = new Spectrum(dense.ToColumnMajorArray(), dense.RowCount).Leading;

            var found = LeadingModes.Of(landscape.Sparse(_workspace), roughAbove: null).Leading;

            // Any mode that grows shows that the matrix is unstable.
            var isRight = expected.Real > 0 ? found.Real > 0 && found.Real < 1.02 * expected.Real : IsClose(expected, found);
            wrong.AddRange(isRight ? [] : [$"{seed}: {found} for {expected}"]);
        }

        Assert.True(wrong is [], string.Join('\n', wrong));
    }

    /// <summary>The modes of a long chain crowd so closely that no single search tells them apart.</summary>
    [Theory]
    [InlineData(-1e-6, 1e-3)]
    [InlineData(1e-6, 1e-3)]
    [InlineData(-1e-6, 1e3)]
    [InlineData(1e-6, 1e3)]
    public void An_oscillation_is_found_on_either_side_of_its_onset_behind_slower_modes(double growth, double moving)
    {
        var local = Matrix<double>.Build.DenseOfArray(new[,] { { 2 * growth, -3, 0 }, { 3, 0, 0 }, { 0, 0, -1e-5 } });
        var landscape = Landscape.Of("chain", 2000, local, [moving, moving, moving], new(1));

        var leading = LeadingModes.Of(landscape.Sparse(_workspace), roughAbove: null).Leading;

        Assert.Equal(growth, leading.Real, growth > 0 ? 2e-8 : 1e-11);
        Assert.Equal(3, Math.Abs(leading.Imaginary), 1e-6);
    }

    [Theory]
    [InlineData(0)]
    [InlineData(0.25)]
    [InlineData(0.9)]
    public void The_slowest_mode_of_a_long_stream_is_found_however_little_flows_back(double back)
    {
        const int Patches = 3000;
        var entries = Enumerable.Range(1, Patches - 1).SelectMany(k => new[] { (k, k - 1, 1.0), (k - 1, k, back) })
            .Concat(Enumerable.Range(0, Patches).Select(k => (k, k, -2.0)));

        var leading = LeadingModes.Of(new Landscape(Patches, 0, [.. entries]).Sparse(_workspace), roughAbove: null).Leading;

        Assert.Equal((2 * Math.Sqrt(back) * Math.Cos(Math.PI / (Patches + 1))) - 2, leading.Real, 1e-9);
    }

    [Fact]
    public void A_conserved_total_has_a_mode_that_is_0_to_rounding()
    {
        var landscape = Landscape.Of("grid", 900, Matrix<double>.Build.Dense(1, 1), [50], new(1));

        var spectrum = LeadingModes.Of(landscape.Sparse(_workspace), roughAbove: null);

        Assert.True(spectrum.IsRounding(spectrum.Leading.Real), $"{spectrum.Leading}");
        var direction = spectrum.FindLeadingDirection()!;
        Assert.All(direction, share => Assert.Equal(direction[0], share, 1e-6));
    }

    [Fact]
    public void A_rough_survey_shows_a_fast_oscillation_that_lasts()
    {
        var local = Matrix<double>.Build.DenseOfArray(new[,] { { 0, -40, 0 }, { 40, 0, 0 }, { 0, 0, -0.01 } });
        var landscape = Landscape.Of("chain", 500, local, [300, 300, 300], new(1));

        var values = LeadingModes.Of(landscape.Sparse(_workspace), roughAbove: 0.01).Values;

        Assert.Contains(values, value => Math.Abs(value.Real) < 2 && Math.Abs(value.Imaginary - 40) < 2);
    }

    private static bool IsClose(System.Numerics.Complex expected, System.Numerics.Complex found) =>
        Math.Abs(expected.Real - found.Real) < 1e-7 && Math.Abs(Math.Abs(expected.Imaginary) - Math.Abs(found.Imaginary)) < 1e-6;
}
