using EcoSweep.Campaigns.Columns;
using EcoSweep.Ecology;

namespace EcoSweep.Campaigns.Results;

/// <summary>The first respect in which a check differs from its run.</summary>
internal enum Agreement
{
    Confirmed,
    OtherStatus,
    OtherSurvivors,
    OtherValues,
}

/// <summary>Compares a run with its check. docs/results.md states the bound.</summary>
internal static class RunComparison
{
    private const double RelativeBound = 1e-3;

    /// <summary>For values that are 0 but for the error of the steps.</summary>
    private const double AbsoluteBound = 1e-5;

    public static Agreement Compare(RunRow run, RunRow check, Campaign campaign)
    {
        if (run.Status != check.Status)
        {
            return Agreement.OtherStatus;
        }

        var (survivors, others) = (run.Survivors, check.Survivors);
        if (!survivors.Select(survivor => survivor.Name).SequenceEqual(others.Select(other => other.Name)))
        {
            return Agreement.OtherSurvivors;
        }

        var valuesAgree = SurvivorsAgree(survivors, others, campaign.SpeciesColumns)
            && MeasuresAgree(run, check, campaign.Measures)
            && StatesAgree(run, check);
        return valuesAgree ? Agreement.Confirmed : Agreement.OtherValues;
    }

    /// <summary>
    /// Against the largest value in each column, since a mean may well lie near 0. A survivor's density never does.
    /// </summary>
    private static bool SurvivorsAgree(
        IReadOnlyList<SpeciesRow> survivors, IReadOnlyList<SpeciesRow> others, IReadOnlyList<ResultColumn> columns) =>
        Enumerable.Range(0, survivors.Count == 0 ? 0 : survivors[0].Values.Length).All(column =>
        {
            var scale = survivors.Max(survivor => Math.Abs(survivor.Values[column]));
            var margin = columns[column].Name == CommunityMeasures.Density.Name ? 0 : AbsoluteBound;
            return survivors.Zip(others).All(pair => Agree(pair.First.Values[column], pair.Second.Values[column], scale, margin));
        });

    /// <summary>At the times that both have, and so not at the end of a settled run, whose survivors stand for that.</summary>
    private static bool StatesAgree(RunRow run, RunRow check) =>
        run.States.Join(check.States, Key, Key, (state, other) => (state.Values, Others: other.Values)).All(pair =>
        {
            var scale = pair.Values.Where(double.IsFinite).Select(Math.Abs).DefaultIfEmpty().Max();
            return pair.Values.Zip(pair.Others).All(entry => Agree(entry.First, entry.Second, scale));
        });

    private static (double Time, string Variable) Key(StateValues state) => (state.Time, state.Variable);

    /// <summary>A share of random draws moves in steps, however little the measure behind it does.</summary>
    private static bool MeasuresAgree(RunRow run, RunRow check, IReadOnlyList<ResultColumn> measures) =>
        Enumerable.Range(0, measures.Count)
            .Where(index => measures[index].Name != CommunityMeasures.ClusteringP.Name)
            .All(index => Agree(run.Measures[index], check.Measures[index], Math.Abs(run.Measures[index])));

    /// <summary>Two missing values agree.</summary>
    private static bool Agree(double value, double other, double scale, double margin = AbsoluteBound) =>
        value.Equals(other) || (double.IsFinite(value) && Math.Abs(value - other) <= (RelativeBound * scale) + margin);
}
