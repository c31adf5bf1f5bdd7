namespace EcoSweep.Reports.Pages;

/// <summary>A table that scrolls inside its own box, so that the page never does sideways.</summary>
internal sealed class HtmlTable<TRow>
{
    private readonly List<(string Header, string Style, Func<TRow, Html> Cell)> _columns = [];

    public HtmlTable<TRow> Text(string header, Func<TRow, string> text) => Add(header, "", text);

    public HtmlTable<TRow> Number(string header, Func<TRow, string> text) => Add(header, "number", text);

    /// <summary>Text that may take several lines.</summary>
    public HtmlTable<TRow> Prose(string header, Func<TRow, string> text) => Add(header, "prose", text);

    public HtmlTable<TRow> Markup(string header, Func<TRow, Html> cell)
    {
        _columns.Add((header, "", cell));
        return this;
    }

    public Html Of(IEnumerable<TRow> rows, Func<TRow, bool>? standsOut = null)
    {
        var head = _columns.Select(column => Html.Of($"<th{Class(column.Style)}>{column.Header}</th>"));
        var body = rows.Select(
            row => Html.Of($"<tr{Class(standsOut?.Invoke(row) == true ? "unsettled" : "")}>{Cells(row)}</tr>"));
        return Html.Of($"""<div class="scroll long"><table><thead><tr>{head}</tr></thead><tbody>{body}</tbody></table></div>""");
    }

    private static Html Class(string name) => name == "" ? Html.Empty : Html.Of($" class=\"{name}\"");

    private IEnumerable<Html> Cells(TRow row) =>
        _columns.Select(column => Html.Of($"<td{Class(column.Style)}>{column.Cell(row)}</td>"));

    private HtmlTable<TRow> Add(string header, string style, Func<TRow, string> text)
    {
        _columns.Add((header, style, row => Html.Of($"{Parts.Shortened(text(row), 400)}")));
        return this;
    }
}
