using System.IO.Compression;
using System.Text;
using EcoSweep.Campaigns.Diagnostics;
using EcoSweep.Campaigns.Reading;

namespace EcoSweep.Campaigns.Tests.Sheets;

public sealed class SavedFormsTests : IDisposable
{
    private const string Clean = "run,model,width,max_steps,site\na,plain,0.25,,Mésange\nb,steep,1.125,20,\n";

    private const string CleanCells = """
        <row r="3"><c r="B3" t="str"><v>run</v></c><c r="C3" t="str"><v>model</v></c><c r="D3" t="str"><v>width</v></c>
          <c r="E3" t="str"><v>max_steps</v></c><c r="F3" t="inlineStr"><is><t>site</t></is></c></row>
        <row r="4"><c r="B4" t="str"><v>a</v></c><c r="C4" t="str"><v>plain</v></c><c r="D4"><f>1/4</f><v>0.25</v></c>
          <c r="E4" t="e"><v>#N/A</v></c><c r="F4" t="str"><v>Mésange</v></c></row>
        <row r="6"><c r="B6" t="str"><v>b</v></c><c r="C6" t="str"><v>steep</v></c><c r="D6"><v>1.125</v></c><c r="E6"><v>20</v></c></row>
        """;

    private readonly ScratchFolder _folder = new();

    [Theory]
    [InlineData("\ufeffrun,model,width,max_steps,site\r\na,plain,0.25,,Mésange\r\nb,steep,1.125,20,")]
    [InlineData("run;model;width;max_steps;site\na;plain;0,25;;Mésange\nb;steep;1,125;20;")]
    [InlineData("sep=;\nrun;model;width;max_steps;site\na;plain;0.25;;Mésange\nb;steep;1.125;20;")]
    [InlineData("run\tmodel\twidth\tmax_steps\tsite\na\tplain\t0,25\t\tMésange\nb\tsteep\t1,125\t20\t")]
    [InlineData("run,model,width,max_steps,site\na,plain,\"0,25\",,Mésange\nb,steep,\"1,125\",20,")]
    [InlineData("Width of each run, "
        + "by model\n\n,,,,\nrun,model,width,max_steps,site,,\na,plain,0.25,,Mésange,,\n,,,,\n\nb,steep,1.125,20,,,\n,,,,")]
    [InlineData(" Run , MODEL,Width,Max Steps,site\n a , Plain, 2.5E-01 ,N/A, \"Mésange\"\n# by hand\nb,steep,+1.125,20.0,")]
    [InlineData(
        "\"\",\"run\",\"model\",\"width\",\"max_steps\",\"site\"\n\"1\",\"a\",\"plain\",0.25,NA,\"Mésange\"\n\"5\",\"b\",\"steep\",1.125,20,NA")]
    [InlineData("\"run\" \"model\" \"width\" \"max_steps\" \"site\"\n\"1\" \"a\" \"plain\" 0.25 NA \"Mésange\"\n\"2\" \"b\" "
        + "\"steep\" 1.125 20 NA")]
    [InlineData(",model,width,max_steps,site\na,plain,0.25,,Mésange\nb,steep,1.125,20,")]
    [InlineData("Unnamed: 0,run,model,width,max_steps,site\n0,a,plain,0.25,,Mésange\n1,b,steep,1.125,20,")]
    public void A_table_as_people_save_it_is_the_clean_table(string saved) => AssertClean(_folder.Load(saved));

    [Theory]
    [InlineData("mean\n0,5\n\u22121,25")]
    [InlineData("\"\";\"Mean\"\n\"1\";0,5\n\"2\";-1,25")]
    public void Decimal_commas_are_read_in_a_table_of_one_column(string saved) =>
        Assert.Equal([0.5, -1.25], _folder.Load(species: saved).Scenario(0).Species.Columns["mean"]);

    [Fact]
    public void Whole_numbers_with_a_point_name_the_same_runs() =>
        Assert.Equal(["1", "2"], _folder.Load("run\n1.0\n2.0", "run,mean\n1,0\n2,0").Runs().Select(run => run.Name));

