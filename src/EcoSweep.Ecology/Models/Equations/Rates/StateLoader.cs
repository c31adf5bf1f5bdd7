using System.Runtime.CompilerServices;
using EcoSweep.Ecology.Language.Code;
using EcoSweep.Ecology.Models.Equations.Inputs;
using EcoSweep.Ecology.Simulation.Populations;
using EcoSweep.Numerics.Stepping;
using EcoSweep.Numerics.Vectors;

namespace EcoSweep.Ecology.Models.Equations.Rates;

/// <summary>
/// Writes a state where the model's code reads it, and deals with formulas that are undefined at a density of 0.
/// </summary>
/// <param name="workspace">The run's memory.</param>
/// <param name="memory">Where the code reads.</param>
/// <param name="unknowns">The run's.</param>
/// <param name="isPlain">Whether each unknown is its value, and no density is ever below 0.</param>
internal sealed class StateLoader(Workspace workspace, RunMemory memory, Unknowns unknowns, bool isPlain)
{
    /// <summary>Limits are judged from two tiny values: e to this power, about 1e-120, and its square root.</summary>
    private const double LimitLevel = -276;

    /// <summary>In that, an absent density lies this many factors of e below all others.</summary>
    private const double AbsenceDepth = 25;

    /// <summary>
    /// Of the levels that the rates see: about 1e-250, and at most about 1e-31 where they divide by high powers.
    /// </summary>
    private const double LowestBottom = -576, HighestBottom = -72;

    private readonly DeepLevels _deep = new(unknowns);
    private readonly SlotCopier _copier = unknowns.Copier;
    private readonly Block _values = memory.Values, _time = memory.Time;
    private double _bottom = LowestBottom;
    private bool _isUndefinedAtZero;

    /// <summary>The code sees no time outside this, so rounding cannot take a step over a switch.</summary>
    public (double From, double To) TimeWindow { get; set; }

    /// <summary>See <see cref="DeepLevels.WereCrowded"/>.</summary>
    public bool WereLevelsCrowded => _deep.WereCrowded;

    /// <summary>Takes in the entries that are no unknowns.</summary>
    public void LoadConstants() => unknowns.Constants.CopyTo(_values.First(unknowns.Constants.Length));

    /// <summary>Finds whether the rates are numbers when all amounts are 0, and if not, how near to 0 they still are.</summary>
    public void FindBottom(Block state, KernelCode[] rates)
    {
        _isUndefinedAtZero = !AreRatesFinite(state, rates, factor: 0);
        _bottom = LowestBottom;
        for (var isFinite = !_isUndefinedAtZero; !isFinite && _bottom < HighestBottom; _bottom /= 2)
        {
            // The Jacobian has twice the powers that the rates have, so the bottom is half as deep as where those are finite.
            isFinite = AreRatesFinite(state, rates, Elementary.Exp(_bottom));
        }
    }

    /// <summary>A lane raises no deep level.</summary>
    public void Narrow(Corridor corridor)
    {
        for (var unknown = 0; _isUndefinedAtZero && unknown < unknowns.Count; unknown++)
        {
            corridor.Bound(unknown, low: unknowns.IsLevel(unknown) ? _bottom : double.NegativeInfinity);
        }
    }

    /// <summary>Loads each value as it is, which for a very deep level is 0.</summary>
    /// <param name="state">The unknowns.</param>
    /// <param name="given">By slot, values to load in place of theirs, where they are numbers.</param>
    [MethodImpl(Inline)]
    public void Load(Block state, ReadOnlySpan<double> given = default) =>
        Scatter(isPlain && given.IsEmpty ? state : NaturalWith(state, given));

    /// <summary>The same at any time.</summary>
    public void LoadAt(Block state, double time, ReadOnlySpan<double> given)
    {
        Load(state, given);
        _time[0] = time;
    }

    /// <summary>For a state without levels, at a time that then holds until the next is loaded.</summary>
    [MethodImpl(Inline)]
    public void LoadPlain(Block state, double time)
    {
        TimeWindow = (time, time);
        _copier.Scatter(state, _values);
        _time[0] = time;
    }

    /// <summary>The values in some slots of such a state, without loading it.</summary>
    [MethodImpl(Inline)]
    public void ReadPlain(Block state, int[] slots, Span<double> values)
    {
        var unknownAt = unknowns.UnknownAt;
        for (var at = 0; at < slots.Length; at++)
        {
            values[at] = unknownAt[slots[at]] is >= 0 and var unknown ? state[unknown] : unknowns.Constants[slots[at]];
        }
    }

    [MethodImpl(Inline)]
    public double WithinWindow(double time) => AtMost(AtLeast(time, TimeWindow.From), TimeWindow.To);

