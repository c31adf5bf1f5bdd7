using System.Globalization;
using System.Xml.Linq;
using EcoSweep.Reports.Charts;
using EcoSweep.Reports.Drawing;
using SkiaSharp;

namespace EcoSweep.Reports.Tests.Drawing;

public class CanvasTests
{
    [Theory]
    [InlineData("<b>x</b>")]
    [InlineData("=1+1")]
    [InlineData("a,\"b\" & 'c'")]
    [InlineData("Mésange")]
    [InlineData("山雀 🐦")]
    [InlineData("]]><script>1</script>")]
    public void A_label_stays_text_in_SVG(string label) => Assert.Contains(label, Texts(Titled(label).ToSvg()));

    [Fact]
    public void Characters_that_XML_cannot_hold_do_not_break_the_file() =>
        Assert.Contains("a b c\uFFFD", Texts(Titled("a\0b\u001bc\uD800").ToSvg()));

    [Fact]
    public void The_built_in_font_has_Greek_letters_and_the_usual_signs()
    {
        using var font = Lettering.Font(12);

        Assert.Equal("Liberation Sans", font.Typeface.FamilyName);
        Assert.All(Lettering.Runs("αβγδεθκσωΩΞΔΣ éßøł ±×−≤√… 10⁻⁰ εᵢⱼₖ z₀ h²"),
            run => Assert.True(font.ContainsGlyphs(run.Text), run.Text));
    }

    [Fact]
    public void Different_Greek_letters_give_different_pixels()
    {
        Assert.NotEqual(Titled("ω").ToPng(), Titled("σ").ToPng());
        Assert.Equal(Titled("ω").ToPng(), Titled("ω").ToPng());
    }

    [Theory]
    [InlineData(2)]
    [InlineData(200)]
    public void A_map_has_its_first_row_at_the_bottom_and_its_first_column_on_the_left(int size)
    {
        var colours = new Colour?[size, size];
        for (var tile = 0; tile < size * size / 4; tile++)
        {
            colours[tile / (size / 2), (size / 2) + (tile % (size / 2))] = Colour.FromHex(0xFF0000);
        }

        var edges = TilesMark.Edges([.. Enumerable.Range(0, size).Select(index => (double)index)]);
        var chart = new Chart("map", "", new("x"), new("y"), [new Panel([new TilesMark(edges, edges, colours)])]);
        var area = ChartLayout.Of(chart).View(0).Area;
        using var image = SKBitmap.Decode(chart.ToPng());
        SKColor At(double across, double down) => image.GetPixel(
            (int)((area.Left + (across * area.Width)) * SkiaFiles.Density),
            (int)((area.Top + (down * area.Height)) * SkiaFiles.Density));

        Assert.Equal([SKColors.White, SKColors.White, SKColors.White, SKColors.Red],
            [At(0.25, 0.25), At(0.75, 0.25), At(0.25, 0.75), At(0.75, 0.75)]);
    }

    [Fact]
    public void The_locale_does_not_change_a_figure()
    {
        const string Campaign = "replicates = 3\n[factors]\narea = [0.5, 1500.5]\ndepth = [-0.1, 0.2]";
        var expected = Pond.Chart(Campaign).ToSvg();
        var german = (CultureInfo)CultureInfo.InvariantCulture.Clone();
        (german.NumberFormat.NumberDecimalSeparator, german.NumberFormat.NumberGroupSeparator) = (",", ".");
        CultureInfo.CurrentCulture = german;

        Assert.Equal(expected, Pond.Chart(Campaign).ToSvg());
    }

    [Fact]
    public void Long_text_breaks_at_spaces_and_ends_in_an_ellipsis()
    {
        var width = Lettering.Width("three four", 12);

        Assert.Equal(["one two", "three four"], Lettering.Wrap("one two three four", 12, width, 2));
        Assert.EndsWith("…", Assert.Single(Lettering.Wrap("one two three four", 12, width, 1)));
        Assert.All(Lettering.Wrap(new string('m', 500), 12, width, 3),
            line => Assert.InRange(Lettering.Width(line, 12), 1, width));
    }

    private static Chart Titled(string title) => new("name", title, new("x"), new("y"), [new Panel([])]);

    private static IEnumerable<string> Texts(string svg) =>
        XDocument.Parse(svg).Descendants().Where(element => element.Name.LocalName == "text").Select(element => element.Value);
}
