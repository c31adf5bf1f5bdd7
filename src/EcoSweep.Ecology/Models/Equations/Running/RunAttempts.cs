using EcoSweep.Ecology.Models.Equations.Inputs;
using EcoSweep.Numerics.Stepping;
using EcoSweep.Numerics.Vectors;

namespace EcoSweep.Ecology.Models.Equations.Running;

/// <summary>
/// Makes a run again until it gives a result: with other draws while a requirement fails, and with finer rules while its averages
/// are too coarse.
/// </summary>
/// <param name="scenario">The run's.</param>
/// <param name="replicate">The run's.</param>
/// <param name="members">Those of its sets.</param>
/// <param name="sized">The model, with the coarsest rule.</param>
/// <param name="tries">None has been made.</param>
internal sealed class RunAttempts(Scenario scenario, int replicate, Membership members, SizedModel sized, Tries tries)
{
    /// <summary>The column that the tries are counted in, if the model has requirements.</summary>
    public Column? TriesColumn { get; init; }

    /// <summary>The numbers that are drawn, and have a column each.</summary>
    public IReadOnlyList<Column> DrawnColumns { get; init; } = [];

    public LanePool? Companions { get; init; }

    /// <summary>If it is to be inspected, the last attempt's course.</summary>
    public EquationInspector? Inspector { get; private set; }

    public async ValueTask<Outcome> FinishAsync(bool isInspected, CancellationToken cancellation)
    {
        while (true)
        {
            using var workspace = new Workspace();
            var memory = new RunMemory(workspace, sized, members, new GivenValues(scenario, replicate, members));
            Inspector = null;
            if (new InputFiller(memory).Fill(tries, cancellation) is { } fault)
            {
                return WithTriesAndDraws(new(RunStatus.Failed) { Time = 0, Message = fault }, drawnIn: null);
            }

            var number = tries.Number;
            var run = new EquationRun(workspace, scenario, memory, tries, cancellation) { Companions = Companions };
            Inspector = run.Inspector = isInspected && memory.Model.States.Count > 0 ? new(workspace, run.Dynamics) : null;
            if (await run.FinishAsync() is { } outcome)
            {
                return WithTriesAndDraws(outcome, memory);
            }

            sized = tries.Number == number ? sized.Finer! : sized;
        }
    }

    private Outcome WithTriesAndDraws(Outcome outcome, RunMemory? drawnIn)
    {
        if (TriesColumn is null && DrawnColumns is [])
        {
            return outcome;
        }

        Dictionary<string, double> measures = new(outcome.Measures);
        for (var at = 0; drawnIn is not null && at < DrawnColumns.Count; at++)
        {
            var name = DrawnColumns[at].Name;
            measures[Outcome.KeyOfDrawn(name, scenario.Model.Measures.Select(measure => measure.Name))] = drawnIn.NumberOf(name);
        }

        if (TriesColumn is not null)
        {
            measures[TriesColumn.Name] = tries.Made;
        }

        return outcome with { Measures = measures };
    }
}
