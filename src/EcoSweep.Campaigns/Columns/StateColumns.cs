using EcoSweep.Ecology;

namespace EcoSweep.Campaigns.Columns;

/// <summary>The columns of states.csv that name members. A variable's second index of one set goes into SET_2.</summary>
internal sealed class StateColumns(IEnumerable<StateVariable> variables)
{
    public IReadOnlyList<string> Names { get; } = [.. variables.SelectMany(variable => NamesFor(variable.Sets)).Distinct()];

    /// <summary>For each entry, its member in each column, or "". The array is used again for the next.</summary>
    public IEnumerable<string[]> Members(StateValues state)
    {
        int[] columns = state.Sets is [] ? [] : [.. NamesFor(state.Sets).Select(name => Names.ToList().IndexOf(name))];
        var members = new string[Names.Count];
        Array.Fill(members, "");
        for (var entry = 0; entry < state.Values.Count; entry++)
        {
            for (int axis = columns.Length - 1, rest = entry; axis >= 0; axis--)
            {
                (rest, var position) = Math.DivRem(rest, state.Members[axis].Count);
                members[columns[axis]] = state.Members[axis][position];
            }

            yield return members;
        }
    }

    public static IEnumerable<string> NamesFor(IReadOnlyList<string> sets) =>
        sets.Select(
            (set, axis) => sets.Take(axis).Count(earlier => earlier == set) is > 0 and var before ? $"{set}_{before + 1}" : set);
}
