using EcoSweep.Ecology.Inspecting;
using MathNet.Numerics;

namespace EcoSweep.Ecology.Models.ClosedForms;

/// <summary>A model that is a formula of its parameters: no time, no draws and no list of species.</summary>
internal abstract class ClosedFormModel : Model
{
    protected static Parameter Distance { get; } =
        new("distance", ParameterKind.Number, 0.1, "Distance between the two mean traits")
        {
            Range = new(0, 1e6),
            Label = "Trait distance",
        };

    internal sealed override bool Draws(Scenario scenario) => false;

    internal sealed override Outcome Run(Scenario scenario, int replicate, CancellationToken cancellation) =>
        new(RunStatus.Equilibrium) { Measures = Measure(scenario) };

    protected abstract Dictionary<string, double> Measure(Scenario scenario);

    /// <summary>Undefined, rather than infinite, where the divisor is 0.</summary>
    protected static double Ratio(double dividend, double divisor) =>
        double.IsFinite(dividend / divisor) ? dividend / divisor : double.NaN;

    protected Inspection Inspection(Scenario scenario, params Picture[] pictures) =>
        new(Run(scenario, 1, default), new([], []), pictures);

    /// <summary>One measure over a range of trait distances, with this run marked.</summary>
    protected Picture AlongDistance(Scenario scenario, string measure, double from, double to)
    {
        var label = Measures.Single(column => column.Name == measure).Label;
        var distances = Generate.LinearSpaced(200, from, to);
        return new CurvePicture(
            measure.Replace('_', '-'),
            $"{label} over trait distance",
            new(Distance.Label),
            new(label),
            [
                new(distances, [.. distances.Select(distance => Measure(scenario.With(Distance.Name, distance))[measure])]),
                new([scenario.Number(Distance.Name)], [Measure(scenario)[measure]], CurveStyle.Points)
                {
                    Label = "This run",
                    Colour = 0,
                },
            ]);
    }
}
