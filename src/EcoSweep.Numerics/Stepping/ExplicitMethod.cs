using System.Runtime.CompilerServices;
using EcoSweep.Numerics.Vectors;

namespace EcoSweep.Numerics.Stepping;

/// <summary>A step of <see cref="DormandPrince"/>. It needs no Jacobian, but cannot be long beside the fastest mode.</summary>
internal sealed class ExplicitMethod(Workspace workspace, OdeSystem system) : StepMethod(workspace, system, DormandPrince.Stages)
{
    /// <summary>Rodas5P's estimate is the more cautious one. With this factor the two methods are about as accurate.</summary>
    private const double Caution = 20;

    private readonly Block _zeros = workspace.Block(system.Capacity);
    private readonly Block _difference = workspace.Block(system.Capacity);
    private readonly Block _lastTrial = workspace.Block(system.Capacity);
    private double _length;

    /// <summary>The rate of the fastest mode that the last step met, from the two stages at its end.</summary>
    public double FastestRate { get; private set; }

    public Block LastErrors => _difference;

    protected override Block Errors => _difference;

    public override void Begin(Block start, Block rates)
    {
        System.AcceptedRates(start, rates);
        Evaluations++;
    }

    /// <summary>Gives the rates at the end of its last step, which were its last stage.</summary>
    [MethodImpl(Inline)]
    public void ReadEndRates(Block rates) => rates.CopyFrom(Stages[DormandPrince.Stages - 1], Padded(System.Dimension));

    [MethodImpl(Hot)]
    public override double Take(Block start, Block rates, double length, Block end)
    {
        const int Last = DormandPrince.Stages - 1;
        var dimension = System.Dimension;
        _length = length;
        Stages[0].CopyFrom(rates, Padded(dimension));
        for (var s = 1; s <= Last; s++)
        {
            var state = s == Last ? end : _lastTrial;
            Combine(start, DormandPrince.StateWeights(s), length, state);
            Stages[s].ClearPadding(dimension);
            System.Rates(state, Stages[s]);
        }

        Evaluations += Last;
        System.AllowedErrors(start, end, Allowed);
        FastestRate = Distance(Stages[Last], Stages[Last - 1]) / Distance(end, _lastTrial);
        Combine(_zeros, DormandPrince.ErrorWeights, length, _difference);
        return Caution * Size(_difference);
    }

    /// <summary>Takes the last step of a lane for its own, to interpolate.</summary>
    [MethodImpl(Hot)]
    public void TakeOver(Lane lane)
    {
        _length = lane.Length;
        for (var stage = 0; stage < DormandPrince.Stages; stage++)
        {
            lane.ReadStage(stage, Stages[stage]);
        }
    }

    [MethodImpl(Hot)]
    public override void Interpolate(Block start, double fraction, Block state)
    {
        Span<double> weights = stackalloc double[DormandPrince.Stages];
        DormandPrince.DenseWeights(fraction, weights);
        Combine(start, weights, _length, state);
    }

    [MethodImpl(Hot)]
    private double Distance(Block one, Block other)
    {
        var padded = Padded(System.Dimension);
        _difference.CopyFrom(one, padded);
        _difference.Add(-1, other, padded);
        return Size(_difference);
    }
}
