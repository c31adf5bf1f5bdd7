using System.IO.Hashing;
using System.Text;
using EcoSweep.Campaigns.Columns;
using EcoSweep.Contracts;
using EcoSweep.Ecology;

namespace EcoSweep.Campaigns.Encodings;

/// <summary>An outcome's time, measures, survivors and, if it has any, states as bytes.</summary>
/// <remarks>
/// Columns and categories are tagged with a hash of their name, never by position, so that one journal can hold results from
/// releases whose models have different columns.
/// </remarks>
internal sealed class PayloadEncoding(
    IReadOnlyList<ResultColumn> measures, IReadOnlyList<ResultColumn> speciesColumns, IReadOnlyList<ResultColumn>? drawn = null)
{
    public const byte Version = 1;

    /// <summary>For an outcome with stages, courses or peaks. It has the stages, and then three lists of states.</summary>
    private const byte VersionWithStages = 2;

    private const int UsualBytes = 256;

    private readonly TaggedColumns _runTags = new([.. measures, .. drawn ?? []], firstDrawn: measures.Count);
    private readonly TaggedColumns _speciesTags = new(speciesColumns, firstDrawn: speciesColumns.Count);

    /// <summary>For the results of one scenario.</summary>
    public static PayloadEncoding Of(Model model, IEnumerable<Column> drawn) => new(
        [.. model.Measures.Select(ResultColumn.Of)],
        [.. model.SpeciesColumns.Select(ResultColumn.Of)],
        [.. drawn.Select(ResultColumn.Of)]);

    public byte[] Encode(Outcome outcome)
    {
        var stream = new MemoryStream(UsualBytes);
        using var writer = new BinaryWriter(stream);
        var needsStages = outcome.Stages.Count + outcome.Courses.Count + outcome.Peaks.Count > 0;
        writer.Write(needsStages ? VersionWithStages : Version);
        writer.Write(outcome.Time);
        _runTags.WriteTags(writer);
        _runTags.WriteValues(writer, outcome.Measures);
        _speciesTags.WriteTags(writer);
        writer.WriteList(outcome.Survivors, survivor =>
        {
            writer.Write(survivor.Name);
            _speciesTags.WriteValues(writer, survivor.Values);
        });
        if (needsStages)
        {
            writer.WriteStages(outcome.Stages);
            Array.ForEach([outcome.States, outcome.Courses, outcome.Peaks], states => writer.WriteStates(states, outcome.Stages));
        }
        else if (outcome.States.Count > 0)
        {
            writer.WriteStates(outcome.States, stages: []);
        }

        return stream.ToArray();
    }

    public (double Time, double[] Measures) DecodeMeasures(byte[] payload)
    {
        if (payload.Length == 0)
        {
            return (double.NaN, _runTags.Blank());
        }

        using var reader = Open(payload);
        return (reader.ReadDouble(), _runTags.ReadValues(reader, _runTags.ReadTags(reader, payload)));
    }

    public IReadOnlyList<SpeciesRow> DecodeSurvivors(byte[] payload)
    {
        if (payload.Length == 0)
        {
            return [];
        }

        using var reader = Open(payload);
        return ReadSurvivors(reader, payload);
    }

    public RunCourse DecodeCourse(byte[] payload)
    {
        if (payload.Length == 0)
        {
            return RunCourse.None;
        }

        using var reader = Open(payload);
        ReadSurvivors(reader, payload);
        if (payload[0] < VersionWithStages)
        {
            var hasStates = reader.BaseStream.Position < payload.Length;
            return RunCourse.None with { States = hasStates ? reader.ReadStates(stages: []) : [] };
        }

        var stages = reader.ReadStages();
        return new(stages, reader.ReadStates(stages), reader.ReadStates(stages), reader.ReadStates(stages));
    }

    public static uint Tag(string name) => XxHash32.HashToUInt32(Encoding.UTF8.GetBytes(name));

    /// <summary>Passes over the time and the measures first.</summary>
    private SpeciesRow[] ReadSurvivors(BinaryReader reader, byte[] payload)
    {
        reader.ReadDouble();
        var measureBytes = reader.Read7BitEncodedInt() * (sizeof(uint) + sizeof(double));
        reader.BaseStream.Position += measureBytes;
        var positions = _speciesTags.ReadTags(reader, payload);
        return reader.ReadList(() => new SpeciesRow(reader.ReadString(), _speciesTags.ReadValues(reader, positions)));
    }

    private static BinaryReader Open(byte[] payload)
    {
        var reader = new BinaryReader(new MemoryStream(payload));
        FormatVersion.Expect(reader.ReadByte(), VersionWithStages, "result");
        return reader;
    }

    /// <summary>The tag of a drawn number has a tilde, since another model's measure may have its name.</summary>
    private sealed class TaggedColumns(IReadOnlyList<ResultColumn> columns, int firstDrawn)
    {
        private readonly uint[] _tags =
            [.. columns.Select((column, at) => Tag(at < firstDrawn ? column.Name : $"~{column.Name}"))];

        private readonly string[] _keys = [.. columns.Select((column, at) =>
            at < firstDrawn ? column.Name : Outcome.KeyOfDrawn(column.Name, columns.Take(firstDrawn).Select(each => each.Name)))];

        private readonly uint[][] _categories = [.. columns.Select(column => column.Categories.Select(Tag).ToArray())];

        private byte[] TagBytes => field ??= BinaryFields.Encode(writer => writer.WriteList(_tags, writer.Write));

        private int[] OwnPositions => field ??= Array.ConvertAll(_tags, tag => Array.IndexOf(_tags, tag));

        public double[] Blank()
        {
            var values = new double[_tags.Length];
            Array.Fill(values, double.NaN);
            return values;
        }

        public void WriteTags(BinaryWriter writer) => writer.Write(TagBytes);

        /// <summary>Where each stored column belongs among ours, or -1.</summary>
        public int[] ReadTags(BinaryReader reader, byte[] payload)
        {
            if (!payload.AsSpan((int)reader.BaseStream.Position).StartsWith(TagBytes))
            {
                return reader.ReadList(() => Array.IndexOf(_tags, reader.ReadUInt32()));
            }

            reader.BaseStream.Position += TagBytes.Length;
            return OwnPositions;
        }

        public void WriteValues(BinaryWriter writer, IReadOnlyDictionary<string, double> values)
        {
            for (var column = 0; column < _tags.Length; column++)
            {
                var amount = values.GetValueOrDefault(_keys[column], double.NaN);
                writer.Write(double.IsNaN(amount) ? double.NaN : IsCategory(column) ? _categories[column][(int)amount] : amount);
            }
        }

        public double[] ReadValues(BinaryReader reader, int[] positions)
        {
            var values = Blank();
            foreach (var column in positions)
            {
                var amount = reader.ReadDouble();
                if (column >= 0 && !double.IsNaN(amount))
                {
                    values[column] = !IsCategory(column) ? amount
                        : Array.IndexOf(_categories[column], (uint)amount) is >= 0 and var category ? category
                        : double.NaN;
                }
            }

            return values;
        }

        private bool IsCategory(int column) => _categories[column].Length > 0;
    }
}
