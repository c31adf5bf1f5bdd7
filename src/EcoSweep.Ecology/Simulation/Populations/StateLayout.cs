namespace EcoSweep.Ecology.Simulation.Populations;

/// <summary>
/// One of a model's densities or other variables. Each of its entries has a slot among the values of the state.
/// </summary>
/// <param name="IsDensity">A density is never below 0.</param>
/// <param name="IsLogarithmic">Whether the solver always follows its <see cref="DensityScale">level</see>.</param>
/// <param name="Slots">In ascending order, and member by member.</param>
internal sealed record Quantity(bool IsDensity, bool IsLogarithmic, int[] Slots)
{
    public int Members { get; init; } = Slots.Length;

    /// <summary>Whether it is a density whose members count as survivors, and are lost below the floor.</summary>
    public bool IsSpecies { get; init; } = IsDensity;

    /// <summary>Without one, only events change it, and it is never among the unknowns.</summary>
    public bool HasRate { get; init; } = true;

    /// <summary>Whether a density can be fed from outside its member, and so rise from 0.</summary>
    public bool MayHaveInflow { get; init; }

    /// <summary>Whether its rate is a constant, as that of time is.</summary>
    public bool IsClock { get; init; }

    /// <summary>A density of the same shape, where whose entry has left this one's stands still; or null.</summary>
    public int? HaltedBy { get; init; }

    /// <summary>The densities whose members it describes, as a mean trait does.</summary>
    public int[] Owners { get; init; } = [];

    /// <summary>One with an entry in each of some slots that follow each other.</summary>
    public static Quantity InSlots(int first, int count, bool isDensity, bool isLogarithmic) =>
        new(isDensity, isLogarithmic, [.. Enumerable.Range(first, count)]);

    /// <summary>Its entries, from the value in each slot.</summary>
    public double[] ValuesIn(double[] bySlot) => Array.ConvertAll(Slots, slot => bySlot[slot]);

    public ReadOnlySpan<int> SlotsOf(int member) => Slots.AsSpan(member * (Slots.Length / Members), Slots.Length / Members);
}

/// <summary>One member of a density, with its entries over any further indices, such as patches or genotypes.</summary>
internal readonly record struct Population(int Quantity, int Member);

/// <summary>What the values of a model's state are. A slot that no quantity has is padding, and holds 0.</summary>
internal sealed class StateLayout(params Quantity[] quantities)
{
    public Quantity[] Quantities { get; } = quantities;

    public IEnumerable<int> DensitySlots =>
        Quantities.Where(quantity => quantity.IsDensity).SelectMany(quantity => quantity.Slots);

    public int SlotCount { get; } = quantities is [.., var last] ? last.Slots[^1] + 1 : 0;

    /// <summary>Those that can be unknowns.</summary>
    public int EntryCount { get; } = quantities.Sum(quantity => quantity.HasRate ? quantity.Slots.Length : 0);

    public bool HasClock { get; } = Array.Exists(quantities, quantity => quantity.IsClock);

    public Population[] Populations { get; } =
    [
        .. from density in quantities.Index()
           where density.Item.IsSpecies
           from member in Enumerable.Range(0, density.Item.Members)
           select new Population(density.Index, member),
    ];

    /// <summary>By slot.</summary>
    public bool[] AreDensities => field ??= FindDensities();

    public ReadOnlySpan<int> SlotsOf(Population population) => Quantities[population.Quantity].SlotsOf(population.Member);

    public double TotalOf(Population population, ReadOnlySpan<double> values)
    {
        var total = 0.0;
        foreach (var slot in SlotsOf(population))
        {
            total += values[slot];
        }

        return total;
    }

    public Population[] PopulationsAbove(double density, double[] values) =>
        Array.FindAll(Populations, population => TotalOf(population, values) > density);

    /// <summary>The slot of the density that halts a quantity's entry, or -1.</summary>
    public int HaltingSlot(Quantity quantity, int slot) =>
        quantity.HaltedBy is { } density ? slot - quantity.Slots[0] + Quantities[density].Slots[0] : -1;

    private bool[] FindDensities()
    {
        var found = new bool[SlotCount];
        foreach (var slot in DensitySlots)
        {
            found[slot] = true;
        }

        return found;
    }
}
