namespace EcoSweep.Ecology.Inspecting;

/// <summary>One run up close: its outcome, its course, and the pictures that suit its model.</summary>
internal sealed record Inspection(Outcome Outcome, Trajectory Trajectory, IReadOnlyList<Picture> Pictures);

/// <summary>A long table: time, species, then <paramref name="Columns"/>. Empty for a model without time.</summary>
internal sealed record Trajectory(IReadOnlyList<string> Columns, IReadOnlyList<TrajectoryRow> Rows);

internal sealed record TrajectoryRow(double Time, string Species, double[] Values);
