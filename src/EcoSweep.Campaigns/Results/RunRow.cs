using EcoSweep.Campaigns.Columns;
using EcoSweep.Campaigns.Encodings;
using EcoSweep.Contracts;
using EcoSweep.Ecology;

namespace EcoSweep.Campaigns.Results;

/// <summary>A finished run in its place in the design.</summary>
internal sealed class RunRow
{
    private readonly PayloadEncoding _encoding;

    public RunRow(PlannedRun run, RunRecord record, PayloadEncoding encoding)
    {
        (Run, Record, _encoding) = (run, record, encoding);
        (Time, Measures) = encoding.DecodeMeasures(record.Result.Payload);
    }

    public PlannedRun Run { get; }

    public RunRecord Record { get; }

    public string Name => Run.Name;

    public int Cell => Run.Cell;

    public int Replicate => Run.Replicate;

    public RunStatus Status => Record.Result.Status.ToStatus();

    public string Message => Record.Result.Message;

    public double Time { get; }

    /// <summary>
    /// In the order of <see cref="Campaign.Measures"/> and then <see cref="Campaign.Drawn"/>; NaN where there is no value.
    /// </summary>
    public double[] Measures { get; }

    /// <summary>Decoded at each call.</summary>
    public IReadOnlyList<SpeciesRow> Survivors => _encoding.DecodeSurvivors(Record.Result.Payload);

    /// <summary>Decoded at each call.</summary>
    public RunCourse Course => _encoding.DecodeCourse(Record.Result.Payload);
}
