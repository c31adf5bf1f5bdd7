using System.Text;
using EcoSweep.Contracts;
using EcoSweep.Ecology;
using MiniExcelLibs;

namespace EcoSweep.Campaigns.Tests.ModelFiles;

public sealed class NetworkFileTests : IDisposable
{
    private static readonly string[][] UsualHeaders =
    [
        ["from", "to", "weight"], ["Source", "Target", "Weight"], ["Var1", "Var2", "Freq"], ["resource", "consumer", "flow"],
        ["i", "j", "x"],
    ];

    private static readonly string[][] Headers = [.. UsualHeaders, ["V1", "V2", "V3"], ["Beute", "Räuber", "Anteil"], null];

    private static readonly Func<int, string>[] Namings =
    [
        member => $"{member}", member => $"{500 + (7 * member)}", member => $"sp{member}",
        member => $"Génus {(char)('a' + member)}lba", member => $"{(char)('A' + member)}",
    ];

    private static readonly Encoding[] Encodings = [new UTF8Encoding(false), Encoding.UTF8, Encoding.Unicode, Encoding.Latin1];

    private readonly Web _web = new();

    public static TheoryData<int> Seeds => [.. Enumerable.Range(0, 12)];

    public void Dispose() => _web.Dispose();

    [Theory]
    [MemberData(nameof(Seeds))]
    public void No_way_to_save_a_random_list_of_links_is_misread_in_silence(int seed)
    {
        var random = new Random(seed);
        for (var turn = 0; turn < 50; turn++)
        {
            var (parameter, header, hasValues) = (Pick(random, "A", "links"), Pick(random, Headers), random.Next(3) > 0);
            var links = RandomLinks(random, parameter, hasValues);
            var rows = links.ConvertAll(link => link[..(hasValues ? 3 : 2)]);
            var text = Save(random, header?[..rows[0].Length], rows, isList: true);

            var campaign = TryRead(parameter, "");

            var isRight = campaign is not null && Links(campaign, parameter).SetEquals(Spelled(links));
            var isTold = campaign?.Notes.Any(note => note.Contains("read as a matrix")) != false;
            var isClear = UsualHeaders.Contains(header) && (hasValues || parameter == "A" || !char.IsDigit(links[0][0][0]));
            Assert.True(isRight || (isTold && !isClear), $"{parameter}:\n{text}");

            var keys = new[] { "p", parameter == "A" ? "q" : "a", "value" }.Take(rows[0].Length);
            var columns = keys.Select((key, at) => $"{key} = {(header is null ? at + 1 : $"'{header[at]}'")}");
            var told = TryRead(parameter, $", columns = {{ {string.Join(", ", columns)} }}");
            Assert.True(told is not null && Links(told, parameter).SetEquals(Spelled(links)), $"Told, {parameter}:\n{text}");
        }
    }

    [Theory]
    [MemberData(nameof(Seeds))]
    public void A_random_network_is_the_same_as_a_matrix_with_names(int seed)
    {
        var random = new Random(seed);
        for (var turn = 0; turn < 25; turn++)
        {
            var parameter = Pick(random, "A", "links");
            var links = RandomLinks(random, parameter, hasValues: random.Next(2) > 0);
            string[] down = [.. links.SelectMany(link => link[..(parameter == "A" ? 2 : 1)]).Distinct()];
            string[] across = parameter == "A" ? [.. down.Reverse()] : [.. links.Select(link => link[1]).Distinct()];
            var hasIds = random.Next(3) == 0 && !down[0].All(char.IsAsciiDigit);
            var rows = down.Select((row, at) => (string[])[.. hasIds ? [$"{900 + at}"] : (string[])[], row, .. across.Select(
                column => links.Find(link => link[0] == row && link[1] == column)?[2] ?? "0")]);
            string[] corner = hasIds ? ["id", "name"] : [Pick(random, "", "plants")];
            var text = Save(random, [.. corner, .. across], [.. rows], isList: false);

            var campaign = TryRead(parameter, "") ?? TryRead(parameter, ", shape = 'matrix'");

            Assert.True(campaign is not null && Links(campaign, parameter).SetEquals(Spelled(links)), $"{parameter}:\n{text}");
        }
    }

