using System.Buffers.Binary;
using EcoSweep.Campaigns.Columns;
using EcoSweep.Campaigns.Designs;
using EcoSweep.Campaigns.Input;
using EcoSweep.Contracts;
using EcoSweep.Ecology;

namespace EcoSweep.Campaigns.Encodings;

/// <summary>A campaign as its journal keeps it.</summary>
/// <remarks>
/// It holds the resolved design, the models' columns and the key of every series. Exporting therefore asks nothing of the
/// models, whose revisions, defaults and columns a later release may have changed. Version 2 adds the number of checks
/// in a cell after the design, and the checks' keys after the others. Version 3 adds each model's equations and variables, and
/// each condition's formula. Version 4 has the large values before the design, as attachments. Version 5 adds each model's
/// stages, peaks and courses, and which variables are measures. Version 6 adds each model's drawn numbers, and which measures and
/// variables are yes or no; the labels of arrays that only count; and the starts of runs that go on from others. Version 7 adds
/// the sample. A campaign is written in the first version that can hold it.
/// </remarks>
internal static class ManifestEncoding
{
    private const byte PlainVersion = 1;
    private const byte VersionWithChecks = 2;
    private const byte VersionWithEquations = 3;
    private const byte VersionWithAttachments = 4;
    private const byte VersionWithStages = 5;
    private const byte VersionWithChance = 6;
    private const byte VersionWithSample = 7;

    private const int SmallestAttachmentBytes = 4096;

    public static byte[] Encode(CampaignHeader header, Design design, Func<int, ulong> keyOfSeries)
    {
        var (version, attachments, length) = Plan(header, design);
        var manifest = new byte[length];
        using var writer = new BinaryWriter(new MemoryStream(manifest));
        writer.WriteHeader(header, version, attachments);
        writer.WriteDesign(design, version, attachments);
        for (var series = 0; series < KeyCount(design); series++)
        {
            writer.Write(keyOfSeries(series));
        }

        return manifest;
    }

    /// <summary>The manifest's length, without the cost of its keys or the memory to hold it.</summary>
    public static long Length(CampaignHeader header, Design design) => Plan(header, design).Length;

    /// <summary>The offsets that part the header, each attachment, the design and the keys.</summary>
    public static List<int> Cuts(byte[] manifest, int seriesCount) => Read(manifest, (_, reader) =>
    {
        var attachments = manifest[0] >= VersionWithAttachments ? reader.Read7BitEncodedInt() : 0;
        List<int> cuts = [(int)reader.BaseStream.Position];
        for (var attachment = 0; attachment < attachments; attachment++)
        {
            var length = reader.Read7BitEncodedInt();
            cuts.Add((int)reader.BaseStream.Seek(length, SeekOrigin.Current));
        }

        cuts.Add(manifest.Length - (seriesCount * sizeof(ulong)));
        return cuts;
    });

    public static (CampaignHeader Header, Design Design) Decode(byte[] manifest) => Read(manifest, (header, reader) =>
    {
        var attachments = new AttachmentReader(manifest[0] >= VersionWithAttachments ? reader.ReadList(reader.ReadBlob) : []);
        var design = reader.ReadDesign(hasFormulas: manifest[0] >= VersionWithEquations, attachments) with
        {
            ChecksPerCell = manifest[0] >= VersionWithChecks ? reader.ReadInt32() : 0,
            Starts = manifest[0] >= VersionWithChance ? reader.ReadList(() => reader.ReadSettings(attachments)) : [],
            Sample = manifest[0] >= VersionWithSample ? reader.ReadSample(attachments) : null,
        };
        if (manifest.Length - reader.BaseStream.Position != (long)KeyCount(design) * sizeof(ulong))
        {
            throw new EndOfStreamException();
        }

        return (header, design);
    });

    /// <summary>The models alone, without the cost of the design.</summary>
    public static IReadOnlyList<ModelRecord> DecodeModels(byte[] manifest) => Read(manifest, (header, _) => header.Models);

    public static int KeyCount(Design design) => design.HasChecks ? 2 * design.SeriesCount : design.SeriesCount;

    /// <summary>The keys end the manifest, and are read in place.</summary>
    public static ulong Key(byte[] manifest, int series, int seriesCount) =>
        BinaryPrimitives.ReadUInt64LittleEndian(manifest.AsSpan(^((seriesCount - series) * sizeof(ulong))));

