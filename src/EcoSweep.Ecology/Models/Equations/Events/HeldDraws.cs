using EcoSweep.Ecology.Language.Code;
using EcoSweep.Ecology.Models.Equations.Inputs;

namespace EcoSweep.Ecology.Models.Equations.Events;

/// <summary>Draws the random numbers that keep their values until they are drawn again.</summary>
internal sealed class HeldDraws(RunMemory memory, HeldDraw[] draws)
{
    private readonly KernelCode[][] _routines = Array.ConvertAll(draws, draw => memory.Prepare(draw.Fresh.Routine));

    public bool IsEmpty => draws.Length == 0;

    /// <summary>With the state and the moment that the memory holds.</summary>
    /// <returns>Why the first of them that has no value has none, as a clause; or null.</returns>
    public string? Draw()
    {
        string? flaw = null;
        for (var at = 0; at < draws.Length; at++)
        {
            var (fresh, values) = (draws[at].Fresh, draws[at].Values);
            memory.Machine.Run(_routines[at]);
            var length = memory.Machine.LengthOf(values);
            memory.Machine[values].CopyFrom(memory.Machine[fresh.Tensors[0]], length);
            flaw ??= memory.Machine[values].IsFinite(length) ? null : memory.FindFlaw(fresh);
        }

        return flaw;
    }
}
