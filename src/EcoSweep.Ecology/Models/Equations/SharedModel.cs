using System.Collections.Concurrent;
using EcoSweep.Ecology.Language.Algebra;
using EcoSweep.Ecology.Language.Checking;
using EcoSweep.Ecology.Language.Code;
using EcoSweep.Ecology.Models.Equations.Inputs;

namespace EcoSweep.Ecology.Models.Equations;

/// <summary>The compiled form that all models with the same equations share, whatever their names, comments and layout.</summary>
internal sealed class SharedModel
{
    /// <summary>A program that makes models or sizes without end must not keep them all.</summary>
    private const int MostKept = 1000;

    private static readonly ConcurrentDictionary<string, SharedModel> Known = [];

    private static readonly ConcurrentDictionary<string, CheckedModel> CheckedTexts = [];

    private readonly ConcurrentDictionary<Sequence<int>, SizedModel> _sized = [];

    private SharedModel(CompiledModel compiled) => Compiled = compiled;

    public CompiledModel Compiled { get; }

    /// <exception cref="Language.Syntax.ModelMistakesException">The text has mistakes.</exception>
    public static CheckedModel Check(string text, string file) =>
        Remember(CheckedTexts, text, _ => ModelChecker.Check(text, file));

    /// <exception cref="Language.Syntax.ModelMistakesException">Compiling passes a limit.</exception>
    public static SharedModel Of(CheckedModel model, string file) =>
        Remember(Known, model.Source.Compact, _ => new(new CompiledModel(model, file)));

    public SizedModel WithSizes(int[] sizes) => Remember(_sized, new(sizes), key => new(Compiled, key.Items));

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