    private static (byte Version, AttachmentWriter Attachments, long Length) Plan(CampaignHeader header, Design design)
    {
        var attachments = new AttachmentWriter(SmallestAttachmentBytes);
        foreach (var setting in design.AllSettings)
        {
            attachments.Attach(setting.Value);
        }

        var version = VersionFor(header.Models, design, attachments);
        using var writer = new BinaryWriter(new CountingStream());
        writer.WriteHeader(header, version, attachments);
        writer.WriteDesign(design, version, attachments);
        return (version, attachments, writer.BaseStream.Length + ((long)KeyCount(design) * sizeof(ulong)));
    }

    private static void WriteHeader(this BinaryWriter writer, CampaignHeader header, byte version, AttachmentWriter attachments)
    {
        writer.Write(version);
        writer.Write(header.Name);
        writer.Write(header.Source);
        writer.WriteList(header.Inputs, input =>
        {
            writer.Write(input.Role);
            writer.Write(input.Path);
            writer.Write(input.Sha256);
        });
        writer.WriteList(header.Models, model => writer.WriteModel(model, version));
        if (version >= VersionWithAttachments)
        {
            writer.WriteList(attachments.All, attachment => writer.WriteBlob(attachment.Bytes));
        }
    }

    private static void WriteDesign(this BinaryWriter writer, Design design, byte version, AttachmentWriter attachments)
    {
        writer.WriteDesign(design, hasFormulas: version >= VersionWithEquations, attachments);
        if (version >= VersionWithChecks)
        {
            writer.Write(design.ChecksPerCell);
        }

        if (version >= VersionWithChance)
        {
            writer.WriteList(design.Starts, starts => writer.WriteSettings(starts, attachments));
        }

        if (version >= VersionWithSample)
        {
            writer.WriteSample(design.Sample, attachments);
        }
    }

    private static byte VersionFor(IReadOnlyList<ModelRecord> models, Design design, AttachmentWriter attachments)
    {
        if (design.Sample is not null)
        {
            return VersionWithSample;
        }

        if (models.Any(model => model.Drawn.Count > 0 || YesOrNoNames(model).Count > 0)
            || design.AllSettings.Any(setting => setting.Value is Value.Distribution or Value.Array { Counting: not [] })
            || design.Starts is not [])
        {
            return VersionWithChance;
        }

        if (models.Any(model => model.Stages.Count + model.Peaks.Count + model.Courses.Count > 0)
            || design.AllSettings.Any(setting => setting.Value is Value.NameList))
        {
            return VersionWithStages;
        }

        if (attachments.All.Count > 0)
        {
            return VersionWithAttachments;
        }

        if (models.Any(model => model.States.Count > 0) || design.Conditions.Any(condition => condition.When is not null))
        {
            return VersionWithEquations;
        }

        return design.HasChecks ? VersionWithChecks : PlainVersion;
    }

    private static T Read<T>(byte[] manifest, Func<CampaignHeader, BinaryReader, T> readOn)
    {
        using var reader = new BinaryReader(new MemoryStream(manifest));
        try
        {
            FormatVersion.Expect(reader.ReadByte(), VersionWithSample, "journal's campaign");
            var (name, source) = (reader.ReadString(), reader.ReadString());
            var inputs = reader.ReadList(() => new InputTable(reader.ReadString(), reader.ReadString(), reader.ReadString()));
            return readOn(new CampaignHeader(name, source, inputs, reader.ReadList(() => reader.ReadModel(manifest[0]))), reader);
        }
        catch (Exception error) when (error is IOException or FormatException or IndexOutOfRangeException)
        {
            throw new InvalidDataException("The journal's copy of the campaign is damaged.", error);
        }
    }

    private static void WriteModel(this BinaryWriter writer, ModelRecord model, byte version)
    {
        writer.Write(model.Name);
        writer.Write(model.Revision);
        writer.Write(model.Summary);
        writer.Write(model.Methods);
        writer.WriteList(model.Citations, writer.Write);
        writer.WriteList(model.Defaults, parameter =>
        {
            writer.Write(parameter.Name);
            writer.WriteValue(parameter.Value);
        });
        writer.WriteList(model.Measures, writer.WriteColumn);
        writer.WriteList(model.SpeciesColumns, writer.WriteColumn);
        if (version >= VersionWithEquations)
        {
            writer.Write(model.Equations);
            writer.WriteVariables(model.States, version);
        }

        if (version >= VersionWithStages)
        {
            writer.WriteVariables(model.Courses, version);
            writer.WriteVariables(model.Peaks, version);
            writer.WriteList(model.Stages, stage =>
            {
                writer.Write(stage.Name);
                writer.WriteList(stage.Sets, writer.Write);
                writer.Write(stage.IsInTurn);
                writer.WriteList(stage.Treatments, writer.Write);
            });
        }

        if (version >= VersionWithChance)
        {
            writer.WriteList(model.Drawn, writer.WriteColumn);
            writer.WriteList(YesOrNoNames(model), writer.Write);
        }
    }

