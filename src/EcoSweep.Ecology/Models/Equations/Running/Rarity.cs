using System.Runtime.CompilerServices;
using EcoSweep.Numerics.Vectors;

namespace EcoSweep.Ecology.Models.Equations.Running;

/// <summary>
/// Tells the unknowns that have all but vanished: tiny densities, and variables that have decayed far below their start.
/// </summary>
internal sealed class Rarity
{
    public const double RareDensity = 1e-9;

    /// <summary>ln 1e-9</summary>
    private const double VanishedFolds = -20.7;

    private readonly Unknowns _unknowns;

    /// <summary>For each state, the unknown's value below which it is rare.</summary>
    private readonly double[] _bounds;

    public Rarity(RunMemory memory, Unknowns unknowns, double density)
    {
        _unknowns = unknowns;
        _bounds = Array.ConvertAll(unknowns.Segments, segment => segment switch
        {
            { IsDensity: true, IsLogarithmic: true } => segment.Scale.Level(density),
            { IsDensity: true } => density,
            { IsLogarithmic: true } => VanishedFolds + Elementary.Log(SmallestStart(memory, segment)),
            _ => double.NegativeInfinity,
        });
    }

    [MethodImpl(Inline)]
    public bool IsRare(int segment, int unknown, Block state) => state[unknown] < _bounds[segment];

    public bool IsRare(int unknown, Block state) =>
        IsRare(Array.IndexOf(_unknowns.Segments, _unknowns.SegmentOf(unknown)), unknown, state);

    private static double SmallestStart(RunMemory memory, Segment segment) =>
        memory.EntriesOf(memory.Model.Inputs.StartOf(segment.Form.State))
            .Select(Math.Abs).Where(start => start > 0).DefaultIfEmpty(1).Min();
}
