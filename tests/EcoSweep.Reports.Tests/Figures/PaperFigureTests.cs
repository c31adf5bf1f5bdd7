using System.Globalization;
using System.Text;
using System.Text.RegularExpressions;
using EcoSweep.Reports.Charts;
using EcoSweep.Reports.Drawing;
using EcoSweep.Reports.Reporting;
using SkiaSharp;

namespace EcoSweep.Reports.Tests.Figures;

public sealed class PaperFigureTests : IDisposable
{
    private const string Invasion = """
        set species: i
        parameter resident = 0
        parameter mutant = 0
        parameter luck ~ uniform(-1, 1)
        measure fitness = resident^2 - mutant^2
        measure invades = fitness > 0
        measure lucky = fitness > luck
        measure own[i] = i * resident
        """;

    private const string Plane = """
        [factors]
        resident = { from = -1, to = 1, count = 9 }
        mutant = [-0.3, 0.1, 0.6]
        """;

    private readonly RealCampaign _here = new();

    public void Dispose() => _here.Dispose();

    [Fact]
    public void Limits_are_the_ends_of_the_axes_and_the_caption_counts_what_lies_beyond()
    {
        var chart = Chart("x = 'mutant'\ny = 'fitness'\nlimits = { x = [-2, 2], y = [0.7, inf] }");

        var view = ChartLayout.Of(chart).View(0);

        Assert.Equal((-2, 2, 0.7), (view.X.Low, view.X.High, view.Y.Low));
        Assert.Contains("27 results (23 beyond the limits)", chart.Caption);
    }

    [Fact]
    public void A_map_takes_limits_for_its_axes_and_its_colours()
    {
        var chart = Chart("x = 'resident'\ny = 'mutant'\ncolour = 'fitness'\nlimits = { y = [-1, 1], colour = [-0.1, 0.5] }");

        Assert.Equal((-1, 1), (ChartLayout.Of(chart).View(0).Y.Low, ChartLayout.Of(chart).View(0).Y.High));
        Assert.Equal((-0.1, 0.5), (chart.ColourBar!.Scale.Low, chart.ColourBar.Scale.High));
    }

    [Theory]
    [InlineData("y = 'fitness'\nlimits.y = [1, 0]", "the smaller first")]
    [InlineData("y = 'fitness'\nlimits.x = [0, 1]", "names no x")]
    [InlineData("y = 'status'\nlimits.y = [0, 1]", "has categories")]
    [InlineData("y = 'fitness'\nscale = 'log'\nlimits.y = [0, 1]", "must be above 0")]
    [InlineData("y = 'fitness'\nx = 'mutant'\nkind = 'box'\nlimits.x = [0, 1]", "takes no limits")]
    [InlineData("y = 'fitness'\ncolour = 'mutant'\nlimits.colour = [0, 1]", "its own colour")]
    [InlineData("y = 'fitness'\nsize_mm = [8.5, 6]", "each from 30 to 500 millimetres")]
    [InlineData("y = 'fitness'\nsize_mm = 85", "[width, height]")]
    public void What_cannot_be_drawn_as_asked_is_a_mistake(string figure, string advice)
    {
        Write(figure);

        Assert.Contains(advice, _here.Mistake());
    }

    [Theory]
    [InlineData(85, 60, false)]
    [InlineData(180, 45, false)]
    [InlineData(30, 30, true)]
    public void Every_format_has_the_size_that_is_asked_for(int width, int height, bool isReduced)
    {
        var chart = Chart($"x = 'resident'\ny = 'fitness'\ncolour = 'mutant'\nsize_mm = [{width}, {height}]");

        var layout = ChartLayout.Of(chart);
        using var image = SKBitmap.Decode(chart.ToPng());
        var page = Regex.Match(Encoding.Latin1.GetString(chart.ToPdf()), @"/MediaBox \[0 0 ([\d.]+) ([\d.]+)\]").Groups;

        Assert.Contains($"width=\"{width}mm\" height=\"{height}mm\"", chart.ToSvg());
        Assert.Equal((Math.Round(width / 25.4 * 300), Math.Round(height / 25.4 * 300)), (image.Width, image.Height));
        Assert.Equal(width, double.Parse(page[1].Value, CultureInfo.InvariantCulture) / 72 * 25.4, 0.05);
        Assert.Equal(height, double.Parse(page[2].Value, CultureInfo.InvariantCulture) / 72 * 25.4, 0.05);
        Assert.InRange(layout.Sheet.Width - layout.KeyLeft - layout.Key.Width, ChartLayout.Margin, 2 * ChartLayout.Margin);
        Assert.Equal(isReduced, layout.IsReduced);
    }

    [Fact]
    public void A_report_writes_PDF_only_when_asked_so_a_users_own_stays()
    {
        Write("name = 'mine'\ny = 'fitness'");
        using var results = _here.Results();
        Directory.CreateDirectory(_here.Files["plain/figures"]);
        var own = _here.Files.Write("plain/figures/mine.pdf", "my own");

        Report.Write(results, results.Campaign.WriterTo(_here.Files["plain"]));
        Report.Write(results, results.Campaign.WriterTo(_here.Files["paper"]), writesPdf: true);

        Assert.Equal("my own", File.ReadAllText(own));
        Assert.StartsWith("%PDF", File.ReadAllText(_here.Files["paper/figures/mine.pdf"]));
        Assert.Contains("href=\"figures/mine.pdf\"", File.ReadAllText(_here.Files["paper/report.html"]));
    }

    [Fact]
    public void A_yes_or_no_map_has_two_colours_unless_its_tiles_are_shares()
    {
        var certain = Chart("x = 'resident'\ny = 'mutant'\ncolour = 'invades'", "replicates = 8");
        var shares = Chart("x = 'resident'\ny = 'mutant'\ncolour = 'lucky'", "replicates = 8");

        var tiles = certain.Panels[0].Marks.OfType<TilesMark>().Single().Colours;
        Assert.Equal(
            [("no", tiles[0, 4]), ("yes", tiles[0, 0])],
            certain.Legend.Entries.Select(each => (each.Label, (Colour?)each.Colour)));
        Assert.Null(certain.ColourBar);
        Assert.NotNull(shares.ColourBar);
    }

    [Fact]
    public void Twenty_members_get_colours_that_are_far_apart_and_amounts_keep_their_order()
    {
        var members = Chart("x = 'resident'\ny = 'own'\ncolour = 'species'").Legend.Entries.Select(each => each.Colour).ToList();
        var amounts = Chart("x = 'mutant'\ny = 'fitness'\ncolour = 'resident'").Legend.Entries.Select(each => each.Colour.Green);

        var distances = members.SelectMany((one, at) => members.Take(at).Select(
            other => Math.Abs(one.Red - other.Red) + Math.Abs(one.Green - other.Green) + Math.Abs(one.Blue - other.Blue)));
        Assert.Equal(20, members.Count);
        Assert.InRange(distances.Min(), 60, 765);
        Assert.Equal(amounts.Order(), amounts);
    }

    private Chart Chart(string figure, string top = "")
    {
        Write(figure, top);
        return _here.Chart();
    }

    private void Write(string figure, string top = "")
    {
        _here.Files.Write("m.model", Invasion);
        _here.Files.Write("c.toml", $"model = 'm.model'\n{top}\n[parameters]\nspecies = 20\n{Plane}\n[[figure]]\n{figure}");
    }
}
