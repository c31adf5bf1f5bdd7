using EcoSweep.Ecology.Language.Code;
using EcoSweep.Ecology.Language.Syntax;
using EcoSweep.Ecology.Models.Equations.Rates;

namespace EcoSweep.Ecology.Models.Equations.Events;

/// <summary>The events of a run, which all its stages share. Each member of an event is one of its own here.</summary>
internal sealed class EventTable
{
    /// <summary>Periods repeat together if each is a whole part of a time of at most so many of the longest.</summary>
    private const int MostPeriods = 1000;

    private readonly EquationDynamics _dynamics;

    public EventTable(EquationDynamics dynamics)
    {
        _dynamics = dynamics;
        var memory = dynamics.Memory;
        List<(CompiledEvent, int, Change)> all = [];
        foreach (var compiled in memory.Model.Events.All)
        {
            var change = new Change(dynamics, compiled.Change);
            for (int member = 0, count = MembersOf(compiled); member < count; member++)
            {
                all.Add((compiled, member, change));
            }
        }

        All = [.. all];
        Timed = PlacesOf(kind => kind is EventKind.At or EventKind.Every);
        Watched = PlacesOf(kind => kind == EventKind.When);
        Random = PlacesOf(kind => kind == EventKind.AtRate);
        Keys = Array.ConvertAll(
            All, each => memory.Model.Draws.AreAnyInRun || Random is not []
                ? memory.Members.KeyOf(each.Event.Key, each.Event.Sets, each.Member)
                : 0);
        Times = Timed is [] ? [] : ReadTimes();
    }

    /// <summary>In the order in which they happen at one time.</summary>
    public (CompiledEvent Event, int Member, Change Change)[] All { get; }

    /// <summary>For each entry of the schedule, each condition and each rate, its place among them.</summary>
    public int[] Timed { get; }

    public int[] Watched { get; }

    public int[] Random { get; }

    /// <summary>For each, what sets its draws apart from those of the others.</summary>
    public ulong[] Keys { get; }

    /// <summary>For each timed one, its first time and its period, which is infinite if it happens once.</summary>
    public (double First, double Period)[] Times { get; }

    /// <summary>Why those times cannot be used, or null.</summary>
    public string? Fault { get; private set; }

    /// <summary>From when on nothing happens that does not repeat, before an end time.</summary>
    public double RepeatsFrom(double endTime) =>
        Times.Where(each => each.First < endTime).Select(each => each.First).DefaultIfEmpty().Max();

    /// <summary>How often random numbers with a period are drawn before an end time.</summary>
    public double DrawsUntil(double endTime) =>
        Timed.Zip(Times).Where(each => All[each.First].Event.Source.Redrawn is not null)
            .Select(each => each.Second.Period).Distinct().Sum(period => Math.Ceiling(endTime / period));

    /// <summary>The shortest time after which the repeating events and some forcing all repeat; null if there is none.</summary>
    public double? CommonPeriod(double? forcing)
    {
        double[] periods = [.. Times.Select(each => each.Period).Append(forcing ?? double.NaN).Where(double.IsFinite).Distinct()];
        return Enumerable.Range(1, MostPeriods).Select(times => (double?)times * periods.Max())
            .FirstOrDefault(common => Array.TrueForAll(periods, period => IsWhole(common!.Value / period)));

        static bool IsWhole(double ratio) => Math.Abs(ratio - Math.Round(ratio)) <= 1e-14 * ratio;
    }

    public string Spell(int at)
    {
        var (compiled, member, _) = All[at];
        var source = compiled.Source.Spell();
        return compiled.Sets is [] ? source : _dynamics.Memory.Members.Spell($"{source} for ", compiled.Sets, member);
    }

    private int MembersOf(CompiledEvent compiled) => (int)_dynamics.Memory.Sized.MembersOf(compiled.Sets);

    private int[] PlacesOf(Func<EventKind, bool> isWanted)
    {
        List<int> places = [];
        for (var at = 0; at < All.Length; at++)
        {
            if (isWanted(All[at].Event.Source.Kind))
            {
                places.Add(at);
            }
        }

        return [.. places];
    }

    /// <summary>The row has the first times of an event's members, then their periods, and then the next event.</summary>
    private (double First, double Period)[] ReadTimes()
    {
        var reader = new RowReader(_dynamics, _dynamics.Memory.Model.Events.Times);
        var row = reader.Constants();
        var times = new (double First, double Period)[Timed.Length];
        foreach (var (entry, at) in Timed.Index())
        {
            var (compiled, member, _) = All[at];
            var first = (2 * entry) - member;
            var repeats = compiled.Source.Kind == EventKind.Every;
            times[entry] = (row[first], repeats ? row[first + MembersOf(compiled)] : double.PositiveInfinity);
            if (NeedOf(times[entry].First, times[entry].Period) is { } need)
            {
                Fault ??= $"The event {Spell(at)} {(reader.Flaw is { } flaw ? $"fails because {flaw}" : $"needs {need}")}.";
            }
        }

        return times;
    }

    private string? NeedOf(double first, double period) =>
        !(period > 0) ? "a period above 0"
        : double.IsNaN(first) ? "a time that is a number"
        : _dynamics.HasGenerations
            && (first != Math.Round(first) || period != Math.Round(period)) ? "whole numbers of generations"
        : null;
}
