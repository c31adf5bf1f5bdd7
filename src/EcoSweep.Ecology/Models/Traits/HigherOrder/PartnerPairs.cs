using System.Runtime.CompilerServices;
using EcoSweep.Ecology.Models.Traits.Terms;
using EcoSweep.Numerics.Vectors;

namespace EcoSweep.Ecology.Models.Traits.HigherOrder;

/// <summary>
/// Every pair of species k ≤ j, roughly in order of their midpoints, so that those near a trait form one stretch. The order
/// decides only how long a stretch is, so it is renewed only when the means have moved far.
/// </summary>
internal sealed class PartnerPairs(Workspace workspace, int capacity)
{
    private readonly (ushort J, ushort K)[] _members = new (ushort, ushort)[PairsAmong(capacity)];
    private readonly Block _highestSoFar = workspace.Block(PairsAmong(capacity));
    private readonly Block _lowestFromHere = workspace.Block(PairsAmong(capacity));
    private readonly Block _weightBefore = workspace.Block(PairsAmong(capacity) + 1);
    private bool _isListed;

    public int Count { get; private set; }

    /// <summary>(u_j + u_k) / 2</summary>
    public Block Midpoint { get; } = workspace.Block(PairsAmong(capacity));

    /// <summary>(v_j + v_k) / 4</summary>
    public Block Variance { get; } = workspace.Block(PairsAmong(capacity));

    /// <summary>N_j N_k, twice over for two different species. A group of zeros follows the last pair.</summary>
    public Block Weight { get; } = workspace.Block(PairsAmong(capacity));

    public (int J, int K) this[int pair]
    {
        [MethodImpl(Inline)]
        get => (_members[pair].J, _members[pair].K);
    }

    public static int PairsAmong(int species) => species * (species + 1) / 2;

    /// <summary>Called when species have left.</summary>
    public void Forget() => _isListed = false;

    /// <summary>Takes in the densities and means, and sorts again if a pair is further than the slack from its place.</summary>
    public void Update(Community community, double slack)
    {
        if (!_isListed)
        {
            List(community);
        }

        if (Gather(community) > slack || !_isListed)
        {
            Sort(community);
            Gather(community);
            _isListed = true;
        }
    }

    /// <summary>The summed weight of the pairs before this one.</summary>
    [MethodImpl(Inline)]
    public double WeightBefore(int pair) => _weightBefore[pair];

    /// <summary>
    /// The stretch before which all midpoints are below the range, and after which all are above. It starts from a guess.
    /// </summary>
    [MethodImpl(Inline)]
    public (int From, int To) Between(double low, double high, (int From, int To) guess) =>
        (CountBelow(_highestSoFar, low, guess.From), CountBelow(_lowestFromHere, Math.BitIncrement(high), guess.To));

    [MethodImpl(Inline)]
    private int CountBelow(Block rising, double limit, int guess)
    {
        var count = Math.Min(guess, Count);
        while (count > 0 && !(rising[count - 1] < limit))
        {
            count--;
        }

        while (count < Count && rising[count] < limit)
        {
            count++;
        }

        return count;
    }

    private void List(Community community)
    {
        Count = 0;
        for (ushort j = 0; j < community.Count; j++)
        {
            for (ushort k = 0; k <= j; k++)
            {
                _members[Count++] = (j, k);
            }
        }

        Midpoint.From(Count).First(Group).Clear();
        Weight.From(Count).First(Group).Clear();
    }

    [MethodImpl(Hot)]
    private void Sort(Community community)
    {
        Midpoint.First(Count).Sort(_members.AsSpan(0, Count));
        for (var pair = 0; pair < Count; pair++)
        {
            var (j, k) = this[pair];
            Variance[pair] = (community.Variance[j] + community.Variance[k]) / 4;
        }
    }

    /// <returns>How far a midpoint lies below an earlier one, at most.</returns>
    [MethodImpl(Hot)]
    private double Gather(Community community)
    {
        Block density = community.Density, mean = community.Mean, midpoints = Midpoint, weights = Weight;
        Block weightUpTo = _weightBefore.From(1), highestSoFar = _highestSoFar, lowestFromHere = _lowestFromHere;
        double highest = double.NegativeInfinity, lowest = double.PositiveInfinity, total = 0, disorder = 0;
        nint pair = 0;
        foreach (var (j, k) in _members.AsSpan(0, Count))
        {
            var midpoint = midpoints[pair] = (mean[j] + mean[k]) / 2;
            var product = density[j] * density[k];
            total += weights[pair] = j == k ? product : product + product;
            weightUpTo[pair] = total;
            if (midpoint >= highest)
            {
                highest = midpoint;
            }
            else
            {
                disorder = AtLeast(disorder, highest - midpoint);
            }

            highestSoFar[pair++] = highest;
        }

        while (--pair >= 0)
        {
            lowestFromHere[pair] = lowest = AtMost(lowest, midpoints[pair]);
        }

        return disorder;
    }
}
