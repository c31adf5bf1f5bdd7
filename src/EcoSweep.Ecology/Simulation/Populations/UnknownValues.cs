using System.Runtime.CompilerServices;
using EcoSweep.Numerics.Vectors;

namespace EcoSweep.Ecology.Simulation.Populations;

/// <summary>Turns the solver's state, in which some unknowns are levels, into the values of the entries.</summary>
internal static class UnknownValues
{
    /// <summary>Lifts the densities that a step's error has left below 0.</summary>
    [MethodImpl(Hot)]
    public static void ClampDensities(this Unknowns unknowns, Block state)
    {
        foreach (var segment in unknowns.Segments)
        {
            for (var at = segment.First; segment is { IsDensity: true, IsLogarithmic: false } && at < segment.End; at += Width)
            {
                var isValue = ZeroWhere(unknowns.AreLevels(at), Before(segment.End, at));
                state.At(at) = ZeroWhere(isValue & Less(state.At(at), Vec.Zero), state.At(at));
            }
        }
    }

    /// <summary>Writes the value of each unknown. A density that a trial step has taken below 0 counts as 0.</summary>
    [MethodImpl(Hot)]
    public static void ToNatural(this Unknowns unknowns, Block state, Block natural)
    {
        if (!unknowns.HasOwnScale)
        {
            unknowns.ToNaturalTogether(state, natural);
            return;
        }

        // In order of address: a vector that runs past the end of one segment is overwritten by the next.
        foreach (var segment in unknowns.Segments)
        {
            for (var at = segment.First; at < segment.End; at += Width)
            {
                var values = Before(segment.End, at) & state.At(at);
                if (segment.Scale.Ceiling > 0)
                {
                    values = segment.Scale.UnderCeiling(values, unknowns.SignsFrom(at));
                }
                else if (segment.HasLevels && AnySet(Before(segment.End, at) & unknowns.AreLevels(at)))
                {
                    values = Where(unknowns.AreLevels(at), unknowns.SignsFrom(at) * segment.Scale.Density(values), values);
                }

                natural.At(at) = segment.IsDensity ? AtLeast(values, Vec.Zero) : values;
            }
        }
    }

    /// <summary>
    /// Writes the value of each unknown straight to its slot, unless that takes more than copying or there are few.
    /// </summary>
    [MethodImpl(Inline)]
    public static bool TryScatterValues(this Unknowns unknowns, Block state, Block bySlot)
    {
        var isCopy = !unknowns.HasLevels && unknowns.Count > 4 * Group;
        if (isCopy)
        {
            unknowns.Copier.ScatterAtLeast(state, unknowns.LeastValues, bySlot);
        }

        return isCopy;
    }

    /// <summary>Writes the value of every entry, by slot.</summary>
    public static void WriteValues(this Unknowns unknowns, Block state, Span<double> values)
    {
        unknowns.ToNatural(state, unknowns.Scratch);
        unknowns.WriteNatural(unknowns.Scratch, values);
    }

    /// <summary>The same from the value of each unknown.</summary>
    public static void WriteNatural(this Unknowns unknowns, Block natural, Span<double> values)
    {
        unknowns.Constants.CopyTo(values);
        for (var unknown = 0; unknown < unknowns.Count; unknown++)
        {
            values[unknowns.SlotOf[unknown]] = natural[unknown];
        }
    }

    public static double[] ValuesOf(this Unknowns unknowns, Block state)
    {
        var values = new double[unknowns.Layout.SlotCount];
        unknowns.WriteValues(state, values);
        return values;
    }

    /// <summary>Where every level is a plain logarithm, whole vectors can span the segments.</summary>
    [MethodImpl(Inline)]
    private static void ToNaturalTogether(this Unknowns unknowns, Block state, Block natural)
    {
        for (var at = 0; at < unknowns.Count; at += Width)
        {
            var isOwn = Before(unknowns.Count, at);
            var (values, areLevels) = (isOwn & state.At(at), isOwn & unknowns.AreLevels(at));
            values = AnySet(areLevels) ? Where(areLevels, unknowns.SignsFrom(at) * Elementary.Exp(values), values) : values;
            natural.At(at) = AtLeast(values, unknowns.LeastValues.At(at));
        }
    }
}
