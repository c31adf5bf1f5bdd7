using EcoSweep.Ecology.Language.Algebra;
using EcoSweep.Ecology.Language.Code;
using EcoSweep.Ecology.Models.Equations.Rates;
using EcoSweep.Ecology.Simulation.Recording;
using EcoSweep.Numerics.Stepping;
using EcoSweep.Numerics.Vectors;

namespace EcoSweep.Ecology.Models.Equations.Results;

/// <summary>Compares a run's averages with those of a much finer rule, at a few of its states.</summary>
internal sealed class AverageWatch : Observer
{
    /// <summary>The coarsest rule that others are compared with. Two coarse ones could both miss a narrow peak.</summary>
    private const int CoarsestReference = 3;

    /// <summary>An average that is smaller for every member is too small to matter.</summary>
    private const double Negligible = 1e-14;

    private readonly EquationDynamics _dynamics;
    private readonly KernelCode[] _probing;
    private readonly (Machine Machine, KernelCode[] Probing)? _reference;
    private long _steps;
    private long _nextCheck;

    public AverageWatch(EquationDynamics dynamics)
    {
        _dynamics = dynamics;
        var memory = dynamics.Memory;
        _probing = memory.Prepare(memory.Model.Probing);
        var finer = memory.Sized.Finer;
        while (finer is { Fineness: < CoarsestReference, Finer: not null })
        {
            finer = finer.Finer;
        }

        if (finer is not null)
        {
            var machine = memory.SecondMachine(finer);
            _reference = (machine, machine.Prepare(finer[memory.Model.Probing]));
        }

        IsUnchecked = finer is null;
    }

    /// <summary>The largest relative difference so far.</summary>
    public double Error { get; private set; }

    /// <summary>Whether the finer rule is past a limit, or met points where a formula is not a number.</summary>
    public bool IsUnchecked { get; private set; }

    public override void Begin(Stepper stepper)
    {
        _steps = 0;
        _nextCheck = 16;
    }

    public void Check(Block state)
    {
        if (_reference is not var (finer, probing))
        {
            return;
        }

        _dynamics.Values.Load(state);
        _dynamics.Memory.Machine.Run(_probing);
        finer.Run(probing);
        foreach (var probe in _dynamics.Memory.Model.Probes)
        {
            Compare(probe.Value, _dynamics.Memory.Machine[probe.Value], finer[probe.Value], finer[probe.Magnitude]);
        }
    }

    protected override void Observe(Step step)
    {
        if (++_steps == _nextCheck)
        {
            Check(step.End);
            _nextCheck *= 4;
        }
    }

    private void Compare(Tensor tensor, Block values, Block references, Block magnitudes)
    {
        double difference = 0, scale = 0;
        foreach (var at in RowOffsets.OffsetsOf(tensor.Sets, _dynamics.Memory.Sized.Sizes))
        {
            if (double.IsFinite(values[at]) && double.IsFinite(magnitudes[at]))
            {
                difference = Math.Max(difference, Math.Abs(values[at] - references[at]));
                scale = Math.Max(scale, Math.Max(magnitudes[at], Math.Abs(values[at])));
            }
            else
            {
                IsUnchecked |= double.IsFinite(values[at]);
            }
        }

        Error = Math.Max(Error, difference > Negligible ? difference / scale : 0);
    }
}