    [Theory]
    [InlineData("\"resource\",\"consumer\",\"link.evidence\"\n\"alga\",\"snail\",\"gut\"\n\"snail\",\"trout\",\"book\"\n", "1 1")]
    [InlineData("from,to,type,weight\nalga,snail,grazing,2\nsnail,trout,predation,3\n", "2 3")]
    [InlineData("Prey\tPredator\nalga\tsnail\nsnail\ttrout\n", "1 1")]
    [InlineData("alga snail 2\nsnail trout 3\n", "2 3")]
    [InlineData("id;from;to;value\n7;alga;snail;0,5\n8;snail;trout;1,5\n", "0.5 1.5")]
    [InlineData("\"\",\"Var1\",\"Var2\",\"Freq\"\n\"1\",\"alga\",\"snail\",2\n\"2\",\"snail\",\"trout\",3\n", "2 3")]
    public void Published_forms_are_read_and_a_guessed_direction_is_told(string text, string values)
    {
        _web.Files.Write("a.csv", text);

        var campaign = TryRead("A", "");

        Assert.Equal([$"alga>snail={values.Split(' ')[0]}", $"snail>trout={values.Split(' ')[1]}"], Links(campaign, "A").Order());
        Assert.Equal(!text.Contains("Var1"), campaign.Notes.Any(note => note.Contains("For the other direction")));
    }

    [Fact]
    public void Columns_give_the_direction_and_join_names_and_the_plan_says_what_was_read()
    {
        _web.Files.Write("a.csv", "pg,ps,ag,as,visits,year\nRosa,alba,Apis,sp.,2,2020\nIris,alba,Bombus,sp.,3,2021\n");

        var campaign = TryRead("links", ", columns = { p = ['pg', 'ps'], a = ['ag', 'as'], value = 'visits' }");

        Assert.Equal(["Iris alba>Bombus sp.=3", "Rosa alba>Apis sp.=2"], Links(campaign, "links").Order());
        Assert.Equal(
            "links[p, a]: a.csv is a list of 2 rows, with p from pg and ps, a from ag and as and the value from visits. "
                + "It has 2 of plants (Rosa alba, Iris alba) and 2 of animals (Apis sp., Bombus sp.), and 2 links other than 0.",
            Assert.Single(campaign.Readings));
    }

    [Fact]
    public void A_workbook_may_hold_a_list()
    {
        MiniExcel.SaveAs(_web.Files["a.xlsx"], new[] { new { prey = "alga", predator = "snail", flow = 2.5 } });

        var campaign = _web.Load("[parameters]\nanimals = 1\nA = { file = 'a.xlsx', columns = { p = 'predator', q = 'prey' } }");

        Assert.Equal(["snail>alga=1"], Links(campaign, "A"));
        Assert.Contains(campaign.Notes, note => note.Contains("no index or value of A: flow."));
    }

    [Theory]
    [InlineData(
        "links", "1,1,5\n1,2,3\n2,2,7\n3,1,1\n3,2,2\n", "", "columns = { p = 1, a = 2, value = 3 }", "shape = \"matrix\"")]
    [InlineData("A", "alga,snail\nmoss,trout\n", "", "could be the header or the first link", "columns = { p = 1, q = 2 }")]
    [InlineData("A", "from,to,mass,depth\nx,y,1,2\ny,z,3,4\n", "", "from mass or depth", "value = \"mass\"")]
    [InlineData("A", "i,j\nh,i\ni,j\n", ", columns = { p = 'i', q = 'j' }", "a.csv:3: This line could be a link or the header")]
    [InlineData("A", "prey,predator,flow\n", "", "a header, and no rows")]
    [InlineData("A", "prey,predator,flow\n,x,1\n,x,2\n", "", "a.csv:2: This row lacks the name of a member.")]
    [InlineData("A", "from,to\nx,y\nx,y\n", "", "a.csv:3: A[x, y] is already on line 2")]
    [InlineData("A", ",Daphnia,Esox,Perca\nDafnia,0,1,1\nEsox,0,0,0\nPerca,0,1,0\n", "", "'Dafnia' has no column")]
    [InlineData("A", "from,to\nx,y\n", ", columns = { i = 'from' }", "i is no key of columns", "p, q, value")]
    [InlineData("A", "from,to\nx,y\n", ", columns = { p = 'frm', q = 'to' }", "frm")]
    [InlineData("A", "from,to\nx,y\n", ", columns = { p = 'to', q = 'to' }", "'to' is named twice")]
    [InlineData("A", "%%MatrixMarket matrix coordinate real general\n2 2 1\n1 2 5\n", "", "This is a Matrix Market file.")]
    [InlineData("A", "*Vertices 2\n1 a\n2 b\n*Arcs\n1 2\n", "", "This is a Pajek file.")]
    public void What_has_two_readings_or_none_is_refused_with_the_ways_out(
        string parameter, string text, string keys, params string[] parts)
    {
        _web.Files.Write("a.csv", text);

        var refusal = _web.Refusal(Toml(parameter, keys));

        Assert.All(parts, part => Assert.Contains(part, refusal));
    }

