using System.Runtime.CompilerServices;
using EcoSweep.Ecology.Language.Algebra;
using EcoSweep.Ecology.Language.Code;
using EcoSweep.Ecology.Models.Equations.Inputs;
using EcoSweep.Numerics.Vectors;

namespace EcoSweep.Ecology.Models.Equations.Rates;

/// <summary>A model's code for runs side by side, with its memory. Each number has a row of lanes.</summary>
internal sealed class LaneMachine
{
    private readonly SizedLanes _sized;
    private readonly Machine _machine;
    private readonly KernelCode[] _code;
    private readonly int _row;

    public LaneMachine(Workspace workspace, SizedLanes sized, int laneCount)
    {
        _sized = sized;
        _row = Padded(laneCount);
        _machine = new(workspace, sized.Sized.Model.TensorCount, [.. sized.Sized.Sizes, laneCount]);
        (Values, Rates) = (Rows(sized.Slots.Length), Rows(sized.Slots.Length));
        (Integrands, Time) = (Rows(sized.IntegrandCount), Rows(1));
        Place(sized.States.Select(each => each.State.Form.Value), Values);
        Place(sized.States.Select(each => each.State.Rate), Rates);
        Place(sized.Integrands?.Tensors ?? [], Integrands);
        Place([sized.Sized.Model.Inputs.Time], Time);
        Array.ForEach(sized.Inputs, input => Place([input.Tensor], Rows(input.Offsets.Length)));
        _code = _machine.Prepare(sized.RoutineFor(laneCount));

        Block Rows(int count) => workspace.Block(count * _row);
    }

    /// <summary>What the code reads for the entries that have a rate, and what it writes for them.</summary>
    public Block Values { get; }

    public Block Rates { get; }

    public Block Integrands { get; }

    public Block Time { get; }

    /// <summary>The rows of an input.</summary>
    public Block this[Tensor input] => _machine[input];

    /// <summary>Copies the inputs of one run into a lane.</summary>
    public void Load(int lane, Machine own)
    {
        foreach (var (tensor, offsets) in _sized.Inputs)
        {
            Block from = own[tensor], to = _machine[tensor].From(lane);
            for (var entry = 0; entry < offsets.Length; entry++)
            {
                to[entry * _row] = from[offsets[entry]];
            }
        }
    }

    [MethodImpl(Inline)]
    public void Run() => _machine.Run(_code);

    /// <summary>Lays tensors one after another in a block. A twin has the place of its tensor in the table.</summary>
    private void Place(IEnumerable<Tensor> tensors, Block block)
    {
        foreach (var tensor in tensors)
        {
            var length = (int)_sized.Sized.EntriesOf(tensor) * _row;
            _machine.Place(tensor, block, length);
            block = block.From(length);
        }
    }
}
