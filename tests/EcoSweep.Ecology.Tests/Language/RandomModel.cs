namespace EcoSweep.Ecology.Tests.Language;

/// <summary>A model whose formulas are drawn from the whole language, and stay finite. So do its inputs.</summary>
internal sealed class RandomModel
{
    private static readonly string[] Unary =
    [
        "exp(-({0})^2)", "tanh({0})", "sin({0})", "cos({0})", "atan({0})", "erf({0})", "sqrt(1 + ({0})^2)", "log(2 + sin({0}))",
        "-({0})", "abs({0} - 0.123)", "ramp({0})", "(1.5 + cos({0}))^c", "2^tanh({0})", "tanh({0})^three",
    ];

    private static readonly string[] Binary =
    [
        "({0} + {1})", "({0} - {1})", "({0} * {1})", "({0} * {1})", "({0} / (1 + ({1})^2))", "min({0}, 0.31 + {1})",
        "if({0} > 0.377, {1}, 0)",
    ];

    private readonly Random _random;
    private readonly bool _mayUseHelpers;
    private int _names;

    public RandomModel(int seed)
    {
        _random = new(seed);
        Sizes = new() { ["A"] = _random.Next(2, seed % 4 == 0 ? 36 : 12), ["B"] = _random.Next(1, 6) };
        var helpers = $"h[i](z) = {Formula(2, ["i"], ["z"])}\ng[k, j] = {Formula(2, ["k", "j"], [])}\n";
        _mayUseHelpers = true;
        var rateOfN = Pick("N[i] * ", "N[i] * ramp(N[i] / 2) * ", "");

        // s sets the width of every average. It stays small, since the plain evaluator's rule cannot resolve a wide one.
        Text = $"""
            set A: i, j
            set B: k, l
            parameter c
            parameter three = 3
            parameter p[i]
            parameter q[k, i]
            parameter w[i, j]
            density N[i]
            variable u[i, k]
            variable s
            {helpers}
            dN[i]/dt = {rateOfN}{Formula(3, ["i"], [])}
            du[j, l]/dt = {Formula(3, ["j", "l"], [])}
            ds/dt = {Pick("s * ", "")}{Formula(3, [], [])}
            measure one = {Formula(3, [], [])}
            measure two[k, i] = {Formula(4, ["k", "i"], [])}
            measure square[i, j] = {Formula(3, ["i", "j"], [])}
            stage moved[k] from start for 0: s -> sin({Formula(2, ["k"], [])}), u[i, k] -> {Formula(2, ["i", "k"], [])}
            measure read[k, j] = moved[{Member(["k"], "B")}]({Formula(2, ["k", "j"], [])})
            """;
        var (a, b) = (Sizes["A"], Sizes["B"]);
        Inputs = new()
        {
            ["c"] = Draw(1),
            ["three"] = [3],
            ["p"] = Draw(a),
            ["q"] = Draw(b * a),
            ["u"] = Draw(a * b),
            ["s"] = Draw(1),
            ["w"] = [.. Draw(a * a).Select(weight => _random.Next(2) * weight)],
            ["N"] = [.. Draw(a).Select(amount => 0.1 + Math.Abs(amount))],
        };
    }

    public string Text { get; }

    public Dictionary<string, int> Sizes { get; }

    /// <summary>With the last index changing fastest.</summary>
    public Dictionary<string, double[]> Inputs { get; }

    public Scenario Scenario(string furtherStatements = "")
    {
        var model = Model.FromEquations($"{Text}\n{furtherStatements}");
        var scenario = new Scenario(model).With("A", Sizes["A"]).With("B", Sizes["B"]).With("end_time", 0);
        foreach (var (name, amounts) in Inputs)
        {
            int[] sizes = [.. model.FindParameter(name).Sets.Select(set => Sizes[set])];
            scenario = scenario.With(name, sizes is [] ? amounts[0] : new Value.Array(sizes, amounts));
        }

        return scenario;
    }

    private double[] Draw(int count) => [.. Enumerable.Range(0, count).Select(_ => (2 * _random.NextDouble()) - 1)];

    private string Pick(params string[] choices) => choices[_random.Next(choices.Length)];

    private string Formula(int depth, string[] indices, string[] locals)
    {
        string Inner() => Formula(depth - 1, indices, locals);

        string[] unused = [.. new[] { "i", "j", "k", "l" }.Except(indices)];
        var name = $"z{_names++}";
        switch (depth == 0 ? -1 : _random.Next(12))
        {
            case 0 or 1:
                return string.Format(null, Pick(Unary), Inner());
            case 2 or 3 or 4 when unused.Length > 0:
                var index = Pick(unused);
                var term = Formula(depth - 1, [.. indices, index], locals);
                var weighted = $"{Leaf([.. indices, index], [])} * {term}";
                var ranked = $"{term} + {index} / 7";
                return Pick($"sum({index}, {weighted})", $"sum({index}, {term})", $"product({index}, 1 + tanh({term}) / 9)",
                    $"{Pick("minimum", "maximum")}({index}, {ranked})");
            case 5:
                return $"derivative({name} = {Inner()}, sin({name}) * {Formula(depth - 1, indices, [.. locals, name])})";
            case 6 when locals.Length == 0:
                return $"average({name} ~ normal({Inner()}, 0.1 + s^2 / 9), cos({name} + {Leaf(indices, [])}))";
            case 7 when _mayUseHelpers:
                return Pick($"h[{Member(indices, "A")}]({Inner()})", $"g[{Member(indices, "B")}, {Member(indices, "A")}]");
            case -1:
                return Leaf(indices, locals);
            default:
                return string.Format(null, Pick(Binary), Inner(), Inner());
        }
    }

    private string Leaf(string[] indices, string[] locals)
    {
        var (a, other, b) = (Member(indices, "A"), Member(indices, "A"), Member(indices, "B"));
        var before = a == "1" ? "0" : $"N[{a} - 1]";
        return Pick([
            .. locals, .. locals, "c", "s", "0.7", "t", $"p[{a}]", $"q[{b}, {a}]", $"w[{a}, {other}]", $"w[{a}, {other}]",
            $"N[{a}]", $"N[{a}]", $"u[{a}, {b}]", $"u[{a}, {b}]", $"({a} / count(A))", $"if({a} > 1, {before}, N[count(A)])",
            $"if({b} < count(B), u[{a}, {b} + 1], 0)",
        ]);
    }

    private string Member(string[] indices, string set, bool mayBeComputed = true)
    {
        if (mayBeComputed && _random.Next(10) == 0)
        {
            var plain = Member(indices, "A", mayBeComputed: false);
            var source = Pick("p[1] * 7.3", "s * 5.1", $"({plain})^2", $"w[{Member(indices, "A")}, 1] * 9.7 + 0.3");
            return $"(1 + floor(count({set}) * sin({source})^2 * 0.999))";
        }

        string[] own = [.. indices.Where(index => index is "i" or "j" == (set == "A"))];
        return own.Length > 0 && _random.Next(8) > 0 ? Pick(own) : Pick("1", $"count({set})");
    }
}
