using EcoSweep.Numerics.Vectors;

namespace EcoSweep.Numerics.Tests.Vectors;

public class BlockTests
{
    private const int Length = 3 * Group;

    [Fact]
    public void An_exact_copy_keeps_what_follows_it()
    {
        using var workspace = new Workspace();
        var source = workspace.Copy([.. Enumerable.Range(1, Length).Select(number => (double)number)]);
        for (var count = 0; count <= Length; count++)
        {
            var target = workspace.Copy([.. Enumerable.Repeat(-1.0, Length)]);

            target.CopyExactly(source, count);

            Assert.Equal([.. source.First(count), .. Enumerable.Repeat(-1.0, Length - count)], target.First(Length).ToArray());
        }
    }

    [Theory]
    [InlineData(-7)]
    [InlineData(double.NegativeInfinity)]
    [InlineData(double.NaN)]
    public void A_number_counts_in_any_place_before_the_end_and_in_none_after_it(double number)
    {
        using var workspace = new Workspace();
        for (var place = 0; place < Length; place++)
        {
            var block = workspace.Copy([.. Enumerable.Repeat(1.0, Length)]);
            block[place] = number;

            for (var count = 1; count <= Length; count++)
            {
                Assert.Equal(place < count ? Math.Abs(number) : 1, block.LargestMagnitude(count));
                Assert.Equal(place >= count || double.IsFinite(number), block.IsFinite(count));
            }
        }
    }

    /// <summary>Memory is shared, pooled or the system's, by its size.</summary>
    [Theory]
    [InlineData(3)]
    [InlineData(5000)]
    [InlineData(600_000)]
    public void A_new_block_is_zero_whatever_an_earlier_run_has_left(int count)
    {
        for (var run = 0; run < 3; run++)
        {
            using var workspace = new Workspace();
            var numbers = workspace.Block(count).First(Padded(count) + Group);

            Assert.False(numbers.ContainsAnyExcept(0));
            numbers.Fill(double.NaN);
        }
    }
}
