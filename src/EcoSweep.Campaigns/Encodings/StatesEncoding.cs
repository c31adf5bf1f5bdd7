using EcoSweep.Contracts;
using EcoSweep.Ecology;

namespace EcoSweep.Campaigns.Encodings;

/// <summary>
/// The stages and states that end a payload. A list of states has each variable with its members once, and then the numbers at
/// each time. Where there are stages, each of those times names one by its place from 1, or none by 0.
/// </summary>
internal static class StatesEncoding
{
    public static void WriteStages(this BinaryWriter writer, IReadOnlyList<StageOutcome> all) => writer.WriteList(all, stage =>
    {
        writer.Write(stage.Name);
        writer.Write(stage.Member);
        writer.Write((byte)stage.Status.ToCode().Number);
        writer.Write(stage.Time);
        writer.Write7BitEncodedInt(stage.Richness);
        writer.Write(stage.Message);
        writer.Write(stage.EndsMainLine);
    });

    public static StageOutcome[] ReadStages(this BinaryReader reader) => reader.ReadList(() => new StageOutcome(
        reader.ReadString(),
        reader.ReadString(),
        new StatusCode(reader.ReadByte()).ToStatus(),
        reader.ReadDouble(),
        reader.Read7BitEncodedInt(),
        reader.ReadString())
    {
        EndsMainLine = reader.ReadBoolean(),
    });

    public static void WriteStates(
        this BinaryWriter writer, IReadOnlyList<StateValues> states, IReadOnlyList<StageOutcome> stages)
    {
        OrderedDictionary<string, StateValues> variables = [];
        foreach (var values in states)
        {
            variables.TryAdd(KeyOf(values), values);
        }

        writer.WriteList(variables.Values, variable =>
        {
            writer.Write(variable.Variable);
            writer.WriteList(variable.Sets, writer.Write);
            writer.WriteList(variable.Members, members => writer.WriteList(members, writer.Write));
        });
        var places = stages is [] ? null : stages.Index().ToDictionary(stage => stage.Item, stage => stage.Index + 1);
        writer.WriteList(states, values =>
        {
            writer.Write7BitEncodedInt(variables.IndexOf(KeyOf(values)));
            if (places is not null)
            {
                writer.Write7BitEncodedInt(values.Stage is null ? 0 : places[values.Stage]);
            }

            writer.Write(values.Time);
            writer.WriteAmounts(values.Values);
        });
    }

    public static StateValues[] ReadStates(this BinaryReader reader, StageOutcome[] stages)
    {
        var variables = reader.ReadList(() => (
            Name: reader.ReadString(),
            Sets: reader.ReadList(reader.ReadString),
            Members: reader.ReadList(() => reader.ReadList(reader.ReadString))));
        return reader.ReadList(() =>
        {
            var (name, sets, members) = variables[reader.Read7BitEncodedInt()];
            var stage = stages is [] ? null : stages.ElementAtOrDefault(reader.Read7BitEncodedInt() - 1);
            var time = reader.ReadDouble();
            return new StateValues(name, sets, members, reader.ReadAmounts()) { Time = time, Stage = stage };
        });
    }

    /// <summary>Peaks have one member each, and all else has all members. So the first of each set tells them apart.</summary>
    public static string KeyOf(StateValues values) =>
        values.Members is []
            ? values.Variable
            : values.Members.Aggregate(values.Variable, (key, members) => $"{key}\0{members[0]}");
}