    [Theory]
    [InlineData("run,width\na,1\nb,NaN", "runs.csv:3: NaN in the column width is taken for an empty cell.")]
    [InlineData("run,site\na,north\nb,North", "runs.csv: 'north' and 'North' count as different labels of site.")]
    public void A_doubtful_reading_is_said(string runs, string note) => Assert.Contains(_folder[note], _folder.Load(runs).Notes);

    [Fact]
    public void Row_names_name_the_species() =>
        Assert.Equal(["tit", "wren"], _folder.Load(species: "\"\",\"mean\"\n\"tit\",1\n\"wren\",2").Scenario(0).Species.Names);

    [Fact]
    public void A_workbook_is_the_clean_table() => AssertClean(LoadWorkbook(
        ("Notes", """<row r="1"><c r="A1" t="str"><v>Measured in May</v></c></row>"""),
        ("Sheet2", """<row r="1"><c r="A1" t="str"><v>My runs</v></c></row>""" + CleanCells)));

    [Fact]
    public void Of_several_sheets_the_one_named_after_the_table_is_read()
    {
        var other = CleanCells.Replace("0.25", "0.75", StringComparison.Ordinal);

        AssertClean(LoadWorkbook(("old", other), ("Runs", CleanCells)));
        Assert.Contains("Name the right one 'runs'", Refusal(("old", other), ("new", CleanCells)), StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("#N/A", "#DIV/0!", "runs.xlsx:4: max_steps must be a number, not '#DIV/0!'")]
    [InlineData("<v>0.25</v>", "", "cell D4 has no value")]
    [InlineData("<v>0.25</v>", "<v></v>", "cell D4 has no value")]
    [InlineData("</row>", "", "Cannot read this as an Excel workbook")]
    public void A_broken_cell_is_not_taken_for_an_empty_one(string before, string after, string advice) =>
        Assert.Contains(
            advice, Refusal(("runs", CleanCells.Replace(before, after, StringComparison.Ordinal))), StringComparison.Ordinal);

    public void Dispose() => _folder.Dispose();

    private void AssertClean(Campaign campaign)
    {
        var clean = _folder.Load(Clean);
        Assert.Equal(clean.Runs(), campaign.Runs());
        Assert.Equal(clean.Cells(), campaign.Cells());
    }

    private string Refusal(params (string, string)[] sheets) =>
        Assert.Throws<MistakesException>(() => LoadWorkbook(sheets)).Message;

    private Campaign LoadWorkbook(params (string Name, string Rows)[] sheets)
    {
        const string Main = "http://schemas.openxmlformats.org/spreadsheetml/2006/main";
        const string Relations = "http://schemas.openxmlformats.org/officeDocument/2006/relationships";
        using (var zip = new ZipArchive(File.Create(_folder["runs.xlsx"]), ZipArchiveMode.Create))
        {
            var numbers = Enumerable.Range(1, sheets.Length).ToList();
            Add("xl/workbook.xml", $"<workbook xmlns='{Main}' xmlns:r='{Relations}'><sheets>"
                + string.Concat(numbers.Select(n => $"<sheet name='{sheets[n - 1].Name}' sheetId='{n}' r:id='id{n}'/>"))
                + "</sheets></workbook>");
            Add("xl/_rels/workbook.xml.rels",
                "<Relationships xmlns='http://schemas.openxmlformats.org/package/2006/relationships'>"
                + string.Concat(
                    numbers.Select(n => $"<Relationship Id='id{n}' Type='{Relations}/worksheet' "
                        + $"Target='worksheets/sheet{n}.xml'/>")) + "</Relationships>");
            numbers.ForEach(n => Add($"xl/worksheets/sheet{n}.xml",
                $"<worksheet xmlns='{Main}'><sheetData>{sheets[n - 1].Rows}</sheetData></worksheet>"));

            void Add(string name, string xml)
            {
                using var entry = zip.CreateEntry(name).Open();
                entry.Write(Encoding.UTF8.GetBytes(xml));
            }
        }

        return CampaignFile.Load(_folder.Write("book.toml", "[tables]\nruns = 'runs.xlsx'"), ToyModel.Catalogue);
    }
}
