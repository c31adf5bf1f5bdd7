using EcoSweep.Ecology.Language.Checking;
using EcoSweep.Ecology.Language.Code;
using EcoSweep.Ecology.Models.Equations;
using MathNet.Numerics.LinearAlgebra;

namespace EcoSweep.Ecology.Tests.Models.Equations;

public class MatrixTests
{
    private const string Given = "set s: i, j, k; parameter A[i, j]; ";

    public static TheoryData<int> Sizes => [1, 2, 3, 5, 8, 9, 17, 40];

    [Theory]
    [MemberData(nameof(Sizes))]
    public void Solutions_inverses_and_determinants_are_those_of_MathNet(int size)
    {
        var matrix = Random(size);

        var outcome = Run(
            "solve x[i]: sum(j, A[i, j] * x[j]) = sin(i); solve B[i, j]: sum(k, A[i, k] * B[k, j]) = (i == j); "
                + "solve C[i, j]: (i == j) = sum(k, C[i, k] * A[k, j]); "
                + "measure one[i] = x[i]; measure right[i, j] = B[i, j]; measure left[i, j] = C[i, j]; "
                + "measure d = determinant(i, j, A[i, j]); measure l = log_determinant(i, j, 1e200 * A[i, j])",
            matrix);

        AssertClose([.. matrix.Solve(Vector<double>.Build.Dense(size, row => Math.Sin(row + 1)))], outcome.State("one"));
        AssertClose(matrix.Inverse().ToRowMajorArray(), outcome.State("right"));
        AssertClose(matrix.Inverse().ToRowMajorArray(), outcome.State("left"));
        AssertClose([matrix.Determinant()], [outcome.Measures["d"]]);
        AssertClose([Math.Log(Math.Abs(matrix.Determinant())) + (size * Math.Log(1e200))], [outcome.Measures["l"]]);
    }

    [Theory]
    [MemberData(nameof(Sizes))]
    public void Eigenvalues_are_those_of_MathNet_also_for_a_symmetric_part_and_among_some_members(int size)
    {
        var matrix = Random(size);

        var outcome = Run(
            "measure e = eigenvalue(i, j, A[i, j]); measure r = spectral_radius(i, j, A[i, j]); "
                + "measure se = eigenvalue(i, j, A[i, j] + A[j, i]); measure sr = spectral_radius(i, j, A[i, j] + A[j, i]); "
                + "measure turned = eigenvalue(j, i, A[i, j]); measure first[k] = eigenvalue(i, j, A[i, j], i <= k)",
            matrix);

        var symmetric = matrix + matrix.Transpose();
        AssertClose(
            [Leading(matrix), Radius(matrix), Leading(symmetric), Radius(symmetric), Leading(matrix)],
            [.. "e r se sr turned".Split(' ').Select(name => outcome.Measures[name])]);
        AssertClose([.. Enumerable.Range(1, size).Select(k => Leading(matrix.SubMatrix(0, k, 0, k)))], outcome.State("first"));

        static double Leading(Matrix<double> of) => of.Evd().EigenValues.Max(value => value.Real);
        static double Radius(Matrix<double> of) => of.Evd().EigenValues.Max(value => value.Magnitude);
    }

    [Theory]
    [InlineData(2)]
    [InlineData(7)]
    public void A_Lyapunov_equation_has_the_solution_of_its_Kronecker_form(int size)
    {
        var identity = Matrix<double>.Build.DenseIdentity(size);
        var matrix = Random(size) - (size * identity);

        var outcome = Run(
            "solve C[i, j]: sum(k, A[i, k] * C[k, j] + C[i, k] * A[j, k]) = -(i == j); measure c[i, j] = C[i, j]", matrix);

        var kronecker = matrix.KroneckerProduct(identity) + identity.KroneckerProduct(matrix);
        AssertClose([.. kronecker.Solve(-Vector<double>.Build.Dense(identity.ToRowMajorArray()))], outcome.State("c"));
    }

    [Theory]
    [MemberData(nameof(Sizes))]
    public void Newtons_method_finds_the_root_that_a_system_was_built_around(int size)
    {
        var outcome = Run(
            "f[i](z) = z^3 + count(s) * z; root[i] = 2 + sin(i); "
                + "solve x[i] near 1: f[i](x[i]) + sum(j, A[i, j] * tanh(x[j] - root[j])) = f[i](root[i]); measure m[i] = x[i]",
            Random(size));

        AssertClose([.. Enumerable.Range(1, size).Select(member => 2 + Math.Sin(member))], outcome.State("m"));
    }

