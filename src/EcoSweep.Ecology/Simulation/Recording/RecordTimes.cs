using EcoSweep.Ecology.Simulation.Loop;
using EcoSweep.Numerics.Vectors;

namespace EcoSweep.Ecology.Simulation.Recording;

/// <summary>The parameter <c>record_times</c>, and what the built-in models record.</summary>
internal static class RecordTimes
{
    public const string Name = SolverSettings.RecordTimesName;

    /// <summary>In one run's result, which travels and is stored whole.</summary>
    public const int MostValues = 2_000_000;

    /// <summary>In ascending order, each once.</summary>
    public static double[] In(Scenario scenario) => In(scenario.Values.GetValueOrDefault(Name));

    public static double[] In(Value? value) => value switch
    {
        Value.Number time => [time.Amount],
        Value.List times => Ascend(times.Amounts.AsSpan()) ? [.. times.Amounts] : [.. times.Amounts.Distinct().Order()],
        _ => [],
    };

    public static IEnumerable<Problem> Check(Scenario scenario)
    {
        if (In(scenario) is not [.., var last] times)
        {
            yield break;
        }

        var endTime = scenario.Model.LatestTime(scenario);
        if (last > endTime)
        {
            yield return new(
                Name, $"{Name} has {Value.Spell(last)}, after end_time = {Value.Spell(endTime)}. Remove it, or end later.");
        }

        if ((times.Length + 1.0) * scenario.Model.StateCount(scenario) > MostValues)
        {
            yield return new(Name, $"{Name} would keep more than {MostValues} numbers for each run. Record fewer times.");
        }
    }

    /// <summary>For a built-in model: null unless there are times to record.</summary>
    public static StateRecorder? Recorder(
        Workspace workspace, Scenario scenario, Dynamics dynamics, Func<double[], IEnumerable<StateValues>> describe) =>
        In(scenario) is [_, ..] times ? new(workspace, dynamics, times, describe) : null;

    public static Outcome OutcomeOf(Ending ending, StateRecorder? recorder) => recorder?.OutcomeOf(ending) ?? ending.ToOutcome();

    public static StateVariable VariableOf(Column speciesColumn) => new(speciesColumn.Name, speciesColumn.Label, ["species"]);

    /// <summary>A variable for each column. A species that has left has density 0, and no other value.</summary>
    public static IEnumerable<StateValues> OfSpecies(string[] names, IReadOnlyList<Column> columns, IEnumerable<Survivor> present)
    {
        var byName = present.ToLookup(species => species.Name);
        return [.. columns.Select(column =>
            new StateValues(column.Name, ["species"], [names], Array.ConvertAll(names, name => ValueOf(name, column))))];

        double ValueOf(string name, Column column) =>
            byName[name].FirstOrDefault()?.Values[column.Name] ?? (column == CommunityMeasures.Density ? 0 : double.NaN);
    }

    private static bool Ascend(ReadOnlySpan<double> times)
    {
        var at = 1;
        while (at < times.Length && times[at - 1] < times[at])
        {
            at++;
        }

        return at >= times.Length;
    }
}
