using System.Collections.Concurrent;
using EcoSweep.Ecology.Language.Algebra;
using EcoSweep.Ecology.Language.Checking;
using EcoSweep.Ecology.Language.Code;
using EcoSweep.Ecology.Language.Syntax;
using EcoSweep.Ecology.Models.Equations.Inputs;

namespace EcoSweep.Ecology.Models.Equations;

/// <summary>The compiled form that all models with the same equations share, whatever their names, comments and layout.</summary>
internal sealed class SharedModel
{
    /// <summary>A program that makes models or sizes without end must not keep them all.</summary>
    private const int MostKept = 1000;

    private static readonly ConcurrentDictionary<string, SharedModel> Known = [];

    private static readonly ConcurrentDictionary<string, CheckedModel> CheckedTexts = [];

    private readonly ConcurrentDictionary<(Sequence<int> Sizes, Sequence<Statement> Networks), SizedModel> _sized = [];
    private readonly ConcurrentDictionary<LargeSets, CompiledModel?> _forLargeSets = [];

    private SharedModel(CompiledModel compiled) => Compiled = compiled;

    public CompiledModel Compiled { get; }

    /// <exception cref="ModelMistakesException">The text has mistakes.</exception>
    public static CheckedModel Check(string text, string file) =>
        Remember(CheckedTexts, text, _ => ModelChecker.Check(text, file));

    /// <exception cref="ModelMistakesException">Compiling passes a limit.</exception>
    public static SharedModel Of(CheckedModel model, string file) =>
        Remember(Known, model.Source.Compact, _ => new(new CompiledModel(model, file)));

    /// <summary>Large sets have a compilation of their own, with a sparse Jacobian and with sums over links.</summary>
    public SizedModel For(Membership members)
    {
        var given = members.Networks;
        int[] sizes = given is null ? members.Sizes : [.. members.Sizes, .. given.LinkSizes];
        Statement[] networks = given is null ? [] : [.. given.Sources];
        return Remember(_sized, (new(sizes), new(networks)), key => Size(key.Sizes.Items, key.Networks));
    }

    private SizedModel Size(int[] sizes, Sequence<Statement> networks)
    {
        var unknowns = SizedModel.UnknownsOf(Compiled, sizes);
        var isLarge = networks.Items is not [] || (Compiled.Progress == Progress.Rates && unknowns >= SparseLayout.LeastUnknowns);
        var sets = new LargeSets(networks, MayBeDense: unknowns <= ModelLimits.StatesWithDenseJacobian);
        return isLarge && Remember(_forLargeSets, sets, TryCompile) is { } large
            ? new(large, sizes)
            : new(Compiled, sizes[..Compiled.Inputs.SetNames.Count]);
    }

    /// <summary>The model runs without that compilation if it passes a limit.</summary>
    private CompiledModel? TryCompile(LargeSets sets)
    {
        try
        {
            return new(Compiled.Model, file: "", sets);
        }
        catch (ModelMistakesException)
        {
            return null;
        }
    }

    private static TValue Remember<TKey, TValue>(ConcurrentDictionary<TKey, TValue> known, TKey key, Func<TKey, TValue> make)
        where TKey : notnull
    {
        if (!known.ContainsKey(key) && known.Count >= MostKept)
        {
            known.Clear();
        }

        return known.GetOrAdd(key, make);
    }
}
