using System.Globalization;
using System.Net;
using System.Runtime.CompilerServices;
using System.Text;

namespace EcoSweep.Reports.Pages;

/// <summary>Markup. Whatever is put in a hole of <see cref="Of"/> is escaped unless it is markup already.</summary>
internal readonly record struct Html(string Markup)
{
    public static Html Empty => new("");

    public static Html Of(ref Template template) => new(template.ToString());

    public override string ToString() => Markup;

    [InterpolatedStringHandler]
    internal readonly struct Template(int literalLength, int formattedCount)
    {
        private readonly StringBuilder _markup = new(literalLength + (16 * formattedCount));

        public void AppendLiteral(string literal) => _markup.Append(literal);

        public void AppendFormatted(Html html) => _markup.Append(html.Markup);

        public void AppendFormatted(IEnumerable<Html> parts) => _markup.AppendJoin('\n', parts);

        public void AppendFormatted(string text) => _markup.Append(WebUtility.HtmlEncode(text));

        public void AppendFormatted(double number, string format = "#,0") =>
            _markup.Append(number.ToString(format, CultureInfo.InvariantCulture));

        public override string ToString() => _markup.ToString();
    }
}
