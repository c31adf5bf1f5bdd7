using EcoSweep.Contracts;
using EcoSweep.Ecology;

namespace EcoSweep.Campaigns.Encodings;

/// <summary>The states that end a payload: each variable with its members once, and then the numbers at each time.</summary>
internal static class StatesEncoding
{
    public static void WriteStates(this BinaryWriter writer, IReadOnlyList<StateValues> states)
    {
        List<StateValues> variables = [.. states.DistinctBy(values => values.Variable)];
        writer.WriteList(variables, variable =>
        {
            writer.Write(variable.Variable);
            writer.WriteList(variable.Sets, writer.Write);
            writer.WriteList(variable.Members, members => writer.WriteList(members, writer.Write));
        });
        writer.WriteList(states, values =>
        {
            writer.Write7BitEncodedInt(variables.FindIndex(variable => variable.Variable == values.Variable));
            writer.Write(values.Time);
            writer.WriteList(values.Values, amount => writer.Write(double.IsNaN(amount) ? double.NaN : amount));
        });
    }

    public static StateValues[] ReadStates(this BinaryReader reader)
    {
        var variables = reader.ReadList(() => (
            Name: reader.ReadString(),
            Sets: reader.ReadList(reader.ReadString),
            Members: reader.ReadList(() => reader.ReadList(reader.ReadString))));
        return reader.ReadList(() =>
        {
            var (name, sets, members) = variables[reader.Read7BitEncodedInt()];
            var time = reader.ReadDouble();
            return new StateValues(name, sets, members, reader.ReadAmounts()) { Time = time };
        });
    }
}
