using EcoSweep.Ecology.Randomness;
using MathNet.Numerics.Statistics;
using static EcoSweep.Ecology.Tests.Support.Written;

namespace EcoSweep.Ecology.Tests.Models.Equations;

public class InputTests
{
    private const string Text = """
        set s: i, j; parameter scale = 10; parameter A[i, j] = scale * i + j; parameter r[i] = 1
        variable x[i] = 2 * y[i]; variable y[i] = r[i]; dx[i]/dt = 0; dy[i]/dt = 0; measure seen[i, j] = A[i, j]
        """;

    [Fact]
    public void Given_entries_win_over_defaults_and_starts_see_what_was_given()
    {
        var table = Members(["fox", "hare"], ("y", [double.NaN, 5]));
        var array = new Value.Array([1, 2], [-1, double.NaN]) { Names = [["hare"], ["hare", "fox"]] };

        var outcome = Run(Text, ("s", table), ("A", array), ("scale", 100), ("r", 3));

        Assert.Equal([101, 102, 201, -1], outcome.State("seen"));
        Assert.Equal([6, 10], outcome.State("x"));
    }

    [Fact]
    public void Draws_follow_the_names_of_members()
    {
        double[] Drawn(Value members) => Run(Text, ("s", members), ("A", new Value.Normal(0, 1))).State("seen");

        var (three, two) = (Drawn(Members(["a", "b", "c"])), Drawn(Members(["c", "a"])));

        Assert.Equal([three[8], three[6], three[2], three[0]], two);
        Assert.Equal(Drawn(2)[..2], Drawn(11)[..2]);
        Assert.Equal(9, three.Distinct().Count());
    }

    [Fact]
    public void Normal_draws_have_their_distribution_and_differ_by_replicate()
    {
        var scenario = Scenario(Text, ("s", 200), ("A", new Value.Normal(3, 2)));

        var (first, second) = (Drawn(1), Drawn(2));

        Assert.Equal(3, first.Mean(), 0.04);
        Assert.Equal(2, first.StandardDeviation(), 0.03);
        Assert.Equal(3 + (2 * 1.96), first.Quantile(0.975), 0.1);
        Assert.Equal(0, Correlation.Pearson(first, second), 0.02);
        Assert.Equal(0, Correlation.Pearson(first[..^200], first[200..]), 0.02);

        double[] Drawn(int replicate) => scenario.Run(replicate, TestContext.Current.CancellationToken).State("seen");
    }

    [Fact]
    public void A_set_without_a_size_takes_its_members_from_an_array_with_numbers_in_order()
    {
        var array = new Value.Array([2, 1], [1, 2]) { Names = [["10", "2"], ["1"]] };

        var seen = Run(Text, ("A", array)).States.Single(state => state.Variable == "seen");

        Assert.Equal(["1", "2", "10"], seen.Members[0]);
        Assert.Equal([11, 12, 13, 2, 22, 23, 1, 32, 33], seen.Values);
    }

    [Fact]
    public void Arrays_and_lists_of_the_wrong_shape_are_refused()
    {
        (string Name, Value Value, string Reason)[] cases =
        [
            ("A", new Value.Array([3, 3], new double[9]), "has 3 along index 1, but s has 2 members"),
            ("A", new Value.Array([2, 2], new double[3]), "as many numbers"),
            ("A", new Value.Array([2], new double[2]), "A has 2 indices"),
            ("A", new Value.Array([1, 1], [1]) { Names = [["1"], ["7"]] }, "names '7', which is no member of s"),
            ("A", List(1, 2), "A must be a number, a distribution"),
            ("r", List(1, 2, 3), "r lists 3 numbers, but s has 2 members"),
            ("record_times", List(1e11), "after end_time"),
        ];

        Assert.All(cases, each =>
            Assert.Contains(each.Reason, Assert.Single(Scenario(Text, ("s", 2), (each.Name, each.Value)).Check()).Message));
    }

    private static Value.Members Members(string[] names, params (string Name, double[] Amounts)[] columns) =>
        new(new SpeciesTable(
            names, columns.ToDictionary(column => column.Name, IReadOnlyList<double> (column) => column.Amounts)));
}
