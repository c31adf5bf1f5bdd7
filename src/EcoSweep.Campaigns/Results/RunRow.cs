using EcoSweep.Campaigns.Columns;
using EcoSweep.Campaigns.Encodings;
using EcoSweep.Contracts;
using EcoSweep.Ecology;

namespace EcoSweep.Campaigns.Results;

/// <summary>A finished run in its place in the design.</summary>
internal sealed class RunRow(PlannedRun run, RunRecord record, PayloadEncoding encoding)
{
    private (double Time, double[] Measures)? _measured;

    public PlannedRun Run => run;

    public RunRecord Record => record;

    public string Name => field ??= Run.Name;

    public int Cell => Run.Cell;

    public int Replicate => Run.Replicate;

    public RunStatus Status => Record.Result.Status.ToStatus();

    public string Message => Record.Result.Message;

    public double Time => Measured.Time;

    /// <summary>
    /// In the order of <see cref="Campaign.Measures"/> and then <see cref="Campaign.Drawn"/>; NaN where there is no value.
    /// </summary>
    public double[] Measures => Measured.Measures;

    /// <summary>Decoded at each call.</summary>
    public IReadOnlyList<SpeciesRow> Survivors => encoding.DecodeSurvivors(Record.Result.Payload);

    /// <summary>Decoded at each call.</summary>
    public RunCourse Course => encoding.DecodeCourse(Record.Result.Payload);

    private (double Time, double[] Measures) Measured => _measured ??= encoding.DecodeMeasures(Record.Result.Payload);
}
