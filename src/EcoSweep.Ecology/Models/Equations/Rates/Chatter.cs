using EcoSweep.Ecology.Language.Algebra;
using EcoSweep.Ecology.Language.Code;
using EcoSweep.Ecology.Language.Syntax;
using EcoSweep.Ecology.Simulation.Loop;
using EcoSweep.Numerics.Stepping;
using EcoSweep.Numerics.Vectors;

namespace EcoSweep.Ecology.Models.Equations.Rates;

/// <summary>Finds a switch that holds the state: one that the rates on either side of it lead back to.</summary>
internal static class Chatter
{
    /// <summary>
    /// In step lengths. The steps of a state that slides are about as long as it takes to get back to the switch.
    /// </summary>
    private const double LongestProbe = 1000;

    /// <summary>A probe that moves the state further than this could pass a switch that an ordinary orbit crosses.</summary>
    private const double LargestMove = 0.02;

    public static string? Explain(EquationDynamics dynamics, Stepper stepper)
    {
        var memory = dynamics.Memory;
        if (!memory.Model.HasSwitches || stepper.Steps == 0
            || memory.Model.Diagnostics.Switches is not { } probe || !memory.Sized.Allows(probe.Routine))
        {
            return null;
        }

        using var workspace = new Workspace();
        var machine = memory.SecondMachine(memory.Sized);
        var code = machine.Prepare(memory.Sized[probe.Routine]);
        var movement = new Movement(workspace, dynamics);
        Block there = workspace.Block(dynamics.Dimension), back = workspace.Block(dynamics.Dimension);
        var rates = workspace.Block(dynamics.Dimension);
        var here = SidesAt(stepper.State);
        for (var length = stepper.LastStep.Length; length < LongestProbe * stepper.LastStep.Length; length *= 4)
        {
            if (!TryMove(stepper.State, length, there) || !TryMove(there, 10 * length, back))
            {
                return null;
            }

            var crossed = here.Zip(SidesAt(there), SidesAt(back)).FirstOrDefault(sides =>
                Math.Abs(sides.First.Side - sides.Second.Side) > 0 && sides.Third.Side == sides.First.Side);
            if (crossed.First.Switch is { } holding)
            {
                return Describe(holding);
            }
        }

        return null;

        bool TryMove(Block from, double length, Block to)
        {
            dynamics.Rates(from, rates);
            to.CopyFrom(from, Padded(dynamics.Dimension));
            to.Add(length, rates, Padded(dynamics.Dimension));
            return movement.Between(from, to).Distance < LargestMove;
        }

        List<(Switch Switch, double Side)> SidesAt(Block state)
        {
            dynamics.Values.Load(state);
            machine.Run(code);
            return [.. probe.Outputs.SelectMany(
                output => RowOffsets.OffsetsOf(output.Values.Sets, memory.Sized.Sizes),
                (output, at) => (output.Subject, machine[output.Values][at]))];
        }
    }

    private static string Describe(Switch holding)
    {
        var name = holding.Statement.Name;
        var place = holding.Statement.Kind == StatementKind.Rate ? $"d{name}/dt" : name;
        return $"The state slides along the switch {holding.Text.Spell()} in {place}, "
            + "since the rates lead back to it from both sides. That takes very many steps. Smooth the switch with ramp.";
    }
}
