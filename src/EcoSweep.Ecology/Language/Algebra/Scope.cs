using System.Collections.Immutable;
using EcoSweep.Ecology.Language.Syntax;

namespace EcoSweep.Ecology.Language.Algebra;

/// <summary>What a formula hands on to the helpers that it uses.</summary>
/// <param name="IsAtStart">Whether states stand for their starts.</param>
/// <param name="Solving">The unknown whose own equation it stands in, if any.</param>
internal readonly record struct Context(bool IsAtStart, Statement? Solving);

/// <summary>What the local names stand for, at one place in a statement.</summary>
internal sealed record Scope(
    Statement Statement,
    ImmutableDictionary<string, Subscript> Subscripts,
    ImmutableDictionary<string, Node> Values,
    Context Context)
{
    public static Scope Of(Statement statement, Subscript[] subscripts, Node[] arguments, Context context) => new(
        statement,
        statement.Indices.Select(index => index.Name).Zip(subscripts, KeyValuePair.Create).ToImmutableDictionary(),
        statement.Arguments.Select(argument => argument.Name).Zip(arguments, KeyValuePair.Create).ToImmutableDictionary(),
        context);

    public Scope With(string name, Node value) => this with { Values = Values.SetItem(name, value) };

    /// <summary>An index that nothing in scope depends on, so that binding it captures nothing.</summary>
    public LoopIndex UnusedIndex(int set)
    {
        var used = Subscripts.Values.Select(subscript => subscript.Index).OfType<LoopIndex>()
            .Concat(Values.Values.SelectMany(value => value.Free));
        return new(set, used.Select(index => index.Number + 1).DefaultIfEmpty().Max());
    }

    public Subscript Resolve(SubscriptForm form) => form switch
    {
        { Index.Name: { } index } => Subscripts[index] with { Offset = Subscripts[index].Offset + form.Offset },
        { CountedSet: not null } => new(null, form.Offset, IsFromLast: true),
        _ => new(null, form.Offset - 1),
    };
}