    private static T Pick<T>(Random random, params T[] choices) => choices[random.Next(choices.Length)];

    private static string Toml(string parameter, string keys) =>
        $"[parameters]\n{parameter} = {{ file = 'a.csv'{keys} }}\n{(parameter == "A" ? "animals = 1" : "")}";

    private static IEnumerable<string> Spelled(List<string[]> links) => links.Select(link => $"{link[0]}>{link[1]}={link[2]}");

    private static HashSet<string> Links(Campaign campaign, string parameter)
    {
        using var results = campaign.Results(campaign.Compute(Model.All));
        var seen = results.Runs().Single().Course.States.Single(state => state.Variable == $"seen_{parameter}");
        var ends = seen.Members[0].SelectMany(_ => seen.Members[1], (row, column) => $"{row}>{column}");
        return [.. ends.Zip(seen.Values).Where(link => link.Second > 0).Select(link => $"{link.First}={link.Second}")];
    }

    private static List<string[]> RandomLinks(Random random, string parameter, bool hasValues)
    {
        var (size, name, unit) = (random.Next(5, 14), Pick(random, Namings), Pick(random, 1, 0.25));
        var offset = parameter == "A" || random.Next(2) == 0 ? 0 : 12;
        string[][] links =
        [
            .. from row in Enumerable.Range(1, size)
               from column in Enumerable.Range(1, size - (parameter == "A" ? 0 : 1))
               where random.Next(3) == 0 || row + 1 == column || row == column + 1
               select new[] { name(row), name(column + offset), $"{(hasValues ? unit * random.Next(1, 30) : 1)}" },
        ];
        random.Shuffle(random.Next(2) == 0 ? links : []);
        return [.. links];
    }

    private Campaign TryRead(string parameter, string keys)
    {
        try
        {
            return _web.Load(Toml(parameter, keys));
        }
        catch (BadInputException)
        {
            return null;
        }
    }

    /// <summary>As R, pandas, a spreadsheet or a person would.</summary>
    private string Save(Random random, string[] header, List<string[]> rows, bool isList)
    {
        var separator = Pick(random, ",", ",", ";", "\t", " ");
        var quotes = separator == " " || random.Next(2) == 0;
        var numbering = isList && header is not null ? random.Next(5) : 0;
        var body = rows.Select((row, at) => numbering < 2 ? row : [$"{at + (numbering == 2 ? 0 : 1)}", .. row]);
        string[][] top = header is null ? [] : [numbering is < 2 or 4 ? header : ["", .. header]];
        string[] title = isList || separator != " " ? ["Table S2. Links of the pond web as found", ""] : [];
        var above = Pick(random, [], [], ["# From the field station"], title);
        var lines = above.Concat(top.Concat(body).Select(row => string.Join(separator, row.Select(Spell))));
        var text = string.Join(Pick(random, "\n", "\r\n"), lines);
        File.WriteAllText(_web.Files["a.csv"], text, Pick(random, Encodings));
        return text;

        string Spell(string cell) => !double.TryParse(cell, out _) ? (quotes ? $"\"{cell}\"" : cell)
            : separator == ";" ? cell.Replace('.', ',')
            : cell;
    }
}