    /// <summary>The value in each slot, with no level at 0.</summary>
    public double[] ValuesAboveZero(Block state)
    {
        unknowns.ToNatural(state, Natural);
        _deep.Raise(state, LowestBottom, Natural);
        var values = new double[unknowns.Layout.SlotCount];
        unknowns.WriteNatural(Natural, values);
        return values;
    }

    /// <summary>The same with no level at 0, if that is asked for or the rates need it.</summary>
    /// <returns>The value loaded for each unknown, if it was asked to divide by levels.</returns>
    [MethodImpl(Hot)]
    public Block LoadForRates(Block state, bool dividesByLevels)
    {
        if (!dividesByLevels && unknowns.TryScatterValues(state, _values))
        {
            _time[0] = WithinWindow(_time[0]);
            return Natural;
        }

        unknowns.ToNatural(state, Natural);
        if (dividesByLevels || _isUndefinedAtZero)
        {
            _deep.Raise(state, _bottom, Natural);
        }

        Scatter(Natural);
        return Natural;
    }

    public bool HasZeroDensity(Block state)
    {
        var values = unknowns.ValuesOf(state);
        return DensitySlots().Any(slot => values[slot] == 0);
    }

    /// <summary>
    /// Replaces each result that is not finite by its limit as the densities that are 0 go to 0 from above, if it has one. So
    /// N log N is 0 for an absent species. An infinity that no such density causes stays, and all else becomes NaN.
    /// </summary>
    /// <param name="state">What the results are for.</param>
    /// <param name="results">As computed from that.</param>
    /// <param name="compute">Computes them from whatever is loaded. Its last call is nearest to the limit.</param>
    public void TakeLimits(Block state, Span<double> results, Func<double[]> compute)
    {
        LoadNearZero(state, LimitLevel / 2, unevenness: 1);
        var far = compute();
        LoadNearZero(state, LimitLevel, unevenness: 0);
        var near = compute();
        LoadConstants();
        for (var at = 0; at < results.Length; at++)
        {
            var isOwnInfinity = results[at] == near[at] && results[at] == far[at];
            results[at] = double.IsFinite(results[at]) || isOwnInfinity ? results[at] : LimitOf(far[at], near[at]);
        }
    }

    private Block Natural { get; } = workspace.Block(unknowns.Layout.EntryCount);

    private static double LimitOf(double far, double near) => near switch
    {
        _ when !double.IsFinite(far) => double.NaN,
        _ when Math.Abs(near - far) <= 1e-9 * Math.Abs(far) => near,
        _ when Math.Abs(near) <= 1e-3 * Math.Abs(far) => 0,
        _ => double.NaN,
    };

    private Block NaturalWith(Block state, ReadOnlySpan<double> given)
    {
        unknowns.ToNatural(state, Natural);
        for (var i = 0; !given.IsEmpty && i < unknowns.Count; i++)
        {
            Natural[i] = double.IsNaN(given[unknowns.SlotOf[i]]) ? Natural[i] : given[unknowns.SlotOf[i]];
        }

        return Natural;
    }

    /// <summary>Absent densities are uneven in one of the two loads, so that their ratio does not pass for a limit.</summary>
    private void LoadNearZero(Block state, double bottom, double unevenness)
    {
        unknowns.ToNatural(state, Natural);
        _deep.Raise(state, bottom, Natural);
        LoadConstants();
        Scatter(Natural);
        var absent = Elementary.Exp(bottom - AbsenceDepth);
        var count = 0;
        foreach (var slot in DensitySlots())
        {
            _values[slot] = _values[slot] == 0 ? absent * (1 + (unevenness / ++count)) : _values[slot];
        }
    }

    private IEnumerable<int> DensitySlots() =>
        unknowns.Layout.Quantities.Where(each => each.IsDensity).SelectMany(each => each.Slots);

    private bool AreRatesFinite(Block state, KernelCode[] rates, double factor)
    {
        Load(state);
        foreach (var segment in unknowns.Segments)
        {
            for (var i = segment.First; (segment.IsDensity || segment.IsLogarithmic) && i < segment.End; i++)
            {
                _values[unknowns.SlotOf[i]] = factor * (Natural[i] == 0 ? 1 : Natural[i]);
            }
        }

        memory.Machine.Run(rates);
        var areFinite = true;
        for (var i = 0; i < unknowns.Count; i++)
        {
            areFinite &= double.IsFinite(memory.Rates[unknowns.SlotOf[i]]);
        }

        return areFinite;
    }

    [MethodImpl(Inline)]
    private void Scatter(Block natural)
    {
        _copier.Scatter(natural, _values);
        _time[0] = WithinWindow(_time[0]);
    }
}
