namespace EcoSweep.Ecology.Language.Syntax;

/// <summary>A model's text, parsed as far as it can be.</summary>
/// <param name="Summary">The comment on its first line.</param>
/// <param name="Statements">In the order of the file.</param>
internal sealed record ModelSource(string Summary, IReadOnlyList<Statement> Statements)
{
    /// <summary>A text of the same model, which comments and layout do not change.</summary>
    public string Compact => string.Concat(Statements.Select(statement => statement.Text.Compact + "\n"));

    /// <summary>The place in this text that answers to one in another layout of the same model.</summary>
    public TextPlace PlaceOf(TextPlace place, ModelSource other) => other.Statements.Zip(Statements)
        .Where(pair => pair.First.Text.Lines.Any(line => line.Number == place.Line))
        .SelectMany(pair => pair.First.Text.Places().Zip(pair.Second.Text.Places()))
        .First(pair => pair.First == place).Second;

    /// <returns>Null if the text is past a limit.</returns>
    public static ModelSource? Parse(string text, List<ModelMistake> mistakes)
    {
        if (text.Length > ModelLimits.Characters)
        {
            mistakes.Add(new(new(1, 1), $"A model may have at most {ModelLimits.Characters} characters. Give data as files."));
            return null;
        }

        text = CodeLine.WithPlainEnds(text.TrimStart('\ufeff'));
        var texts = StatementText.Split(text);
        if (texts.Count > ModelLimits.Statements)
        {
            mistakes.Add(new(
                texts[ModelLimits.Statements].PlaceOf(1),
                $"A model may have at most {ModelLimits.Statements} statements. Use sets and indices."));
            return null;
        }

        var firstLine = text.Split('\n', 2)[0].Trim();
        return new(
            firstLine.StartsWith('#') ? CodeLine.Tidy(firstLine.TrimStart('#')) : "",
            [.. texts.Select(each => new StatementParser(each, mistakes).Parse()).OfType<Statement>()]);
    }
}
