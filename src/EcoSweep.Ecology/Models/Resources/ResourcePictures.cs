using EcoSweep.Ecology.Inspecting;
using MathNet.Numerics;

namespace EcoSweep.Ecology.Models.Resources;

/// <summary>The resource plane, and the invader's prospects, for one pair of consumers.</summary>
internal sealed class ResourcePictures(Scenario scenario)
{
    private readonly Chemostat _chemostat = ResourceModel.ChemostatIn(scenario);
    private readonly Consumer _invader = ResourceModel.ConsumerIn(scenario, '1');
    private readonly Consumer _resident = ResourceModel.ConsumerIn(scenario, '2');

    public static IEnumerable<Picture> OverTime(Trajectory trajectory)
    {
        foreach (
            var kind in trajectory
                .Rows.Where(row => row.Time > 0)
                .GroupBy(row => row.Species.StartsWith("resource", StringComparison.Ordinal)))
        {
            var (name, title, label) = kind.Key ? ("resources", "Resources", "Amount") : ("consumers", "Consumers", "Density");
            yield return new CurvePicture(
                $"{name}-over-time",
                $"{title} over time{trajectory.SkipNote}",
                new("Time", IsLog: true),
                new(label, Minimum: 0),
                [
                    .. kind.GroupBy(row => row.Species)
                        .Select(
                            (rows, colour) =>
                                trajectory.CurveThrough(rows, column: 0) with
                                {
                                    Label = rows.Key,
                                    Colour = colour,
                                }),
                ]);
        }
    }

    public Picture Isoclines(Trajectory? path)
    {
        double[] Along(string resource) =>
            [.. path?.Rows.Where(row => row.Species == resource).Select(row => row.Values[0]) ?? []];
        var (course1, course2) = (Along("resource 1"), Along("resource 2"));
        var (right, top) = (1.15 * course1.Append(_chemostat.Supply1).Max(), 1.15 * course2.Append(_chemostat.Supply2).Max());
        return new CurvePicture(
            "isoclines",
            "Zero-growth isoclines",
            new("Resource 1", Minimum: 0, Maximum: right),
            new("Resource 2", Minimum: 0, Maximum: top),
            [
                .. OfConsumer(_invader, "invader", 0, right, top),
                .. OfConsumer(_resident, "resident", 1, right, top),
                .. path is null ? [] : new[] { new Curve(course1, course2) { Label = "Course of the run" } },
                new([_chemostat.Supply1], [_chemostat.Supply2], CurveStyle.Points) { Label = "Supply point" },
            ]);
    }

    public Picture InvasionOverVariation(double limit)
    {
        var left = _chemostat.Alone(_resident);
        var deltas = Generate.LinearSpaced(400, 0, Math.Max(limit, _invader.Delta));
        return new CurvePicture(
            "invasion-over-variation",
            "The invader's growth on what the resident leaves",
            new("Variation of the invader, δ₁"),
            new("Invasion rate"),
            [
                new([0, deltas[^1]], [0, 0], CurveStyle.Dashed) { Colour = Curve.Faint },
                new(deltas, [.. deltas.Select(delta => left.InvasionRate(_invader with { Delta = delta }))]),
                new([_invader.Delta], [left.InvasionRate(_invader)], CurveStyle.Points) { Label = "This run", Colour = 0 },
            ]);
    }

    /// <summary>
    /// Growth is proportional along any ray from the origin, so each ray's point on the isocline needs one evaluation.
    /// </summary>
    private IEnumerable<Curve> OfConsumer(Consumer consumer, string role, int colour, double right, double top)
    {
        var points = Generate
            .LinearSpaced(2000, 1e-4, 1 - 1e-4)
            .Select(share =>
            {
                var scale = consumer.Death / consumer.Growth(share * right, (1 - share) * top);
                return scale < 3 ? (X: scale * share * right, Y: scale * (1 - share) * top) : (X: double.NaN, Y: double.NaN);
            })
            .ToArray();
        yield return new([.. points.Select(point => point.X)], [.. points.Select(point => point.Y)])
        {
            Label = $"Isocline of the {role}",
            Colour = colour,
        };

        if (_chemostat.Alone(consumer) is { Density: > 0 } alone)
        {
            yield return new([_chemostat.Supply1, alone.Resource1], [_chemostat.Supply2, alone.Resource2], CurveStyle.Dashed)
            {
                Colour = colour,
            };
            yield return new([alone.Resource1], [alone.Resource2], CurveStyle.Points)
            {
                Label = $"The {role} alone",
                Colour = colour,
            };
        }
    }
}
