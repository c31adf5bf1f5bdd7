using EcoSweep.Ecology.Language.Algebra;
using EcoSweep.Ecology.Language.Syntax;

namespace EcoSweep.Ecology.Language.Code;

/// <summary>The kernels that compute some outputs, in the order in which they run.</summary>
internal sealed class Routine
{
    /// <summary>The runtime optimises larger methods less well.</summary>
    private const int LargestSharedCost = 400;

    private readonly Lowering _lowering;

    /// <param name="lowering">The model's.</param>
    /// <param name="outputs">What is wanted.</param>
    /// <param name="only">It leaves the tensors without this dependence to another routine, which has run before.</param>
    public Routine(Lowering lowering, IEnumerable<Tensor> outputs, Dependence only = Dependence.None)
    {
        _lowering = lowering;
        var computed = WithSources(outputs.Where(output => output.Dependence.HasFlag(only)), only);
        Setup = Schedule(computed.FindAll(tensor => tensor.Dependence == Dependence.None));
        Steps = Schedule(computed.FindAll(tensor => tensor.Dependence != Dependence.None));
        Procedures = [.. Setup.Concat(Steps).Select(kernel => kernel.First.Procedure).OfType<Procedure>()];
        Tensors = [.. computed, .. Procedures.SelectMany(procedure => procedure.Scratch).Except(computed)];
    }

    /// <summary>All that it computes.</summary>
    public IReadOnlyList<Tensor> Tensors { get; }

    /// <summary>For what is constant during a run.</summary>
    public IReadOnlyList<Kernel> Setup { get; }

    public IReadOnlyList<Kernel> Steps { get; }

    /// <summary>In the order in which they run.</summary>
    public IReadOnlyList<Procedure> Procedures { get; }

    public bool Reads(Tensor input) => Setup.Concat(Steps).SelectMany(kernel => kernel.Outputs)
        .Any(output => output.Definition.Sources.Contains(input));

    private List<Tensor> WithSources(IEnumerable<Tensor> outputs, Dependence only)
    {
        List<Tensor> found = [.. outputs];
        HashSet<Tensor> seen = [.. found];
        var operations = 0;
        for (var at = 0; at < found.Count; at++)
        {
            var definition = _lowering.DefinitionOf(found[at])!;
            var defined = definition.Sources.Where(source => _lowering.DefinitionOf(source) is not null);
            found.AddRange(defined.Where(source => source.Dependence.HasFlag(only) && seen.Add(source)));
            operations += 1 + definition.Body.Parts().Count();
            if (operations > ModelLimits.Operations)
            {
                throw new CompilingException(
                    $"The model compiles to more than {ModelLimits.Operations} operations. Use sets in place of many equations.");
            }
        }

        return found;
    }

    /// <summary>The shallowest loops go first, so that as many deep ones as possible are ready together.</summary>
    private List<Kernel> Schedule(List<Tensor> tensors)
    {
        var definitions = tensors.ToDictionary(tensor => tensor, tensor => _lowering.DefinitionOf(tensor)!);
        var uses = tensors
            .SelectMany(user => definitions[user].Sources.Select(source => (User: user, Source: source)))
            .Where(use => definitions.ContainsKey(use.Source))
            .ToList();
        var users = uses.ToLookup(use => use.Source, use => use.User);
        var missing = uses.CountBy(use => use.User).ToDictionary();
        List<Tensor> ready = [.. tensors.Where(tensor => !missing.ContainsKey(tensor))];
        List<Kernel> kernels = [];
        while (ready.Count > 0)
        {
            var group = Group(ready.MinBy(tensor => definitions[tensor].Loops.Indices.Length)!, ready);
            kernels.Add(new([.. group.Select(tensor => (tensor, definitions[tensor]))]));
            ready.RemoveAll(group.Contains);
            ready.AddRange(group.SelectMany(tensor => users[tensor]).Where(user => --missing[user] == 0));
        }

        return kernels;
    }

    private List<Tensor> Group(Tensor first, List<Tensor> ready)
    {
        var leader = _lowering.DefinitionOf(first)!;
        List<Tensor> group = [first];
        List<Node> bodies = [leader.Body];
        foreach (var other in leader.IsCompiled ? ready.Where(tensor => tensor != first) : [])
        {
            var definition = _lowering.DefinitionOf(other)!;
            if (!definition.IsCompiled || definition.Loops != leader.Loops || definition.Guards != leader.Guards)
            {
                continue;
            }

            bodies.Add(definition.Body);
            if (Kernel.CostOf(bodies) + (2 * bodies.Count) > LargestSharedCost)
            {
                break;
            }

            group.Add(other);
        }

        return group;
    }
}
