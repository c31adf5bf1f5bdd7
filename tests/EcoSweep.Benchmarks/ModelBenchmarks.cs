using BenchmarkDotNet.Attributes;
using EcoSweep.Ecology;
using EcoSweep.Ecology.Models.Traits;
using EcoSweep.Numerics.Vectors;

namespace EcoSweep.Benchmarks;

/// <summary>One evaluation at a run's start, with default parameters.</summary>
public class ModelBenchmarks
{
    private TraitDynamics _dynamics;
    private Block _state;
    private Block _rates;

    [Params("evo", "evoHOI", "hier", "hierHOI")]
    public string Name { get; set; }

    [Params(40, 400)]
    public int Species { get; set; }

    private Workspace Memory { get; } = new();

    [GlobalSetup]
    public void Start()
    {
        var model = (TraitModel)Model.Named(Name);
        _dynamics = model.Start(Memory, new Scenario(model).With("species", Species), 1).Dynamics;
        (_state, _rates) = (Memory.Block(_dynamics.Capacity), Memory.Block(_dynamics.Capacity));
        _dynamics.Introduce(_dynamics.StartValues, _state);
    }

    [GlobalCleanup]
    public void Free() => Memory.Dispose();

    [Benchmark]
    public void RightHandSide() => _dynamics.Rates(_state, _rates);

    [Benchmark]
    public void Jacobian() => _dynamics.Linearise(_state, _rates);
}