    private static List<string> YesOrNoNames(ModelRecord model) =>
    [
        .. model.Measures.Where(each => each.IsYesOrNo).Select(each => each.Name)
            .Union(model.States.Concat(model.Courses).Where(each => each.IsYesOrNo).Select(each => each.Name)),
    ];

    private static ModelRecord ReadChance(this BinaryReader reader, ModelRecord model)
    {
        var (drawn, yesOrNo) = (reader.ReadList(reader.ReadColumn), reader.ReadList(reader.ReadString));
        return model with
        {
            Drawn = drawn,
            Measures = [.. model.Measures.Select(each => each with { IsYesOrNo = yesOrNo.Contains(each.Name) })],
            States = [.. model.States.Select(Marked)],
            Courses = [.. model.Courses.Select(Marked)],
        };

        StateVariable Marked(StateVariable variable) => variable with { IsYesOrNo = yesOrNo.Contains(variable.Name) };
    }

    private static void WriteVariables(this BinaryWriter writer, IReadOnlyList<StateVariable> variables, byte version) =>
        writer.WriteList(variables, variable =>
        {
            writer.Write(variable.Name);
            writer.Write(variable.Label);
            writer.WriteList(variable.Sets, writer.Write);
            if (version >= VersionWithStages)
            {
                writer.Write(variable.IsMeasure);
            }
        });

    private static StateVariable[] ReadVariables(this BinaryReader reader, byte version) =>
        reader.ReadList(() => new StateVariable(reader.ReadString(), reader.ReadString(), reader.ReadList(reader.ReadString))
        {
            IsMeasure = version >= VersionWithStages && reader.ReadBoolean(),
        });

    private static StageDescription ReadStage(this BinaryReader reader) =>
        new(reader.ReadString(), reader.ReadList(reader.ReadString), reader.ReadBoolean(), reader.ReadList(reader.ReadString));

    private static ModelRecord ReadModel(this BinaryReader reader, byte version) =>
        version >= VersionWithChance ? reader.ReadChance(reader.ReadUpToStages(version)) : reader.ReadUpToStages(version);

    private static ModelRecord ReadUpToStages(this BinaryReader reader, byte version) => new(
        reader.ReadString(),
        reader.ReadInt32(),
        reader.ReadString(),
        reader.ReadString(),
        reader.ReadList(reader.ReadString),
        reader.ReadList(() => (reader.ReadString(), reader.ReadValue(AttachmentReader.None))),
        reader.ReadList(reader.ReadColumn),
        reader.ReadList(reader.ReadColumn))
    {
        Equations = version >= VersionWithEquations ? reader.ReadString() : "",
        States = version >= VersionWithEquations ? reader.ReadVariables(version) : [],
        Courses = version >= VersionWithStages ? reader.ReadVariables(version) : [],
        Peaks = version >= VersionWithStages ? reader.ReadVariables(version) : [],
        Stages = version >= VersionWithStages ? reader.ReadList(reader.ReadStage) : [],
    };

    private static void WriteColumn(this BinaryWriter writer, ResultColumn column)
    {
        writer.Write(column.Name);
        writer.Write(column.Kind.ToString());
        writer.Write(column.Label);
        writer.Write(column.Help);
        writer.WriteList(column.Categories, writer.Write);
    }

    private static ResultColumn ReadColumn(this BinaryReader reader) => new(
        reader.ReadString(),
        Enum.TryParse<ColumnKind>(reader.ReadString(), out var kind) ? kind : throw new FormatException(),
        reader.ReadString(),
        reader.ReadString(),
        reader.ReadList(reader.ReadString));
}

/// <summary>What a manifest holds before the design.</summary>
internal sealed record CampaignHeader(
    string Name, string Source, IReadOnlyList<InputTable> Inputs, IReadOnlyList<ModelRecord> Models);
