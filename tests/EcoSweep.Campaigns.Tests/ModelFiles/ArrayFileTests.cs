using EcoSweep.Contracts;
using MiniExcelLibs;

namespace EcoSweep.Campaigns.Tests.ModelFiles;

public sealed class ArrayFileTests : IDisposable
{
    private readonly Web _web = new();

    public void Dispose() => _web.Dispose();

    [Theory]
    [InlineData("plant,bee,fly,ant\nrose,1,0.5,0\niris,0,1,1\n")]
    [InlineData(",bee,fly,ant\r\nrose,1,0.5,0\r\niris,0,1,1\r\n")]
    [InlineData("\"bee\" \"fly\" \"ant\"\n\"rose\" 1 0.5 0\n\"iris\" 0 1 1\n")]
    [InlineData("bee\tfly\tant\nrose\t1\t0.5\t0\niris\t0\t1\t1\n")]
    [InlineData("\ufeff;bee;fly;ant\nrose;1;0,5;0\niris;0;1;1\n")]
    [InlineData("Visits in May,,,,\n,,,,\n,plant,bee,fly,ant,\n,rose,1,0.5,0,\n,iris,0,1,1,\n")]
    [InlineData("# counts\nplant, bee, fly, ant\nrose, 1, 0.5, 0\n\niris, 0, 1, 1\n")]
    [InlineData("plant,animal,links\nrose,bee,1\nrose,fly,0.5\nrose,ant,0\niris,bee,0\niris,fly,1\niris,ant,1\n")]
    [InlineData("animals,plants,Value,note\nbee,rose,1,x\nfly,rose,0.5,\nant,rose,0,\nbee,iris,0,\nfly,iris,1,\nant,iris,1,\n")]
    [InlineData(",from,to,value\n0,rose,bee,1\n1,rose,fly,0.5\n2,rose,ant,0\n3,iris,bee,0\n4,iris,fly,1\n5,iris,ant,1\n")]
    public void A_network_with_names_is_read_as_people_save_it(string text) =>
        Assert.Equal("rose iris by bee fly ant: 1 0.5 0 0 1 1", Seen("links", text, ""));

    [Theory]
    [InlineData("1,0.5,0\n0,1,1\n")]
    [InlineData("1.000000000000000000e+00 5.000000000000000000e-01 0.0e+00\n0 1 1\n")]
    [InlineData("1;0,5;0\n0;1;1")]
    [InlineData("\"\",\"V1\",\"V2\",\"V3\"\n\"1\",1,0.5,0\n\"2\",0,1,1\n")]
    [InlineData("V1,V2,V3\n1,0.5,0\n0,1,1\n")]
    [InlineData(",0,1,2\n0,1,0.5,0\n1,0,1,1\n")]
    [InlineData("0,1,2\n1,0.5,0\n0,1,1\n")]
    [InlineData("plant,1,2,3\n1,1,0.5,0\n2,0,1,1\n")]
    public void One_without_names_follows_the_order_of_the_members(string text)
    {
        _web.Files.Write("plants.csv", "name,g\nrose,1\niris,1\n");

        Assert.Equal("rose iris by 1 2 3: 1 0.5 0 0 1 1", Seen("links", text, "[tables]\nplants = 'plants.csv'"));
    }

    [Theory]
    [InlineData("plants,B,A\nA,2,1\nB,4,3\n", "A B by A B: 1 2 3 4")]
    [InlineData("A,B\n1,2\n3,4\n", "A B by A B: 1 2 3 4")]
    [InlineData("A,1,2\nB,3,4\n", "A B by A B: 1 2 3 4")]
    [InlineData("# x,y\n1,2\n3,4\n", "x y by x y: 1 2 3 4")]
    [InlineData(",Rosa.canina,X7\nRosa canina,1,2\n7,3,NA\n", "Rosa canina 7 by Rosa canina 7: 1 2 3 -1")]
    [InlineData("#5,6\n1,2\n3,4\n", "1 2 by 1 2: 1 2 3 4")]
    [InlineData("#C,5,6\nA,1,2\nB,3,4\n", "A B by A B: 1 2 3 4")]
    [InlineData("#N/A,2\n#N/A,4\n", "1 2 by 1 2: -1 2 -1 4")]
    [InlineData("0,1\n1,0\n", "1 2 by 1 2: 0 1 1 0")]
    [InlineData("1,2\n3,4\n", "1 2 by 1 2: 1 2 3 4")]
    [InlineData(",2\n3,\n", "1 2 by 1 2: -1 2 3 -1")]
    [InlineData("i,j,A\n2,1,3\n1,2,2\n", "1 2 by 1 2: -1 2 3 -1")]
    [InlineData("i,j,A\n2.0,1.0,3\n1.0,2.0,2\n", "1 2 by 1 2: -1 2 3 -1")]
    public void A_square_matrix_is_matched_by_name_and_what_it_leaves_out_takes_the_default(string text, string expected) =>
        Assert.Equal(expected, Seen("A", text, "animals = 1"));

