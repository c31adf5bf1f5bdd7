using System.Numerics;
using System.Runtime.CompilerServices;
using EcoSweep.Ecology.Language.Algebra;
using EcoSweep.Ecology.Language.Code;
using EcoSweep.Ecology.Language.Syntax;
using EcoSweep.Ecology.Simulation.Populations;
using EcoSweep.Numerics.Vectors;

namespace EcoSweep.Ecology.Models.Equations.Inputs;

/// <summary>The machine of one run, with its inputs filled in.</summary>
internal sealed class RunMemory
{
    private readonly Workspace _workspace;
    private readonly List<Tensor> _shared = [];

    public RunMemory(Workspace workspace, SizedModel sized, Membership members, GivenValues given)
    {
        _workspace = workspace;
        Sized = sized;
        Members = members;
        Machine = NewMachine(sized);
        var (inputs, starts) = (Model.Inputs, sized.Slots.Starts);
        Values = workspace.Block(sized.Slots.TimeSlot + Group);
        Rates = workspace.Block(sized.Slots.TimeSlot + Group);
        Rates[sized.Slots.TimeSlot] = 1;
        for (var at = 0; at < Model.States.Count; at++)
        {
            Share(Model.States[at].Form.Value, Values.From(starts[at]));
            Machine.Place(Model.States[at].Rate, Rates.From(starts[at]), starts[at + 1] - starts[at]);
        }

        Time = Share(inputs.Time, Values.From(sized.Slots.TimeSlot));
        for (var set = 0; set < members.Sizes.Length; set++)
        {
            Allocate(inputs.Counts[set])[0] = members.Sizes[set];
            var positions = Allocate(inputs.Positions[set]);
            for (var member = 0; member < members.Sizes[set]; member++)
            {
                positions[member] = member + 1;
            }
        }

        foreach (var input in Model.UsedInputs)
        {
            var tensor = inputs.StartOf(input);
            given.Write(input, tensor.Sets, Allocate(tensor));
            CompleteWithDefault(input, tensor);
        }

        // Until the run has written it, each is a number that keeps most formulas defined.
        foreach (var tensor in sized.Written)
        {
            Allocate(tensor).First(Machine.LengthOf(tensor)).Fill(1);
        }
    }

    public SizedModel Sized { get; }

    public CompiledModel Model => Sized.Model;

    public Membership Members { get; }

    public Machine Machine { get; }

    /// <summary>By slot, the values that the model's code reads.</summary>
    public Block Values { get; }

    /// <summary>By slot, the rates that it writes.</summary>
    public Block Rates { get; }

    /// <summary>Its first number is t.</summary>
    public Block Time { get; }

    /// <summary>Why the run cannot start, if a default or start has no sound value.</summary>
    public string? Fault { get; private set; }

    public KernelCode[] Prepare(Routine routine) => Machine.Prepare(Sized[routine]);

    /// <summary>The value in each of so many slots at the start.</summary>
    public double[] StartValues(int slotCount)
    {
        var values = new double[slotCount];
        foreach (var (state, quantity) in Model.States.Zip(Sized.Slots.Layout.Quantities))
        {
            var start = Machine[Model.Inputs.StartOf(state.Form.State)].From(-quantity.Slots[0]);
            foreach (var slot in quantity.Slots)
            {
                values[slot] = start[slot];
            }
        }

        return values;
    }

    /// <summary>For each state.</summary>
    public DensityScale[] Scales()
    {
        Machine.Run(Prepare(Model.Scales));
        return [.. Model.States.Select(state => new DensityScale(AmountOf(state.RampScale), AmountOf(state.Ceiling)))];

        double AmountOf(Tensor? tensor) => tensor is null ? 0 : Math.Max(Machine[tensor][0], 0);
    }

    /// <summary>As in "N[fox, 3]".</summary>
    public string Spell(int slot)
    {
        var state = Array.FindLastIndex(Sized.Slots.Starts, start => start <= slot);
        var form = Model.States[state].Form;
        return Members.Spell(form.State.Name, form.Value.Sets, Array.IndexOf(Sized.Slots.Layout.Quantities[state].Slots, slot));
    }

    /// <summary>A variable's entries, with the names of its sets and members.</summary>
    public StateValues Describe(string name, int[] sets, double[] entries) =>
        new(name, NamesOf(sets), Array.ConvertAll(sets, set => Members.Names[set]), entries);

    /// <summary>The same for one of its entries, without a value.</summary>
    public StateValues DescribeEntry(string name, int[] sets, int entry) =>
        new(name, NamesOf(sets), [.. Members.NamesOf(sets, entry).Select(member => new[] { member })], []);

    /// <summary>
    /// Has the code of an event or a stage compute for one member, by its place among all combinations of some sets.
    /// </summary>
    public void ChooseMember(Tensor[] targets, int[] sets, int member)
    {
        foreach (var (target, position) in targets.Zip(Members.PositionsOf(sets, member)))
        {
            Machine[target][0] = position + 1;
        }
    }

