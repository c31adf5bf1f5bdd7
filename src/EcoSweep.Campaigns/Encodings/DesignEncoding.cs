using EcoSweep.Campaigns.Designs;
using EcoSweep.Contracts;
using EcoSweep.Ecology;

namespace EcoSweep.Campaigns.Encodings;

/// <summary>The design's part of a manifest.</summary>
internal static class DesignEncoding
{
    /// <summary>With formulas, each condition is followed by the text of its own, or an empty one.</summary>
    public static void WriteDesign(this BinaryWriter writer, Design design, bool hasFormulas, AttachmentWriter attachments)
    {
        writer.WriteList(design.Factors, factor => writer.WriteFactor(factor, attachments));
        writer.Write(design.Layout is CrossedLayout);
        if (design.Layout is CrossedLayout crossed)
        {
            writer.WriteList(crossed.Exclusions, rule => writer.WriteCondition(rule, hasFormulas));
            writer.Write(crossed.Replicates);
            writer.Write(crossed.Community);
        }
        else
        {
            writer.WriteRows(design.Layout);
        }

        writer.Write(design.Seed);
        writer.Write(design.IsPaired);
        writer.WriteSettings(design.Common, attachments);
        writer.WriteList(design.Constants, writer.Write);
        writer.WriteList(design.Overrides, rule =>
        {
            writer.WriteCondition(rule.Where, hasFormulas);
            writer.WriteSettings(rule.Settings, attachments);
        });
        writer.WriteList(design.Communities, writer.WriteCommunity);
    }

    public static Design ReadDesign(this BinaryReader reader, bool hasFormulas, AttachmentReader attachments)
    {
        var factors = reader.ReadList(() => reader.ReadFactor(attachments));
        Condition ReadCondition() => reader.ReadCondition(factors, hasFormulas);

        ILayout layout = reader.ReadBoolean()
            ? new CrossedLayout(factors, reader.ReadList(ReadCondition), reader.ReadInt32(), reader.ReadInt32())
            : reader.ReadRows();
        return new Design(factors, layout)
        {
            Seed = reader.ReadInt64(),
            IsPaired = reader.ReadBoolean(),
            Common = reader.ReadSettings(attachments),
            Constants = reader.ReadList(reader.ReadString),
            Overrides = reader.ReadList(() => new Override(ReadCondition(), reader.ReadSettings(attachments))),
            Communities = reader.ReadList(reader.ReadCommunity),
        };
    }

    /// <summary>A count of 0 stands for none.</summary>
    public static void WriteSample(this BinaryWriter writer, Sample? sample, AttachmentWriter attachments)
    {
        writer.Write(sample?.Count ?? 0);
        writer.Write(sample?.HasSensitivity ?? false);
        writer.WriteSettings(sample?.Parameters ?? [], attachments);
    }

    public static Sample? ReadSample(this BinaryReader reader, AttachmentReader attachments) =>
        new Sample(reader.ReadInt32(), reader.ReadBoolean(), reader.ReadSettings(attachments)) is { Count: > 0 } sample
            ? sample
            : null;

    private static void WriteFactor(this BinaryWriter writer, Factor factor, AttachmentWriter attachments)
    {
        writer.Write(factor.Name);
        writer.Write(factor.Title);
        writer.Write((byte)factor.Kind);
        writer.Write(factor.ShowsValues);
        writer.Write(factor.IsRange);
        if (factor.Levels is LevelRange range)
        {
            writer.Write(range.From);
            writer.Write(range.To);
            writer.Write(range.Count);
            writer.Write(range.IsLog);
            return;
        }

        writer.WriteList(factor.Levels, level =>
        {
            writer.Write(level.Label);
            writer.Write(level.Number);
            writer.WriteSettings(level.Settings, attachments);
        });
    }

    private static Factor ReadFactor(this BinaryReader reader, AttachmentReader attachments)
    {
        var (name, title) = (reader.ReadString(), reader.ReadString());
        var (kind, showsValues) = (reader.ReadByte(), reader.ReadBoolean());
        IReadOnlyList<Level> levels = reader.ReadBoolean()
            ? new LevelRange(name, reader.ReadDouble(), reader.ReadDouble(), reader.ReadInt32(), reader.ReadBoolean())
            : reader.ReadList(() => new Level(reader.ReadString(), reader.ReadDouble(), reader.ReadSettings(attachments)));
        return new Factor(name, (FactorKind)kind, levels) { Title = title, ShowsValues = showsValues };
    }

    private static void WriteRows(this BinaryWriter writer, ILayout layout)
    {
        writer.Write7BitEncodedInt(layout.CellCount);
        for (var cell = 0; cell < layout.CellCount; cell++)
        {
            writer.WriteList(layout.Levels(cell), writer.Write7BitEncodedInt);
        }

        writer.Write7BitEncodedInt(layout.SeriesCount);
        for (var index = 0; index < layout.SeriesCount; index++)
        {
            var row = layout.Series(index);
            writer.Write(row.Cell);
            writer.Write(row.FirstReplicate);
            writer.Write(row.Replicates);
            writer.Write(row.Name ?? "");
            writer.Write(row.Community);
        }
    }

    private static RowLayout ReadRows(this BinaryReader reader) => new(
        reader.ReadList(() => reader.ReadList(reader.Read7BitEncodedInt)),
        reader.ReadList(() => new Series(
            reader.ReadInt32(),
            reader.ReadInt32(),
            reader.ReadInt32(),
            reader.ReadString() is { Length: > 0 } name ? name : null,
            reader.ReadInt32())));

    public static void WriteSettings(this BinaryWriter writer, IReadOnlyList<Setting> settings, AttachmentWriter attachments) =>
        writer.WriteList(settings, setting =>
        {
            writer.Write(setting.Name);
            writer.WriteValue(setting.Value, attachments);
            if (setting.Value is Value.Array array)
            {
                writer.Write(array.Source);
            }
        });

    public static Setting[] ReadSettings(this BinaryReader reader, AttachmentReader attachments) => reader.ReadList(() =>
    {
        var (name, value) = (reader.ReadString(), reader.ReadValue(attachments));
        return new Setting(name, value is Value.Array array ? array with { Source = reader.ReadString() } : value);
    });

    // A condition names at least one level of a factor, so an empty list can stand for "any".
    private static void WriteCondition(this BinaryWriter writer, Condition condition, bool hasFormula)
    {
        writer.WriteList(condition.Levels, levels => writer.WriteList(levels ?? [], writer.Write));
        if (hasFormula)
        {
            writer.Write(condition.When?.Text ?? "");
        }
    }

    private static Condition ReadCondition(this BinaryReader reader, Factor[] factors, bool hasFormula) =>
        new(reader.ReadList(() => reader.ReadList(reader.ReadInt32) is { Length: > 0 } levels ? levels : null))
        {
            When = hasFormula && reader.ReadString() is { Length: > 0 } text ? new FactorFormula(text, factors) : null,
        };
}
