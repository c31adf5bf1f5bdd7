using System.Numerics;
using System.Runtime.CompilerServices;
using EcoSweep.Ecology.Models.Equations.Inputs;
using EcoSweep.Ecology.Models.Equations.Rates;
using EcoSweep.Numerics.Stepping;
using EcoSweep.Numerics.Vectors;

namespace EcoSweep.Ecology.Models.Equations.Steps;

/// <summary>A model's compiled steps for runs side by side. After the time, a step's inputs are its white noises.</summary>
internal sealed class LaneSteps : LaneMap
{
    private const int Row = LanePool.LaneCount;

    /// <summary>Roughly the instructions that a run's own step takes beside the model's code.</summary>
    private const double WorkAroundStep = 150;

    private readonly SizedLanes _sized;
    private readonly LaneMachine _machine;
    private readonly Block[] _inputs;

    /// <summary>For each entry, the bits that <see cref="MapDynamics.TestedBitsOf"/> gives; none if it is no unknown.</summary>
    private readonly Block _testedBits;

    public LaneSteps(Workspace workspace, SizedLanes sized, int noiseCount)
        : base(sized.Slots.Length, 1 + noiseCount)
    {
        var model = sized.Sized.Model;
        _sized = sized;
        _machine = new(workspace, sized, Row);
        LeastRuns = sized.RoutineFor(Row).Work / (sized.Sized[model.Rates].Work + WorkAroundStep);
        _testedBits = workspace.Block(Entries * Row);
        _inputs =
        [
            _machine.Time,
            .. from tensor in model.Noises.Select(model.Inputs.ValueOf)
               from entry in Enumerable.Range(0, (int)sized.Sized.EntriesOf(tensor))
               select _machine[tensor].From(entry * Row),
        ];
    }

    public override double LeastRuns { get; }

    /// <summary>See <see cref="IMapSource.Load"/>.</summary>
    public void Load(int lane, MapDynamics dynamics, Block state, int[] entryOf)
    {
        _machine.Load(lane, dynamics.Memory.Machine);
        var unknowns = dynamics.Unknowns;
        for (var entry = 0; entry < Entries; entry++)
        {
            var (slot, at) = (_sized.Slots[entry], (entry * Row) + lane);
            var unknown = unknowns.UnknownAt[slot];
            _machine.Values[at] = unknown < 0 ? unknowns.Constants[slot] : state[unknown];
            _testedBits[at] = dynamics.TestedBitsOf(slot);
            if (unknown >= 0)
            {
                entryOf[unknown] = entry;
            }
        }
    }

    [MethodImpl(Hot)]
    public override void Step(Block inputs, Block next, Block goesOn)
    {
        foreach (var row in _inputs)
        {
            row.CopyFrom(inputs, Row);
            inputs = inputs.From(Row);
        }

        _machine.Run();
        var (values, results, size) = (_machine.Values, _machine.Rates, Entries * Row);
        for (var at = 0; at < Row; at += Width)
        {
            var goOn = goesOn.At(at);
            for (nint i = at; i < size; i += Row)
            {
                var tested = _testedBits.At(i) & results.At(i);
                goOn &= Vector.IsZero(tested) | ZeroWhere(Less(tested, All(MapDynamics.Smallest)), AreFinite(tested));
            }

            for (nint i = at; i < size; i += Row)
            {
                var isConstant = Vector.IsZero(_testedBits.At(i));
                next.At(i) = values.At(i) = Where(ZeroWhere(isConstant, goOn), results.At(i), values.At(i));
            }

            goesOn.At(at) = goOn;
        }
    }
}
