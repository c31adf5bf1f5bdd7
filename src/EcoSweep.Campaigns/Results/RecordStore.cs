using System.Text;
using EcoSweep.Contracts;

namespace EcoSweep.Campaigns.Results;

/// <summary>Finds a journal's records by run. Only an index stays in memory; many records go to a temporary file.</summary>
internal sealed class RecordStore : IDisposable
{
    public const int DefaultMemoryBytes = 8 << 20;

    private const int StatusBits = 8;

    /// <summary>The record's offset, with its status in the low bits.</summary>
    private readonly Dictionary<ulong, long> _index;
    private readonly List<string> _nodes = [];
    private readonly BinaryReader _reader;

    public RecordStore(IEnumerable<RunRecord> records, int expected, int memoryBytes = DefaultMemoryBytes)
    {
        _index = new(expected);
        Dictionary<string, int> nodeNumbers = [];
        Stream stream = new MemoryStream();
        try
        {
            var writer = new BinaryWriter(stream);
            foreach (var record in records)
            {
                if (stream is MemoryStream memory && memory.Length > memoryBytes)
                {
                    stream = TemporaryFile();
                    memory.WriteTo(stream);
                    writer = new BinaryWriter(stream);
                }

                if (nodeNumbers.TryAdd(record.Node, _nodes.Count))
                {
                    _nodes.Add(record.Node);
                }

                _index[record.Run.Value] = (stream.Position << StatusBits) | record.Result.Status.Number;
                Write(writer, record, nodeNumbers[record.Node]);
            }

            _reader = new BinaryReader(stream, Encoding.UTF8);
        }
        catch
        {
            stream.Dispose();
            throw;
        }
    }

    public StatusCode? StatusOf(RunId run) => _index.TryGetValue(run.Value, out var entry) ? Status(entry) : null;

    public RunRecord? Find(RunId run)
    {
        if (!_index.TryGetValue(run.Value, out var entry))
        {
            return null;
        }

        lock (_reader)
        {
            _reader.BaseStream.Position = entry >> StatusBits;
            var result = new RunResult(
                Status(entry), _reader.ReadInt64(), _reader.ReadString(), _reader.ReadBytes(_reader.ReadInt32()));
            return new RunRecord(run, result, _nodes[_reader.ReadInt32()], _reader.ReadInt32(), _reader.ReadDouble());
        }
    }

    public void Dispose() => _reader.Dispose();

    private static StatusCode Status(long entry) => new((int)(entry & ((1 << StatusBits) - 1)));

    private static void Write(BinaryWriter writer, RunRecord record, int node)
    {
        writer.Write(record.Result.Steps);
        writer.Write(record.Result.Message);
        writer.Write(record.Result.Payload.Length);
        writer.Write(record.Result.Payload);
        writer.Write(node);
        writer.Write(record.Attempts);
        writer.Write(record.Seconds);
    }

    private static FileStream TemporaryFile()
    {
        var path = Path.GetTempFileName();
        var file = new FileStream(path, FileMode.Open, FileAccess.ReadWrite, FileShare.Delete, bufferSize: 4096);

        // The open file lives on without its name, so that even a killed process leaves nothing behind.
        File.Delete(path);
        return file;
    }
}
