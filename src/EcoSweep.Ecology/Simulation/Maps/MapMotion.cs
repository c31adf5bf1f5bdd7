using EcoSweep.Ecology.Simulation.Cycles;
using EcoSweep.Ecology.Simulation.Loop;
using EcoSweep.Numerics.Vectors;

namespace EcoSweep.Ecology.Simulation.Maps;

/// <summary>Tells what a map that has not settled is doing, from a further stretch beside a disturbed twin.</summary>
internal static class MapMotion
{
    /// <summary>
    /// In factors of e: how far the twin must part in each half of the stretch for chaos, or close in for a limit.
    /// </summary>
    private const double FoldsInChaos = 8, FoldsToLimit = -2;

    private const int ShortestStretch = 100, LongestStretch = 2000;

    public static string Describe(RepeatedMap map, ValueScales scales, double[] values, long index)
    {
        var half = (int)Math.Clamp(index / 20, ShortestStretch, LongestStretch) / 2;
        var size = Math.Max(1e-7, 1e3 * map.Precision);
        var (folds, turns) = (new double[2], new int[values.Length]);
        var (rises, twin) = (new double[values.Length], Array.ConvertAll(values, value => value));
        Array.ForEach(map.Slots, slot => twin[slot] *= 1 + (size / (slot + 1)));
        for (var at = 0; at < 2 * half; at++)
        {
            if (map.Image(values, index + at, 1) is not { } next || map.Image(twin, index + at, 1) is not { } nextTwin)
            {
                return Motion.Drifting.Describe();
            }

            foreach (var slot in map.Slots.Where(slot => !scales.AreClose(values, next, slot, 10 * map.Precision)))
            {
                turns[slot] += rises[slot] * (next[slot] - values[slot]) < 0 ? 1 : 0;
                rises[slot] = Math.Sign(next[slot] - values[slot]);
            }

            var distance = map.Slots.Max(slot => Math.Abs(nextTwin[slot] - next[slot]) / scales.UnitOf(next, slot));
            folds[at / half] += Elementary.Log(distance / size);
            foreach (var slot in map.Slots)
            {
                nextTwin[slot] = distance > 0 ? Blend(next[slot], nextTwin[slot], size / distance) : next[slot];
            }

            (values, twin) = (next, nextTwin);
        }

        return turns.Max() < 4 ? Motion.Drifting.Describe()
            : folds.Min() > FoldsInChaos ? Motion.Chaotic.Describe()
            : folds.Max() < FoldsToLimit ? Remarks.Approaching
            : Remarks.NoPeriod;
    }

    /// <summary>Whether some later periods do the same to the values as the present one, where that is in doubt.</summary>
    public static bool RepeatsLater(RepeatedMap map, ValueScales scales, double[] values, long index) =>
        !map.IsPeriodClaimed || (map.Image(values, index, 1) is { } image && Array.TrueForAll(
            [1, 7, 100, 1009],
            later => map.Image(values, index + later, 1) is { } other && scales.AreClose(image, other, 100 * map.Precision)));
}