    [Theory]
    [InlineData("g", "1\n2\n", "1 2: 1 2")]
    [InlineData("g", "1,2\n", "1 2: 1 2")]
    [InlineData("g", "g\n1\n2\n", "1 2: 1 2")]
    [InlineData("g", "rose,1\niris,2\n", "rose iris: 1 2")]
    [InlineData("g", "\"\",\"x\"\n\"rose\",1\n\"iris\",2\n", "rose iris: 1 2")]
    [InlineData("G", "plant,g,G\nrose,1,3\niris,2,4\n", "rose iris: 3 4")]
    [InlineData("cube", "i,j,k,value\n1,2,1,7\n", "1 2 by 1 2 by 1: -1 7 -1 -1")]
    public void So_are_arrays_with_one_index_or_three(string parameter, string text, string expected) =>
        Assert.Equal(expected, Seen(parameter, text, "animals = 1"));

    [Theory]
    [InlineData("plant,animal,links\nIris,bee,1\nIRIS,fly,1\n", "'Iris' and 'IRIS' count as different members.")]
    [InlineData("0,1,2\n1,0,1\n", "they are taken for the header of the matrix.")]
    public void What_may_be_meant_otherwise_is_told(string text, string note)
    {
        _web.Files.Write("a.csv", text);

        Assert.EndsWith(note, Assert.Single(_web.Load("[parameters]\nlinks = { file = 'a.csv' }").Notes));
    }

    [Theory]
    [InlineData("A", "1,2\n3,\n", "a.csv:2: A has no number in a cell here, so that entry takes its default. Fill it in.")]
    [InlineData("A", "NA,2\n3,NA\n", "a.csv:1: A has no number in a cell here", "It has none in 2 places.")]
    [InlineData("A", "i,j,A\nrose,iris,1\niris,rose,NaN\n", "a.csv:3: A has no number in a cell here")]
    [InlineData("g", "rose,1\niris,NA\n", "a.csv:2: g has no number in a cell here")]
    [InlineData("A", "# iris rose\n1 2\n3 4\n", "a.csv:1: This comment has a word for each column")]
    [InlineData("A", "# iris rose\n1,2\n3,4\n", "a.csv:1: This comment has a word for each column")]
    [InlineData("A", "# of 2020\n#iris,rose\n1 2\n3 4\n", "a.csv:2: This comment has a word for each column")]
    [InlineData("A", "i,j,A\nrose,rose,1\n", "c.toml:3:5: A: a.csv leaves out 'iris' of plants along index 1")]
    [InlineData("A", ",rose\nrose,1\niris,2\n", "c.toml:3:5: A: a.csv leaves out 'iris' of plants along index 2")]
    [InlineData("g", "plant,g\niris,1\n", "c.toml:3:5: g: a.csv leaves out 'rose' of plants",
        "take their default. Add them, unless that is meant.")]
    public void What_a_file_leaves_to_the_default_or_gives_to_no_effect_is_told_once(
        string parameter, string text, string start, string end = "")
    {
        var note = Assert.Single(NotesOn(parameter, text, "plants\nrose\niris\n"));

        Assert.StartsWith(start, note);
        Assert.EndsWith(end, note);
    }

    [Theory]
    [InlineData("A", "# iris,rose\n1,2\n3,4\n", "plants\nrose\niris\n")]
    [InlineData("A", "# saved in May\n1 2\n3 4\n", "plants\nrose\niris\n")]
    [InlineData("A", "# two words\niris rose\n1 2\n3 4\n", "plants\nrose\niris\n")]
    [InlineData("A", "i,j,A\nrose,iris,1\niris,fern,1\n", "plants\nrose\niris\nfern\n")]
    public void A_whole_matrix_or_a_sparse_list_of_links_gets_no_note(string parameter, string text, string plants) =>
        Assert.Empty(NotesOn(parameter, text, plants));

    [Fact]
    public void A_member_that_its_table_gives_is_not_left_to_the_default() => Assert.DoesNotContain(
        NotesOn("g", "plant,g\niris,1\n", "plants,g\nrose,2\niris,\n"), note => note.Contains("leaves out"));