    [Theory]
    [MemberData(nameof(Sizes))]
    public void The_units_of_rows_and_unknowns_change_nothing(int size)
    {
        var outcome = Run(
            "unit[i] = 10^(40 * sin(i)); solve x[i]: sum(j, A[i, j] * x[j]) = 1; "
                + "solve y[i]: sum(j, A[i, j] * unit[i]^2 * unit[j] * y[j]) = unit[i]^2; "
                + "measure plain[i] = x[i]; measure scaled[i] = y[i] * unit[i]; "
                + "e(u) = abs(eigenvalue(i, j, u * (A[i, j] + A[j, i]))) / u + spectral_radius(i, j, u * A[i, j]) / u; "
                + "measure small = e(1e-200) / e(1); measure large = e(1e200) / e(1)",
            Random(size));

        AssertClose(outcome.State("plain"), outcome.State("scaled"));
        AssertClose([1, 1], [outcome.Measures["small"], outcome.Measures["large"]]);
        Assert.Equal("", outcome.Message);
    }

    [Theory]
    [InlineData("sum(k, A[i, k] * X[k, j]) = (i == j)", 1)]
    [InlineData("sum(k, X[i, k] * A[k, j]) = A[j, i]", 1)]
    [InlineData("sum(k, (A[i, k] + j * (i == k)) * X[k, j]) = 1", 500)]
    public void Equations_that_an_index_does_not_couple_share_their_factors(string equation, int count)
    {
        var text = $"{Given}solve X[i, j]: {equation}; measure m = X[1, 1]".Replace("; ", "\n");

        var solving = Assert.Single(SharedModel.Of(ModelChecker.Check(text, ""), "").Compiled.Solvings);

        Assert.Equal(count, Assert.IsType<LinearSolving>(solving).FactorisationsFor([500]));
    }

    [Theory]
    [InlineData("solve x near 1: x^2 = 2", 1.4142135623730951)]
    [InlineData("solve x near -1: x^2 = 2", -1.4142135623730951)]
    [InlineData("solve x near 1e-3: log(x) = 50", 5.184705528587072e21)]
    [InlineData("solve x near 1: x^2 = 1e-40", 1e-20)]
    [InlineData("solve x near 5: atan(x - 1) = 0", 1)]
    [InlineData("solve x near 1: average(z ~ normal(0, 1), exp(x * z)) = exp(2)", 2)]
    [InlineData("set s: i, j; solve x near 0.1: spectral_radius(i, j, x^2 * (i + j)) = 3 + sqrt(10)", 1)]
    public void One_unknown_is_found_on_any_scale(string statements, double root)
    {
        var outcome = Written.Run($"{statements}; measure m = x", statements.Contains("set s") ? [("s", 2)] : []);

        Assert.Equal(1, outcome.Measures["m"] / root, 1e-9);
    }

    [Theory]
    [InlineData("solve x[i]: sum(j, x[j]) = i", "\"solve x\" has no single solution.")]
    [InlineData("solve x[i]: (i - 2) * x[i] = i", "\"solve x\" has no single solution for [2].")]
    [InlineData("solve x[i] near 1: x[i]^2 = -2", "\"solve x\" finds no solution from its guess")]
    [InlineData("solve x[i] near 0: log(x[i]) = 2", "\"solve x\" is not a finite number at its guess")]
    public void A_system_without_one_solution_fails_the_run_and_is_named(string statement, string start)
    {
        var outcome = Written.Run($"set s: i, j; {statement}; measure m[i] = x[i]", ("s", 3));

        Assert.Equal(RunStatus.Failed, outcome.Status);
        Assert.StartsWith(start, outcome.Message);
    }

    [Theory]
    [InlineData("E < 0", "E + 1e-300 < 0", 5)]
    [InlineData("0 >= E and E > -0.3", "E + 1e-300 < 0 and E > -0.3", 3)]
    [InlineData("E > 0", "E + 1e-300 > 0", 2)]
    [InlineData("abs(E) < 0.05", "E^2 < 0.0025", 4)]
    public void A_requirement_on_an_eigenvalues_sign_keeps_the_tries_that_its_value_would(string bySign, string byValue, int size)
    {
        const string Drawn = "set s: i, j; parameter A[i, j] ~ exponential(1); E = eigenvalue(i, j, -A[i, j]); measure m = E";

        Assert.Equal(Kept(byValue), Kept(bySign));

        IEnumerable<(double, double)> Kept(string condition) =>
            Written.Replicates(40, $"{Drawn}; require {condition}", ("s", size))
            .Select(outcome => (outcome.Measures["tries"], outcome.Measures["m"]));
    }

