using EcoSweep.Ecology;

namespace EcoSweep.Campaigns.Columns;

/// <summary>The columns that name a stage and its member. A model's own set keeps its name, and these then end in _.</summary>
internal sealed class StageColumns
{
    public StageColumns(IEnumerable<ModelRecord> models)
    {
        var taken = new StateColumns(models.SelectMany(model => model.States.Concat(model.Peaks))).Names
            .Concat(models.SelectMany(model => model.States.Concat(model.Courses).Concat(model.Peaks)).Select(each => each.Name))
            .ToHashSet();
        All = [.. models.SelectMany(model => model.Stages)];
        Stage = Unused("stage", taken);
        Member = Unused("member", taken);
        Names = All is [] ? [] : All.Any(stage => stage.Sets.Count > 0) ? [Stage, Member] : [Stage];
    }

    /// <summary>The stages of all the campaign's models.</summary>
    public IReadOnlyList<StageDescription> All { get; }

    public string Stage { get; }

    public string Member { get; }

    /// <summary>Those that the tables of states and peaks have: none without stages, and no member without indices.</summary>
    public IReadOnlyList<string> Names { get; }

    public static string Unused(string name, IEnumerable<string> taken) =>
        taken.Contains(name) ? Unused(name + "_", taken) : name;

    public string[] FieldsOf(StageOutcome? stage) => new[] { stage?.Name ?? "", stage?.Member ?? "" }[..Names.Count];
}