    [Fact]
    public void A_workbook_is_read_too()
    {
        var rows = new[] { new { plant = "rose", bee = 1.5, fly = 0 }, new { plant = "iris", bee = 0.0, fly = 1 } };
        MiniExcel.SaveAs(_web.Files["a.xlsx"], rows);

        Assert.Equal(
            ["rose iris by bee fly: 1.5 0 0 1"], Web.Seen(_web.Load("[parameters]\nlinks = { file = 'a.xlsx' }"), "links"));
    }

    [Theory]
    [InlineData(
        "links",
        "plant,bee\nrose,1\nirs,1\n",
        "c.toml:3:9: links: a.csv names 'irs', which is no member of plants. Did you mean 'iris'?")]
    [InlineData("A", "1,2,3\n4,5,6\n7,8,9\n", "c.toml:3:5: A: a.csv has 3 along index 1, but plants has 2 members.")]
    [InlineData("links", "plant,bee,fly\nrose,1,x\niris,1,1\n", "a.csv:2: links must be a number, not 'x'.")]
    [InlineData("links", "1,2,3\n4,5,6\n7,8\n", "a.csv:3: This row has 2 fields, and most have 3.")]
    [InlineData("links", "plant,bee,bee\nrose,1,1\niris,1,1\n", "a.csv:1: 'bee' stands twice.")]
    [InlineData("A", "plant,rose,,x\nrose,1,1,1\niris,1,1,1\n", "a.csv:1: A member has no name here.")]
    [InlineData("links", "plant,bee,Total\nrose,1,1\niris,1,1\n", "a.csv:1: 'Total' looks like a total.")]
    [InlineData("links", "p,a,links\nrose,bee,1\nrose,bee,2\n", "a.csv:3: links[rose, bee] is already on line 2.")]
    [InlineData("links", "p,value\nrose,1\n", "a.csv:1: links needs a column for each of its indices (plants, animals)")]
    [InlineData("cube", "1,2\n3,4\n", "a.csv: cube has 3 indices, so it needs a long table")]
    [InlineData("g", "1,2\n3,4\n", "a.csv: g has one index")]
    [InlineData("links", "", "a.csv: The table is empty.")]
    [InlineData("scale", "1\n", "c.toml:3:18: Only a model file's parameters and starts with indices can come from a file")]
    public void A_file_that_is_wrong_is_refused_with_its_place(string parameter, string text, string start)
    {
        _web.Files.Write("a.csv", text);
        _web.Files.Write("plants.csv", "plants\nrose\niris\n");
        var animals = parameter == "links" ? "" : "animals = 1";

        var refusal =
            _web.Refusal($"[parameters]\n{parameter} = {{ file = 'a.csv' }}\n{animals}\n[tables]\nplants = 'plants.csv'");

        Assert.StartsWith(start, refusal);
        Assert.DoesNotContain("mistakes.", refusal);
    }

    [Fact]
    public void Any_grid_of_cells_is_read_or_refused()
    {
        string[] cells = ["", "", "0", "1", "2", "0.5", "NA", "rose", "iris", "X", "#", "#1", "value", "A", "plant", "Total"];
        var random = new Random(1);
        for (var trial = 0; trial < 1000; trial++)
        {
            var width = random.Next(1, 5);
            var separator = random.GetItems([',', ';', ' ', '\t'], 1)[0];
            var rows = Enumerable.Range(0, random.Next(1, 5)).Select(_ => string.Join(separator, random.GetItems(cells, width)));
            var text = string.Join('\n', rows);
            var parameter = random.GetItems(["A", "links", "g"], 1)[0];
            _web.Files.Write("a.csv", text);

            var error = Record.Exception(() => _web.Load($"[parameters]\n{parameter} = {{ file = 'a.csv' }}\nanimals = 2"));

            Assert.True(error is null or BadInputException, $"{parameter} from\n{text}\n{error}");
        }
    }

    private string[] NotesOn(string parameter, string text, string plants)
    {
        _web.Files.Write("a.csv", text);
        _web.Files.Write("plants.csv", plants);
        var campaign =
            _web.Load($"[parameters]\n{parameter} = {{ file = 'a.csv' }}\nanimals = 1\n[tables]\nplants = 'plants.csv'");
        return [.. campaign.Notes.Select(note => note.Replace(_web.Files.Root + "/", ""))];
    }

    private string Seen(string parameter, string text, string more)
    {
        _web.Files.Write("a.csv", text);
        return Assert.Single(Web.Seen(_web.Load($"[parameters]\n{parameter} = {{ file = 'a.csv' }}\n{more}"), parameter));
    }
}
