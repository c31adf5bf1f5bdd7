namespace EcoSweep.Ecology.Formulas.Averaging;

/// <summary>
/// The parallel planes on which a formula has a kink or a jump: where <paramref name="Normal"/> · (z, y, x) is at a position.
/// </summary>
/// <remarks>Only those parallel to the first are found. Others show up when two rules disagree.</remarks>
internal sealed record Kinks(Direction Normal, double[] Positions)
{
    private const double Range = 1e4;
    private const int MostIntervals = 20_000;

    public static Kinks Of(CompiledFormula formula)
    {
        var steps = formula.Steps;
        var directions = Direction.OfSteps(steps);
        var switches = Enumerable
            .Range(0, steps.Length)
            .Where(at =>
                steps[at].Operation is Operation.IsNegative or Operation.Floor
                && directions[at] is { } direction
                && direction != default)
            .ToList();
        var normal = switches.Count > 0 ? directions[switches[0]]!.Value : default;
        switches.RemoveAll(at => !directions[at]!.Value.IsCloseTo(normal));

        List<double> positions = [];
        var enclosures = new Enclosure[steps.Length];
        var pending = new Stack<(double From, double To)>([(-Range, Range)]);
        for (var tried = 0; tried < MostIntervals && pending.TryPop(out var interval); tried++)
        {
            Enclosure.Fill(steps, normal.Leading, interval.From, interval.To, enclosures);
            var middle = (interval.From + interval.To) / 2;
            if (switches.All(at => enclosures[at].IsSmooth))
            {
                continue;
            }

            if (interval.To - interval.From > 1e-15 * Math.Max(1, Math.Abs(middle)))
            {
                pending.Push((middle, interval.To));
                pending.Push((interval.From, middle));
            }
            else if (positions.Count == 0 || middle - positions[^1] > 1e-12)
            {
                positions.Add(middle);
            }
        }

        return new(normal, [.. positions]);
    }
}
