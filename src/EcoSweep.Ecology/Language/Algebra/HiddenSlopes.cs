using EcoSweep.Ecology.Language.Checking;

namespace EcoSweep.Ecology.Language.Algebra;

/// <summary>
/// Finds the ways in which a small disturbance can spread without showing in the Jacobian or in a change of the unknowns.
/// </summary>
internal static class HiddenSlopes
{
    /// <summary>Whether a rate has a solution or a function of a matrix that changes within a step.</summary>
    public static bool AreInMatrices(List<StateForm> forms, ModelTensors inputs)
    {
        var parts = forms.SelectMany(form => form.Rate.Parts(part => part.HasChangingMatrix));
        var moving = forms.Where(form => form.HasRate).Select(form => form.Value).Append(inputs.Time);
        return Node.TensorsIn(parts.Where(part => part is Node.OfMatrix or Node.Solution)).Intersect(moving).Any();
    }

    public static bool AreIn(ModelNodes nodes, List<StateForm> forms, IEnumerable<ModelEvent> events)
    {
        var inRates = forms.SelectMany(form => form.Rate.Parts()).ToHashSet();
        var moving = forms.Where(form => form is { HasRate: true, IsClock: false }).Select(form => form.Value).ToHashSet();
        var jumps = nodes.Switches.Where(each => each.IsJump)
            .Select(each => each.Side)
            .Where(side => side.HasNotes || inRates.Contains(side));
        var keptOutside = events.SelectMany(each => each.Change.Assignments)
            .Where(each => forms.Exists(form => form.State.Name == each.State.Name && !form.HasRate));
        return jumps.Any(side => side.Parts().OfType<Node.Read>().Any(read => moving.Contains(read.Tensor)))
            || keptOutside.Any(each => nodes.TermOf(each.Value).Node.Dependence.HasFlag(Dependence.State));
    }
}
