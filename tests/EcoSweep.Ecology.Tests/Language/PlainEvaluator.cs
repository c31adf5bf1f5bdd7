using System.Collections.Immutable;
using EcoSweep.Ecology.Formulas;
using EcoSweep.Ecology.Language.Checking;
using EcoSweep.Ecology.Language.Syntax;
using MathNet.Numerics;
using Names = System.Collections.Immutable.ImmutableDictionary<string, double>;

namespace EcoSweep.Ecology.Tests.Language;

/// <summary>
/// Walks a model's text as it is written, at time 0, with the runtime's own functions. Derivatives are differences, and averages
/// are fine sums. It shares only the parser with the compiler.
/// </summary>
internal sealed class PlainEvaluator(RandomModel model, Dictionary<string, double[]> inputs = null)
{
    private static readonly string[] Reductions = ["sum", "product", "minimum", "maximum"];

    private readonly Declarations _names = ModelChecker.Check(model.Text, "").Names;

    public double[] Measure(string name) => Entries(_names.Find(name));

    public double[] Rate(string state) => Entries(_names.Rates.Single(rate => rate.Name == state));

    private double[] Entries(Statement statement) =>
        [.. Over([.. statement.Indices.Select(index => index.Name)], Names.Empty).Select(scope => Of(statement.Body, scope))];

    private IEnumerable<Names> Over(string[] indices, Names scope) => indices is [var index, .. var rest]
        ? Enumerable.Range(1, model.Sizes[_names.SetOf(index)]).SelectMany(member => Over(rest, scope.SetItem(index, member)))
        : [scope];

    private double Of(Expression expression, Names scope) => expression switch
    {
        Expression.Literal literal => literal.Amount,
        Expression.Symbol { Name: "t" } => 0,
        Expression.Symbol symbol when scope.TryGetValue(symbol.Name, out var value) => value,
        Expression.Call { Function: "count", Arguments: [Expression.Symbol set] } => model.Sizes[set.Name],
        Expression.Call { Function: "if", Arguments: var parts } => Of(Of(parts[0], scope) != 0 ? parts[1] : parts[2], scope),
        Expression.Call { Arguments: [Expression.Binding binding, var body] } => Bind(binding, body, scope),
        Expression.Call { Arguments: [Expression.Symbol index, var body] } call when Reductions.Contains(call.Function) =>
            Over([index.Name], scope).Select(inner => Of(body, inner)).Aggregate((a, b) => Apply(call.Function, a, b)),
        Expression.Operator { Operands: [var left, var right] } applied => Apply(applied.Sign, Of(left, scope), Of(right, scope)),
        Expression.Call call when Functions.Arities.ContainsKey(call.Function) =>
            Apply(call.Function, Of(call.Arguments[0], scope), call.Arguments.Length > 1 ? Of(call.Arguments[1], scope) : 0),
        _ => Use(Reference.Of(expression), scope),
    };

    private double Use(Reference reference, Names scope)
    {
        var declared = _names.Find(reference.Name);
        if (declared.Kind == StatementKind.Stage)
        {
            var stage = _names.Stages.Single(each => each.Source == declared);
            var member = declared.Indices.Zip(reference.Subscripts, (index, at) => (index.Name, Of(at, scope))).ToDictionary();
            var changed = Changed(stage.Change, member.ToImmutableDictionary());
            return new PlainEvaluator(model, changed).Of(reference.Arguments[0], scope);
        }

        double[] values = [.. reference.Subscripts.Concat(reference.Arguments).Select(part => Of(part, scope))];
        if (declared.IsInput)
        {
            return (inputs ?? model.Inputs)[declared.Name][EntryOf(declared, values)];
        }

        var names = declared.Indices.Concat(declared.Arguments).Select(symbol => symbol.Name);
        return Of(declared.Body, names.Zip(values, KeyValuePair.Create).ToImmutableDictionary());
    }

    private int EntryOf(Statement input, IEnumerable<double> positions) =>
        _names.SetsOf(input).Zip(positions).Aggregate(0, (at, axis) => (at * model.Sizes[axis.First]) + (int)axis.Second - 1);

    /// <summary>The inputs after a change, which is all that a stage of length 0 does.</summary>
    private Dictionary<string, double[]> Changed(ModelChange change, Names member)
    {
        var changed = model.Inputs.ToDictionary(input => input.Key, input => input.Value.ToArray());
        foreach (var assignment in change.Assignments)
        {
            var (target, indices) = (assignment.State, assignment.Value.Indices.Select(index => index.Name).Except(member.Keys));
            foreach (var scope in Over([.. indices], member))
            {
                var entry = EntryOf(_names.Find(target.Name), target.Subscripts.Select(subscript => Of(subscript, scope)));
                changed[target.Name][entry] = Of(assignment.Value.Body, scope);
            }
        }

        return changed;
    }

    private double Bind(Expression.Binding binding, Expression body, Names scope)
    {
        double At(double point) => Of(body, scope.SetItem(binding.Name, point));

        if (binding is { Sign: '~', Value: Expression.Call { Arguments: var moments } })
        {
            var (mean, deviation) = (Of(moments[0], scope), Of(moments[1], scope));
            return Enumerable.Range(-14, 29).Sum(step => Math.Exp(-0.18 * step * step) * At(mean + (0.6 * step * deviation)))
                * 0.6 / Math.Sqrt(Math.Tau);
        }

        const double Step = 2e-4;
        var x = Of(binding.Value, scope);
        return ((8 * (At(x + Step) - At(x - Step))) - (At(x + (2 * Step)) - At(x - (2 * Step)))) / (12 * Step);
    }

    private static double Apply(string function, double a, double b) => function switch
    {
        "+" or "sum" => a + b,
        "-" => a - b,
        "*" or "product" => a * b,
        "/" => a / b,
        "<" => a < b ? 1 : 0,
        ">" => a > b ? 1 : 0,
        "min" or "minimum" => Math.Min(a, b),
        "maximum" => Math.Max(a, b),
        "pow" => Math.Pow(a, b),
        "erf" => SpecialFunctions.Erf(a),
        "ramp" => Math.Clamp(a, 0, 1) is var x ? (10 * Math.Pow(x, 3)) - (15 * Math.Pow(x, 4)) + (6 * Math.Pow(x, 5)) : 0,
        "abs" => Math.Abs(a),
        "floor" => Math.Floor(a),
        "exp" => Math.Exp(a),
        "log" => Math.Log(a),
        "sqrt" => Math.Sqrt(a),
        "sin" => Math.Sin(a),
        "cos" => Math.Cos(a),
        "tanh" => Math.Tanh(a),
        "atan" => Math.Atan(a),
        _ => throw new ArgumentException(function),
    };
}
