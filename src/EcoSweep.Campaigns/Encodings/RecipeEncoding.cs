using System.Collections.Concurrent;
using System.IO.Hashing;
using EcoSweep.Contracts;
using EcoSweep.Ecology;

namespace EcoSweep.Campaigns.Encodings;

/// <summary>A canonical scenario as bytes: what travels to a worker, and what a run's identity is a hash of.</summary>
/// <remarks>
/// In place of its name, a model file has its equations. For travel, they and whatever is large become attachments. An
/// identity is the hash of the bytes without any, so it does not depend on how they are packed.
/// </remarks>
internal static class RecipeEncoding
{
    public const byte Version = 1;

    private const int SmallestAttachmentBytes = 256;

    /// <summary>From this revision of model files on, an identity leaves out the background of a large array.</summary>
    private const int FirstRevisionWithSparseKeys = 2;

    /// <summary>Stands in the place of a model's name, before the place of its equations among the attachments.</summary>
    private const string AttachedModel = "";

    private enum SpeciesSource : byte
    {
        Drawn = 0,
        Table = 1,
        AttachedTable = 2,
    }

    [ThreadStatic]
    private static BinaryWriter? _scratch;

    /// <summary>
    /// The models that recipes have brought, by their equations. A worker serves one campaign, so they are few.
    /// </summary>
    private static readonly ConcurrentDictionary<string, Lazy<Model>> Brought = [];

    public static Recipe Encode(Scenario scenario)
    {
        var attachments = new AttachmentWriter(SmallestAttachmentBytes);
        var body = Write(scenario, scenario.Model.Revision, attachments).ToArray();
        return new Recipe(body, attachments.All);
    }

    public static ulong Key(Scenario scenario) => Key(scenario, scenario.Model.Revision);

    /// <summary>The key that the scenario has under another revision of its model.</summary>
    public static ulong Key(Scenario scenario, int revision) =>
        XxHash3.HashToUInt64(Write(scenario, revision, attachments: null));

    /// <param name="recipe">As <see cref="Encode"/> has made it.</param>
    /// <param name="models">The built-in ones.</param>
    /// <param name="freeNumbers">Gets the offset in the body of each free number.</param>
    public static Scenario Decode(Recipe recipe, IReadOnlyList<Model> models, List<(string Name, int Offset)>? freeNumbers = null)
    {
        var attachments = new AttachmentReader([.. recipe.Attachments.Select(attachment => attachment.Bytes)]);
        using var reader = new BinaryReader(new MemoryStream(recipe.Body));
        FormatVersion.Expect(reader.ReadByte(), Version, "recipe");
        var model = ReadModel(reader, attachments, models);
        var scenario = new Scenario(model) { Seed = reader.ReadInt64(), StreamKey = reader.ReadUInt64() };
        return scenario with
        {
            Values = scenario.Values.AddRange(reader.ReadList(ReadSetting)),
            Constants = scenario.Constants.AddRange(
                reader.ReadList(() => KeyValuePair.Create(reader.ReadString(), reader.ReadDouble()))),
            Species = ReadSpecies(reader, attachments),
        };

        KeyValuePair<string, Value> ReadSetting()
        {
            var (name, value) = (reader.ReadString(), reader.ReadValue(attachments));
            if (value is Value.Number && model.IsFreeNumber(name))
            {
                freeNumbers?.Add((name, (int)reader.BaseStream.Position - sizeof(double)));
            }

            return new(name, value);
        }
    }

    private static Model ReadModel(BinaryReader reader, AttachmentReader attachments, IReadOnlyList<Model> models)
    {
        var name = reader.ReadString();
        var model = name == AttachedModel
            ? FromEquations(((Value.Formula)attachments.At(reader.Read7BitEncodedInt())).Text)
            : models.FirstOrDefault(builtIn => builtIn.Name == name);
        var revision = reader.ReadInt32();
        return model?.Revision == revision
            ? model
            : throw new InvalidDataException($"This ecosweep lacks revision {revision} of model {model?.Identity ?? name}.");
    }

    private static SpeciesTable? ReadSpecies(BinaryReader reader, AttachmentReader attachments) =>
        (SpeciesSource)reader.ReadByte() switch
        {
            SpeciesSource.Table => reader.ReadCommunity(),
            SpeciesSource.AttachedTable => ((Value.Members)attachments.At(reader.Read7BitEncodedInt())).Table,
            _ => null,
        };

    private static Model FromEquations(string text) =>
        Brought.GetOrAdd(text, static equations => new(() => Model.FromEquations(equations, "the model"))).Value;

    /// <summary>The bytes stay valid until this thread's next call.</summary>
    private static ReadOnlySpan<byte> Write(Scenario scenario, int revision, AttachmentWriter? attachments)
    {
        var writer = _scratch ??= new BinaryWriter(new MemoryStream());
        var stream = (MemoryStream)writer.BaseStream;
        stream.SetLength(0);
        writer.Write(Version);
        WriteModel(writer, scenario.Model, attachments);
        writer.Write(revision);
        writer.Write(scenario.Seed);
        writer.Write(scenario.StreamKey);
        writer.Write7BitEncodedInt(scenario.Values.Count);
        foreach (var (name, value) in scenario.Values)
        {
            writer.Write(name);
            if (attachments is null && revision >= FirstRevisionWithSparseKeys
                && value is Value.Array { Amounts.Count: >= SparseAmounts.LeastCount })
            {
                writer.WriteCompactValue(value);
                continue;
            }

            writer.WriteValue(value, attachments);
        }

        writer.Write7BitEncodedInt(scenario.Constants.Count);
        foreach (var (name, amount) in scenario.Constants)
        {
            writer.Write(name);
            writer.Write(amount);
        }

        WriteSpecies(writer, scenario.Species, attachments);
        return stream.GetBuffer().AsSpan(0, (int)stream.Length);
    }

    private static void WriteModel(BinaryWriter writer, Model model, AttachmentWriter? attachments)
    {
        if (attachments is not null && model.Equations is { } equations)
        {
            writer.Write(AttachedModel);
            writer.Write7BitEncodedInt(attachments.AttachAnySize(new Value.Formula(equations)));
        }
        else
        {
            writer.Write(model.Identity);
        }
    }

    private static void WriteSpecies(BinaryWriter writer, SpeciesTable? table, AttachmentWriter? attachments)
    {
        if (table is null)
        {
            writer.Write((byte)SpeciesSource.Drawn);
        }
        else if (attachments?.Attach(new Value.Members(table)) is { } place)
        {
            writer.Write((byte)SpeciesSource.AttachedTable);
            writer.Write7BitEncodedInt(place);
        }
        else
        {
            writer.Write((byte)SpeciesSource.Table);
            writer.WriteCommunity(table);
        }
    }
}
