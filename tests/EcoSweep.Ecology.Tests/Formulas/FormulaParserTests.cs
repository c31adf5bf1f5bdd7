using CsCheck;
using EcoSweep.Ecology.Formulas;

namespace EcoSweep.Ecology.Tests.Formulas;

public class FormulaParserTests
{
    private static readonly Gen<string> WellFormed = Gen.Recursive<string>(
        (depth, inner) =>
            depth > 4
                ? Gen.OneOf("z", "z", "0.5", "2", "3")
                : Gen.OneOf(
                    Gen.OneOf("z", "1.5"),
                    Gen.Select(
                        inner,
                        Gen.OneOf("+", "-", "*", "/", "^", "<", ">=", "&", "|"),
                        inner,
                        (a, sign, b) => $"({a} {sign} {b})"),
                    Gen.Select(
                        Gen.OneOf<KeyValuePair<string, int>>([.. Functions.Arities]),
                        inner.Array[3],
                        (call, parts) => $"{call.Key}({string.Join(", ", parts[..call.Value])})")));

    [Theory]
    [InlineData("1 + 2 * 3 - 4 / 8", 6.5)]
    [InlineData("8 - 4 - 2 + 8 / 4 / 2", 3)]
    [InlineData("-z^2", -4)]
    [InlineData("2^3^2", 512)]
    [InlineData("2**-1 + (-z)^3", -7.5)]
    [InlineData("2 * -z", -4)]
    [InlineData("1e-1 + .4 + 2.E1 + 1.", 21.5)]
    [InlineData("z <= 2 and z >= 2 && z == 2 & not z != 2", 1)]
    [InlineData("z < 2 or z > 2 || !z", 0)]
    [InlineData("if(z > 1, 5, sqrt(-1))", 5)]
    [InlineData("abs(-z) + sign(-z) + min(z, 1) + max(z, 7) + floor(2.5) + ceil(2.5)", 14)]
    [InlineData("exp(log(z)) + log10(1000) + pow(9, 0.5) + 0^0.5", 8)]
    [InlineData("sin(pi/2) + cos(0) + tan(atan(z)) + cosh(1)^2 - sinh(1)^2 + tanh(0)", 5)]
    [InlineData("erf(1) + 2*erfc(1)", 1.1572992070502851)]
    [InlineData(" \n z\t", 2)]
    public void Formulas_mean_what_they_mean_in_mathematics(string text, double expected)
    {
        var expression = FormulaParser.Parse(text, ["z"], out _);

        Assert.Equal(expected, expression.Evaluate(_ => 2), 1e-14);
        Assert.Equal(expected, new Evaluator(Compiler.Compile(expression, ["z"], _ => double.NaN)).At(All(2))[0], 1e-14);
    }

    [Theory]
    [InlineData("", 1, "ends too early")]
    [InlineData("z +", 4, "ends too early")]
    [InlineData("z + * 2", 5, "A number, a name or '('")]
    [InlineData("2z", 2, "write * to multiply")]
    [InlineData("exp(z 2)", 7, "operator is missing")]
    [InlineData("z = 1", 3, "Write ==")]
    [InlineData("0 < z < 1", 7, "do not chain")]
    [InlineData("z * 0,5", 6, "decimals take a point")]
    [InlineData("1 + (z * (2", 10, "never closed")]
    [InlineData("z) + 1", 2, "closes nothing")]
    [InlineData("z + omgea", 5, "Unknown name 'omgea'")]
    [InlineData("1 + system(z)", 5, "Unknown function 'system'")]
    [InlineData("if(z, 1)", 1, "takes 3 arguments, not 2")]
    [InlineData("System.IO.File", 7, "Unexpected '.'")]
    [InlineData("z\u001b", 2, "U+001B")]
    public void Mistakes_are_placed_and_explained(string text, int column, string explanation)
    {
        Assert.Null(FormulaParser.Parse(text, ["z", "omega"], out var error));

        Assert.Equal(column, error.Column);
        Assert.Contains(explanation, error.Message);
    }

    [Fact]
    public void Size_and_nesting_are_limited()
    {
        static string Nested(int depth) => string.Concat(Enumerable.Repeat("abs(", depth)) + "z" + new string(')', depth);
        static string Refusal(string text) =>
            FormulaParser.Parse(text, ["z"], out var error)?.Evaluate(_ => 1) is null ? error.Message : "";

        Assert.Equal("", Refusal(Nested(FormulaParser.DeepestNesting)));
        Assert.Equal("", Refusal(string.Concat(Enumerable.Repeat("z^", 499)) + "z"));
        Assert.Equal("", Refusal(new string('!', 999) + "z"));
        Assert.Contains("at most 30 deep", Refusal(Nested(FormulaParser.DeepestNesting + 1)));
        Assert.Contains("at most 1000 characters", Refusal(new string('1', 1001)));
    }

    [Fact]
    public void Any_text_is_either_evaluated_or_refused_at_one_of_its_columns()
    {
        var pieces = Gen.OneOf(
            Gen.OneOf("z", "(", ")", ",", "-", "^", "*", "<", "=", "!", "1", ".", "e", "1e999", "if", "exp", "not ", " "),
            Gen.Char.Select(letter => $"{letter}"));
        var damaged = Gen.Select(
            WellFormed,
            Gen.Int[0, 99],
            pieces,
            (text, at, piece) => text.Remove(at % text.Length, 1).Insert(at % text.Length, piece));

        Gen.OneOf(pieces.Array[0, 12].Select(string.Concat), damaged)
            .Holds(
                20_000,
                text =>
                    FormulaParser.Parse(text, ["z"], out var error)?.Evaluate(_ => 0.3) is not null
                    || (error.Column >= 1 && error.Column <= text.Length + 1));
    }

    [Fact]
    public void An_enclosure_holds_every_value_in_its_range() =>
        Gen.Select(WellFormed.Where(text => text.Length < 1000), Gen.Double[-3, 3], Gen.Double[0, 1], Gen.Double[0, 1])
            .Holds(
                5000,
                input =>
                {
                    var (text, from, width, share) = input;
                    var formula = Compiler.Compile(FormulaParser.Parse(text, ["z"], out _), ["z"], _ => 0);
                    var enclosures = new Enclosure[formula.Steps.Length];
                    Enclosure.Fill(formula.Steps, 0, from, from + width, enclosures);
                    var value = new Evaluator(formula).At(All(from + (share * width)))[0];
                    var slack = 1e-9 * (1 + Math.Abs(value));
                    return !enclosures[^1].IsSmooth
                        || !double.IsFinite(value)
                        || (value >= enclosures[^1].Low - slack && value <= enclosures[^1].High + slack);
                });
}
