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
        private readonly StringBuilder markup = new(literalLength + (16 * formattedCount));

        public void AppendLiteral(string literal) => markup.Append(literal);

        public void AppendFormatted(Html html) => markup.Append(html.Markup);

        public void AppendFormatted(IEnumerable<Html> parts) => markup.AppendJoin('\n', parts);

        public void AppendFormatted(string text) => markup.Append(WebUtility.HtmlEncode(text));

        public void AppendFormatted(double number, string format = "#,0") =>
            markup.Append(number.ToString(format, CultureInfo.InvariantCulture));

        public override string ToString() => markup.ToString();
    }
}