    /// <summary>See <see cref="Machine.FindOverreach"/>. It is given as a clause.</summary>
    public string? FindOverreach(Routine routine, Func<int> countUndefined) =>
        Sized[routine] is { Lookups: [_, ..] } sized && Machine.FindOverreach(sized, countUndefined) is var (choice, position)
            ? SpellOverreach(choice.Text!, choice.Index.Set, position)
            : null;

    public string SpellOverreach(string reference, int set, double position) =>
        $"{reference} asks for member {Value.Spell(position)} of {Model.Inputs.SetNames[set]} (1 to {Members.Sizes[set]})";

    /// <summary>Another machine that reads the same inputs and states. It may have finer rules for averages.</summary>
    public Machine SecondMachine(SizedModel sized)
    {
        var machine = NewMachine(sized);
        _shared.ForEach(tensor => machine.Place(tensor, Machine[tensor], Machine.LengthOf(tensor)));
        return machine;
    }

    /// <summary>A tensor's entries, without the padding.</summary>
    public double[] EntriesOf(Tensor tensor)
    {
        var entries = new double[(int)Sized.EntriesOf(tensor)];
        var length = RowLengthOf(tensor);
        for (var row = 0; row < entries.Length / length; row++)
        {
            Machine[tensor].From(row * Padded(length)).First(length).CopyTo(entries.AsSpan(row * length));
        }

        return entries;
    }

    private string[] NamesOf(int[] sets) => Array.ConvertAll(sets, set => Model.Inputs.SetNames[set]);

    private Machine NewMachine(SizedModel sized)
    {
        var machine = new Machine(_workspace, Model.TensorCount, sized.Sizes);
        if (Model.Probes.Count > 0)
        {
            Fill(Model.Inputs.NormalRule, AverageRules.Normal(sized.Fineness));
            Fill(Model.Inputs.IntervalRule, AverageRules.Interval(sized.Fineness));
        }

        return machine;

        void Fill(RuleTensors tensors, AverageRules.Rule rule)
        {
            machine.Place(tensors.Points, _workspace.Copy(rule.Points), rule.Points.Length);
            machine.Place(tensors.Weights, _workspace.Copy(rule.Weights), rule.Weights.Length);
        }
    }

    private Block Allocate(Tensor tensor) => Share(tensor, _workspace.Block((int)RowOffsets.LengthOf(tensor.Sets, Sized.Sizes)));

    private Block Share(Tensor tensor, Block block)
    {
        _shared.Add(tensor);
        Machine.Place(tensor, block, (int)RowOffsets.LengthOf(tensor.Sets, Sized.Sizes));
        return block;
    }

    private void CompleteWithDefault(Statement input, Tensor tensor)
    {
        Block? computed = null;
        if (Model.Defaults.TryGetValue(input, out var formula) && !IsWithin(tensor, double.NegativeInfinity))
        {
            Machine.Run(Prepare(formula.Routine));
            computed = Machine[formula.Tensors[0]];
        }

        Complete(tensor, computed, Model.NumberOf(input) ?? double.NaN);
        var least = input.IsAmount ? 0 : double.MinValue;
        if (!IsWithin(tensor, least))
        {
            var (entry, value) = EntriesOf(tensor).Index().First(each => !(each.Item >= least && double.IsFinite(each.Item)));
            var overreach = computed is null || !double.IsNaN(value)
                ? null
                : FindOverreach(formula!.Routine, () => EntriesOf(formula.Tensors[0]).Count(double.IsNaN));
            var flaw = double.IsFinite(value) ? "is below 0" : "is not a finite number";
            Fault ??= $"The {(input.IsState ? "start" : "default")} of {Members.Spell(input.Name, tensor.Sets, entry)} "
                + (overreach is null ? $"{flaw}." : $"fails because {overreach}.");
        }
    }

    /// <summary>Puts the default where an entry is NaN, and clears the padding.</summary>
    [MethodImpl(Hot)]
    private void Complete(Tensor tensor, Block? computed, double number)
    {
        var (block, length, end) = (Machine[tensor], RowLengthOf(tensor), Machine.LengthOf(tensor));
        for (var row = 0; row < end; row += Padded(length))
        {
            for (var at = 0; at < Padded(length); at += Width)
            {
                var given = block.At(row + at);
                var fallback = computed is { } defaults ? defaults.At(row + at) : All(number);
                block.At(row + at) = Before(length, at) & Where(Vector.IsNaN(given), fallback, given);
            }
        }
    }

    /// <summary>Whether every entry is a number from a bound up, and not infinite above.</summary>
    [MethodImpl(Hot)]
    private bool IsWithin(Tensor tensor, double least)
    {
        var (block, length, end) = (Machine[tensor], RowLengthOf(tensor), Machine.LengthOf(tensor));
        var outside = Vec.Zero;
        for (var row = 0; row < end; row += Padded(length))
        {
            for (var at = 0; at < length; at += Width)
            {
                var value = block.At(row + at);
                outside |= Before(length, at) & (Less(value, All(least)) | ~Less(value, All(double.PositiveInfinity)));
            }
        }

        return !AnySet(outside);
    }

    private int RowLengthOf(Tensor tensor) => tensor.Sets is [.., var last] ? Sized.Sizes[last] : 1;
}
