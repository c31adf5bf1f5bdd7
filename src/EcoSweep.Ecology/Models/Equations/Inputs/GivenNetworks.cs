using EcoSweep.Ecology.Language.Algebra;
using EcoSweep.Ecology.Language.Code;
using EcoSweep.Ecology.Language.Syntax;

namespace EcoSweep.Ecology.Models.Equations.Inputs;

/// <summary>
/// The arrays of a scenario that link each member of a large set to a few others. A run holds them as lists of links, so neither
/// its memory nor its time grows with the square of the set.
/// </summary>
internal sealed class GivenNetworks
{
    public const int LeastMembers = 100;

    /// <summary>
    /// As a share of the set, the most neighbours of any member. With more, vectors over all members are quicker.
    /// </summary>
    private const double MostNeighbours = 0.1;

    private readonly Dictionary<Statement, List<(int From, int To, double Amount)>> _links = [];

    /// <summary>
    /// By set, the neighbours of each member in any of its networks, in either direction and in ascending order.
    /// </summary>
    private readonly OrderedDictionary<int, int[][]> _neighbours = [];

    public GivenNetworks(CompiledModel model, Scenario scenario, Membership members)
    {
        foreach (var input in model.UsedInputs)
        {
            if (model.Inputs.StartOf(input).Sets is [var set, var other]
                && set == other && members.Sizes[set] >= LeastMembers && input is { IsState: false, Draw: null }
                && scenario.Values.GetValueOrDefault(input.Name) is Value.Array array
                && (model.NumberOf(input) == 0 || new InputCheck(model, scenario, members).IsGiven(input))
                && LinksIn(array, set, members) is { } links)
            {
                TryAdd(input, set, members.Sizes[set], links);
            }
        }
    }

    public List<Statement> Sources { get; } = [];

    /// <summary>For each set that has a network, the most neighbours of any member.</summary>
    public IEnumerable<int> LinkSizes => _neighbours.Values.Select(all => Math.Max(all.Max(own => own.Length), 1));

    /// <summary>Fills in a table, whose tensors have memory that is 0.</summary>
    public void Write(LinkTable table, Machine machine)
    {
        var neighbours = _neighbours[table.Set];
        var stride = Padded(neighbours.Length);
        for (var row = 0; row < machine.Sizes[table.LinkSet]; row++)
        {
            for (var member = 0; member < neighbours.Length; member++)
            {
                var isLink = row < neighbours[member].Length;
                machine[table.Neighbours][(row * stride) + member] = 1 + (isLink ? neighbours[member][row] : member);
                machine[table.AreLinks][(row * stride) + member] = isLink ? 1 : 0;
            }
        }

        foreach (var network in table.Networks)
        {
            foreach (var (from, to, amount) in _links[network.Source])
            {
                machine[network.Outward][(Array.BinarySearch(neighbours[from], to) * stride) + from] = amount;
                machine[network.Inward][(Array.BinarySearch(neighbours[to], from) * stride) + to] = amount;
            }
        }
    }

    /// <returns>Null if there are too many, or the array does not suit the set.</returns>
    private static List<(int From, int To, double Amount)>? LinksIn(Value.Array array, int set, Membership members)
    {
        var (rows, columns) = (members.Positions(array, 0, set), members.Positions(array, 1, set));
        var size = members.Sizes[set];
        var entries = array.Amounts is SparseAmounts { Background: 0 or double.NaN } sparse
            ? sparse.Places.Zip(sparse.Others)
            : array.Amounts.Index();
        var most = (int)(MostNeighbours * size * size);
        var links = entries.Where(entry => Math.Abs(entry.Item2) > 0).Take(most + 1)
            .Select(entry => (rows[entry.Item1 / columns.Length], columns[entry.Item1 % columns.Length], entry.Item2))
            .ToList();
        return links.Count <= most && rows.Concat(columns).All(position => position >= 0 && position < size) ? links : null;
    }

    private void TryAdd(Statement input, int set, int size, List<(int From, int To, double Amount)> links)
    {
        var known = _neighbours.GetValueOrDefault(set);
        var added = links.Select(link => (link.From, link.To)).Concat(links.Select(link => (From: link.To, To: link.From)))
            .ToLookup(link => link.From, link => link.To);
        var all = Enumerable.Range(0, size)
            .Select(member => added[member].Union(known?[member] ?? []).Order().ToArray())
            .ToArray();
        if (all.Max(own => own.Length) <= MostNeighbours * size)
        {
            _neighbours[set] = all;
            _links[input] = links;
            Sources.Add(input);
        }
    }
}
