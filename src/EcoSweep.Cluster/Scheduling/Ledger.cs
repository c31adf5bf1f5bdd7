using EcoSweep.Campaigns.Work;
using EcoSweep.Ecology;

namespace EcoSweep.Cluster.Scheduling;

/// <summary>
/// Which runs of a design have a result, at one byte a run. A run is known by its position in design order. One that
/// appears in several cells is computed at its first position and counted in all of them.
/// </summary>
internal sealed class Ledger
{
    private readonly WorkCell[] _cells;
    private readonly int[] _starts;
    private readonly bool[] _open;
    private readonly int[] _doneByCell;
    private readonly long[] _byStatus = new long[Enum.GetValues<RunStatus>().Length];
    private readonly Dictionary<int, List<int>> _twinCells = [];

    public Ledger(IWorkload workload, IReadOnlyDictionary<RunId, RunStatus> recorded, bool retryFailed = false)
    {
        _cells = new WorkCell[workload.CellCount];
        _starts = new int[_cells.Length + 1];
        _doneByCell = new int[_cells.Length];
        for (var cell = 0; cell < _cells.Length; cell++)
        {
            _cells[cell] = workload.Cell(cell);
            _starts[cell + 1] = checked(_starts[cell] + _cells[cell].Replicates);
        }

        _open = new bool[Total];
        var sharedKeys = SharedKeys(_cells);
        var firstPositions = new Dictionary<RunId, int>();
        for (var cell = 0; cell < _cells.Length; cell++)
        {
            var mayHaveTwins = sharedKeys.Contains(_cells[cell].Key);
            for (var position = _starts[cell]; position < _starts[cell + 1]; position++)
            {
                var run = _cells[cell].Run(ReplicateAt(cell, position));
                if (recorded.TryGetValue(run, out var status) && !(retryFailed && status == RunStatus.Failed))
                {
                    Count(cell, status);
                }
                else if (!mayHaveTwins || firstPositions.TryAdd(run, position))
                {
                    _open[position] = true;
                }
                else
                {
                    _twinCells.TryAdd(firstPositions[run], []);
                    _twinCells[firstPositions[run]].Add(cell);
                }
            }
        }
    }

    public int Total => _starts[^1];

    /// <summary>Runs whose results are safe in the journal.</summary>
    public int Done { get; private set; }

    public bool IsComplete => Done == Total;

    public long[] CountsByStatus() => [.. _byStatus];

    public int[] DoneByCell() => [.. _doneByCell];

    /// <summary>Whether the run still needs computing.</summary>
    public bool IsOpen(int position) => _open[position];

    /// <summary>Takes the first result for a run, which is now on its way to the journal.</summary>
    public void Close(int position) => _open[position] = false;

    public void CountStored(int position, RunStatus status)
    {
        Count(Locate(position).Cell, status);
        if (_twinCells.Remove(position, out var twins))
        {
            twins.ForEach(cell => Count(cell, status));
        }
    }

    /// <summary>False for a result that was computed for another design, before the coordinator restarted.</summary>
    public bool Holds(int position, RunId run) => position >= 0 && position < Total && Run(position) == run;

    public RunId Run(int position)
    {
        var (cell, replicate) = Locate(position);
        return _cells[cell].Run(replicate);
    }

    public ulong Key(int cell) => _cells[cell].Key;

    public (int Cell, int Replicate) Locate(int position)
    {
        var found = Array.BinarySearch(_starts, position);
        var cell = found >= 0 ? found : ~found - 1;
        while (_cells[cell].Replicates == 0)
        {
            cell++;
        }

        return (cell, ReplicateAt(cell, position));
    }

    private int ReplicateAt(int cell, int position) => _cells[cell].FirstReplicate + (position - _starts[cell]);

    private void Count(int cell, RunStatus status)
    {
        _doneByCell[cell]++;
        _byStatus[(int)status]++;
        Done++;
    }

    private static HashSet<ulong> SharedKeys(WorkCell[] cells)
    {
        var keys = Array.ConvertAll(cells, cell => cell.Key);
        Array.Sort(keys);
        HashSet<ulong> shared = [];
        for (var i = 1; i < keys.Length; i++)
        {
            if (keys[i] == keys[i - 1])
            {
                shared.Add(keys[i]);
            }
        }

        return shared;
    }
}
