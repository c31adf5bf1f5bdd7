using EcoSweep.Ecology.Formulas;
using EcoSweep.Ecology.Language.Syntax;
using EcoSweep.Numerics.Sampling;

namespace EcoSweep.Ecology.Language.Checking;

/// <summary>Checks the name of a statement's distribution, and the form of its arguments.</summary>
internal sealed class DrawChecker(Statement statement, Declarations names)
{
    private readonly Expression.Call _call = statement.Draw!.Distribution;

    /// <summary>Null if there is none. The arguments are then checked as formulas.</summary>
    public ModelMistake? Mistake() => Fault() is { } fault ? statement.MistakeAt(_call.Column, fault) : null;

    private string? Fault()
    {
        var name = _call.Function;
        if (Distributions.Named(name) is { } single)
        {
            var isRight =
                _call.Arguments.Length == single.Arguments.Length && !_call.Arguments.Any(each => each is Expression.Binding);
            return isRight ? null : $"Write {name}({string.Join(", ", single.Arguments)}), with the values in that order.";
        }

        if (Vocabulary.JointDraws.TryGetValue(name, out var joint))
        {
            return FaultOf(joint);
        }

        string[] known = [.. Distributions.All.Select(each => each.Name), .. Vocabulary.JointDraws.Keys];
        var meant = ForeignSpellings.DistributionOf(name)?.Name ?? NearestWord.To(name, known);
        return $"Unknown distribution '{name}'. "
            + (meant is null ? $"The distributions are {string.Join(", ", known)}." : $"Did you mean '{meant}'?");
    }

    private string? FaultOf(JointDraw joint)
    {
        var leading = _call.Arguments.SkipLast(joint == JointDraw.Pick ? 1 : 2).Select(each => (each as Expression.Symbol)?.Name);
        string[] indices = [.. leading.Select(name => name ?? "")];
        var areIndices = indices.Distinct().Count(index => names.SetOf(index) is not null) == indices.Length;
        var isRight = areIndices && (joint, indices) switch
        {
            (JointDraw.Pick, [var member]) => !IsOnLeft(member),
            (JointDraw.Multinormal, [var row, var column]) =>
                IsOnLeft(row) && !IsOnLeft(column) && names.SetOf(row) == names.SetOf(column),
            (JointDraw.Multinomial or JointDraw.Sample, [_, ..]) => Array.TrueForAll(indices, IsOnLeft),
            _ => false,
        };
        if (!isRight)
        {
            return $"Write {Usage(joint)}.";
        }

        var withinCount = joint is JointDraw.Multinomial or JointDraw.Sample ? names.FreeIndicesOf(_call.Arguments[^2]) : [];
        return Array.Find(withinCount, index => indices.Contains(index.Name)) is { } shared
            ? $"The number that {_call.Function} shares out is one for all members of {shared.Name}, so it cannot use that index."
            : null;
    }

    private static string Usage(JointDraw joint) => joint switch
    {
        JointDraw.Multinormal => "x[i] ~ multinormal(i, j, MEAN, COVARIANCE), where j is a second index of the set of i",
        JointDraw.Multinomial => "x[i] ~ multinomial(i, COUNT, WEIGHT), with an index that also stands left of ~",
        JointDraw.Sample => "x[i] ~ sample(i, COUNT, WEIGHT), with an index that also stands left of ~",
        _ => "x ~ pick(i, WEIGHT), with an index that does not stand left of ~",
    };

    private bool IsOnLeft(string index) => statement.Indices.Any(each => each.Name == index);
}
