using System.Collections.Concurrent;
using System.IO.Hashing;
using EcoSweep.Contracts;
using EcoSweep.Ecology;

namespace EcoSweep.Campaigns.Encodings;

/// <summary>A canonical scenario as bytes: what travels to a worker, and what a run's identity is a hash of.</summary>
/// <remarks>In place of its name, a model file has its equations.</remarks>
internal static class RecipeEncoding
{
    public const byte Version = 1;

    [ThreadStatic]
    private static BinaryWriter? _scratch;

    /// <summary>
    /// The models that recipes have brought, by their equations. A worker serves one campaign, so they are few.
    /// </summary>
    private static readonly ConcurrentDictionary<string, Lazy<Model>> Brought = [];

    public static byte[] Encode(Scenario scenario) => Write(scenario, scenario.Model.Revision).ToArray();

    public static ulong Key(Scenario scenario) => Key(scenario, scenario.Model.Revision);

    /// <summary>The key that the scenario has under another revision of its model.</summary>
    public static ulong Key(Scenario scenario, int revision) => XxHash3.HashToUInt64(Write(scenario, revision));

    public static Scenario Decode(byte[] recipe, IReadOnlyList<Model> models)
    {
        using var reader = new BinaryReader(new MemoryStream(recipe));
        FormatVersion.Expect(reader.ReadByte(), Version, "recipe");
        var (name, revision) = (reader.ReadString(), reader.ReadInt32());
        var model = (name.Contains('\n') ? [FromEquations(name)] : models)
            .FirstOrDefault(model => model.Identity == name && model.Revision == revision)
            ?? throw new InvalidDataException($"This ecosweep lacks revision {revision} of model {name}.");
        var scenario = new Scenario(model) { Seed = reader.ReadInt64(), StreamKey = reader.ReadUInt64() };
        return scenario with
        {
            Values = scenario.Values.AddRange(
                reader.ReadList(() => KeyValuePair.Create(reader.ReadString(), reader.ReadValue()))),
            Constants = scenario.Constants.AddRange(
                reader.ReadList(() => KeyValuePair.Create(reader.ReadString(), reader.ReadDouble()))),
            Species = reader.ReadBoolean() ? reader.ReadCommunity() : null,
        };
    }

    private static Model FromEquations(string text) =>
        Brought.GetOrAdd(text, static equations => new(() => Model.FromEquations(equations, "the model"))).Value;

    /// <summary>The bytes stay valid until this thread's next call.</summary>
    private static ReadOnlySpan<byte> Write(Scenario scenario, int revision)
    {
        var writer = _scratch ??= new BinaryWriter(new MemoryStream());
        var stream = (MemoryStream)writer.BaseStream;
        stream.SetLength(0);
        writer.Write(Version);
        writer.Write(scenario.Model.Identity);
        writer.Write(revision);
        writer.Write(scenario.Seed);
        writer.Write(scenario.StreamKey);
        writer.Write7BitEncodedInt(scenario.Values.Count);
        foreach (var (name, value) in scenario.Values)
        {
            writer.Write(name);
            writer.WriteValue(value);
        }

        writer.Write7BitEncodedInt(scenario.Constants.Count);
        foreach (var (name, amount) in scenario.Constants)
        {
            writer.Write(name);
            writer.Write(amount);
        }

        writer.Write(scenario.Species is not null);
        if (scenario.Species is { } table)
        {
            writer.WriteCommunity(table);
        }

        return stream.GetBuffer().AsSpan(0, (int)stream.Length);
    }
}