    [Fact]
    public void It_fails_only_the_try_in_a_requirement_and_nothing_where_it_is_not_needed()
    {
        var tried = Written.Replicates(
            30,
            "set s: i, j; parameter A[i, j] ~ bernoulli(0.5); solve x[i]: sum(j, A[i, j] * x[j]) = 1; require x[1] > -9; "
                + "measure d = abs(determinant(i, j, A[i, j]))",
            ("s", 3));
        var unneeded = Written.Run("set s: i, j; solve x[i]: sum(j, x[j]) = i; measure m = if(count(s) > 1, 2, x[1])", ("s", 3));

        Assert.All(tried, outcome => Assert.InRange(outcome.Measures["d"], 0.999, 2.001));
        Assert.Contains(tried, outcome => outcome.Measures["tries"] > 1);
        Assert.Equal((RunStatus.Equilibrium, 2), (unneeded.Status, unneeded.Measures["m"]));
    }

    [Theory]
    [InlineData(6, null)]
    [InlineData(9, 5)]
    [InlineData(10, 3)]
    public void An_ill_conditioned_system_says_how_many_digits_are_left_and_has_them(int size, int? digits)
    {
        var outcome = Written.Run(
            "set s: i, j; solve x[i]: sum(j, x[j] / (i + j - 1)) = sum(j, 1 / (i + j - 1)); "
                + "measure m = maximum(i, abs(x[i] - 1))",
            ("s", size));

        Assert.Matches(digits is null ? "^$" : $"^\"solve x\" is ill-conditioned.* as few as {digits} digits", outcome.Message);
        Assert.InRange(outcome.Measures["m"], 0, Math.Pow(10, -(digits ?? 8)));
    }

    [Fact]
    public void Rates_may_use_a_solution_that_follows_a_state_the_time_or_a_stage()
    {
        const string Resource = "density N = 0.1; solve R near 1: 2 - R = N * R / (1 + R); dN/dt = N * (R / (1 + R) - 0.3); ";
        const string Staged = "density N = 0.1; variable K = 4; solve R near 1: R^2 = K; dN/dt = N * (R - N); "
            + "stage a; stage b: K -> 9; measure m = b(N) / a(N)";
        const string Timed = "variable y = 0; solve R near 1: R^3 = 1 + t; dy/dt = R; measure m = y";

        Assert.Equal(3.0 / 7, Written.Run(Resource + "measure m = R", ("end_time", 400)).Measures["m"], 1e-5);
        Assert.Equal(1.5, Written.Run(Staged).Measures["m"], 1e-8);
        Assert.Equal(11.25, Written.Run(Timed, ("end_time", 7)).Measures["m"], 1e-4);
        Assert.EndsWith("Set end_time.", Assert.Single(Written.Scenario(Resource).Check()).Message);
    }

    [Fact]
    public void The_jacobian_of_a_map_is_that_of_its_next_value_and_noise_is_left_out()
    {
        var map = Written.Run("density N = 0.1; next N = N * exp(1.7 * (1 - N / 3e8)); measure j = jacobian(N, N)");
        var noisy = Written.Run(
            "density N = 1; noise W; dN/dt = N * (1 - N + 0.1 * W); measure j = jacobian(N, N) + 2 * N", ("end_time", 1));

        Assert.Equal(-0.7, map.Measures["j"], 1e-8);
        Assert.Equal(1, noisy.Measures["j"], 1e-12);
    }

    [Theory]
    [InlineData("measure m = eigenvalue(i, j, i * sin(j))", 5000)]
    [InlineData("solve C[i, j]: sum(k, sin(i * k) * C[k, j] + C[i, k] * cos(j * k)) = 1; measure m = C[1, 1]", 200)]
    public void A_matrix_past_the_limits_is_refused_before_it_runs(string statements, int size) =>
        Assert.Contains("limit", Assert.Single(Written.Scenario("set s: i, j, k; " + statements, ("s", size)).Check()).Message);

    private static Matrix<double> Random(int size)
    {
        var random = new Random(size);
        return Matrix<double>.Build.Dense(size, size, (_, _) => (2 * random.NextDouble()) - 1);
    }

    private static Outcome Run(string statements, Matrix<double> matrix) => Written.Run(
        Given + statements,
        ("s", matrix.RowCount),
        ("A", new Value.Array([matrix.RowCount, matrix.RowCount], matrix.ToRowMajorArray())));

    private static void AssertClose(double[] expected, double[] actual) =>
        Assert.Equal(expected, actual, (one, other) => Math.Abs(one - other) <= 1e-10 * expected.Max(Math.Abs));
}
