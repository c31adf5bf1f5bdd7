using EcoSweep.Ecology.Language.Algebra;
using EcoSweep.Ecology.Language.Code;
using EcoSweep.Ecology.Simulation.Populations;
using EcoSweep.Numerics.Vectors;

namespace EcoSweep.Ecology.Models.Equations.Inputs;

/// <summary>The machine of one run, with room for its inputs.</summary>
internal sealed class RunMemory
{
    private readonly Workspace _workspace;
    private readonly List<Tensor> _shared = [];

    public RunMemory(Workspace workspace, SizedModel sized, Membership members, GivenValues given)
    {
        _workspace = workspace;
        Sized = sized;
        Members = members;
        Given = given;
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

        foreach (var input in Model.WholeInputs)
        {
            Allocate(inputs.StartOf(input));
        }

        foreach (var table in inputs.Links)
        {
            Array.ForEach([.. table.Tensors], tensor => Allocate(tensor));
            members.Networks!.Write(table, Machine);
        }

        Clock = new(Allocate(inputs.Moment));
        foreach (var (source, keys) in Model.Draws.Keys)
        {
            given.WriteKeys(source.Name, keys.Sets, Allocate(keys));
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

    public GivenValues Given { get; }

    public DrawClock Clock { get; }

    public Machine Machine { get; }

    /// <summary>By slot, the values that the model's code reads.</summary>
    public Block Values { get; }

    /// <summary>By slot, the rates that it writes.</summary>
    public Block Rates { get; }

    /// <summary>Its first number is t.</summary>
    public Block Time { get; }

    public KernelCode[] Prepare(Routine routine) => Machine.Prepare(Sized[routine]);

    /// <summary>The value in each of so many slots at the start.</summary>
    public double[] StartValues(int slotCount)
    {
        var values = new double[slotCount];
        for (var at = 0; at < Model.States.Count; at++)
        {
            var quantity = Sized.Slots.Layout.Quantities[at];
            var start = Machine[Model.Inputs.StartOf(Model.States[at].Form.State)].From(-quantity.Slots[0]);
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
        if (Model.Scales.Tensors is [])
        {
            return [];
        }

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
        sets is []
            ? new(name, [], [], entries)
            : new(name, NamesOf(sets), Array.ConvertAll(sets, set => Members.Names[set]), entries);

    /// <summary>The same for one of its entries, without a value.</summary>
    public StateValues DescribeEntry(string name, int[] sets, int entry) =>
        new(name, NamesOf(sets), [.. Members.NamesOf(sets, entry).Select(member => new[] { member })], []);

    /// <summary>
    /// Has the code of an event or a stage compute for one member, by its place among all combinations of some sets.
    /// </summary>
    public void ChooseMember(Tensor[] targets, int[] sets, int member)
    {
        for (var axis = sets.Length - 1; axis >= 0; axis--)
        {
            (member, var position) = Math.DivRem(member, Members.Sizes[sets[axis]]);
            Machine[targets[axis]][0] = position + 1;
        }
    }

    /// <summary>Why a routine that has just run has results that are NaN, as a clause: a subscript, a system or a draw.</summary>
    /// <param name="routine">Which.</param>
    /// <param name="countUndefined">Counts those results.</param>
    public string? FindFlaw(Routine routine, Func<int> countUndefined)
    {
        var sized = Sized[routine];
        var overreaches = Machine.Overreaches(sized).Select(each =>
            (each.Target, SpellOverreach(each.Found.Choice.Text!, each.Found.Choice.Index.Set, each.Found.Position)));
        var unsolved =
            from solving in sized.Solvings
            let failure = solving.DescribeFailure(Machine, Members.Spell)
            where failure is not null
            select (solving.Target, failure);
        if (Machine.FindCause(sized, [.. overreaches, .. unsolved], countUndefined) is { } cause)
        {
            return cause;
        }

        return sized.Draws.Select(draw => draw.FindBad(Machine)).FirstOrDefault(bad => bad is not null) is { } found
            ? $"{Members.Spell(found.Draw.Source.Name, found.Sets, found.Entry)} ~ {found.Complaint}"
            : null;
    }

    public string? FindFlaw(Readout readout) => FindFlaw(
        readout.Routine, () =>
            Sized[readout].Entries.Sum(each => each.Offsets.Count(at => double.IsNaN(Machine[each.Tensor][at]))));

    /// <summary>With the inputs as they are now.</summary>
    public double ValueOf(CompiledRequirement requirement)
    {
        Machine.RunAnew(Sized[requirement.Condition.Routine]);
        return Machine[requirement.Condition.Tensors[0]][0];
    }

    /// <summary>The value of a parameter or a start without indices.</summary>
    public double NumberOf(string input) => Machine[Model.Inputs.StartOf(Model.Model.Names.Find(input)!)][0];

    /// <summary>Memory of its own with the same inputs, in which another run can go on beside this one.</summary>
    public RunMemory Copy(Workspace workspace)
    {
        var copy = new RunMemory(workspace, Sized, Members, Given);
        _shared.ForEach(tensor => copy.Machine[tensor].CopyFrom(Machine[tensor], Machine.LengthOf(tensor)));
        return copy;
    }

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

    public int RowLengthOf(Tensor tensor) => tensor.Sets is [.., var last] ? Sized.Sizes[last] : 1;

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
}
