using EcoSweep.Campaigns.Columns;
using EcoSweep.Campaigns.Encodings;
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

/// <summary>Compares a run with its check. docs/reference/results.md states the bound.</summary>
internal static class RunComparison
{
    private const double RelativeBound = 1e-3;

    /// <summary>For values that are 0 but for the error of the steps.</summary>
    private const double AbsoluteBound = 1e-5;

    public static Agreement Compare(RunRow run, RunRow check, Campaign campaign)
    {
        var (course, checkCourse) = (run.Course, check.Course);
        if (run.Status != check.Status || !HaveSame(stage => stage.Status))
        {
            return Agreement.OtherStatus;
        }

        var (survivors, others) = (run.Survivors, check.Survivors);
        if (!survivors.Select(survivor => survivor.Name).SequenceEqual(others.Select(other => other.Name))
            || !HaveSame(stage => stage.Richness))
        {
            return Agreement.OtherSurvivors;
        }

        var valuesAgree = SurvivorsAgree(survivors, others, campaign.SpeciesColumns)
            && MeasuresAgree(run, check, campaign.Measures)
            && StatesAgree(course, checkCourse)
            && PeaksAgree(course, checkCourse);
        return valuesAgree ? Agreement.Confirmed : Agreement.OtherValues;

        bool HaveSame<T>(Func<StageOutcome, T> part) => course.Stages.Select(part).SequenceEqual(checkCourse.Stages.Select(part));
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

    /// <summary>
    /// At the times that both have, and so not at the end of a settled run, whose survivors stand for that. The ends of stages
    /// have nothing to stand for them, and are compared whenever they came.
    /// </summary>
    private static bool StatesAgree(RunCourse run, RunCourse check) =>
        run.States.Join(check.States, KeyIn(run), KeyIn(check), (state, other) => AllAgree(state.Values, other.Values))
            .All(agree => agree);

    private static Func<StateValues, (string?, double, string)> KeyIn(RunCourse course)
    {
        var ownEnd = course.Stages is [] ? double.NaN : course.States.LastOrDefault(state => state.Stage is null)?.Time;
        return state => (state.Stage?.Label, state.Time == (state.Stage?.Time ?? ownEnd) ? -1 : state.Time, state.Variable);
    }

    /// <summary>By height, since a cycle's period may start anywhere.</summary>
    private static bool PeaksAgree(RunCourse run, RunCourse check)
    {
        var (peaks, others) = (Heights(run), Heights(check));
        return peaks.Count == others.Count && peaks.All(same => AllAgree([.. same], [.. others[same.Key]]));

        static ILookup<(string?, string), double> Heights(RunCourse course) => course.Peaks.OrderBy(peak => peak.Values[0])
            .ToLookup(peak => (peak.Stage?.Label, StatesEncoding.KeyOf(peak)), peak => peak.Values[0]);
    }

    /// <summary>Against the largest among them.</summary>
    private static bool AllAgree(IReadOnlyList<double> values, IReadOnlyList<double> others)
    {
        var scale = values.Where(double.IsFinite).Select(Math.Abs).DefaultIfEmpty().Max();
        return values.Count == others.Count && values.Zip(others).All(entry => Agree(entry.First, entry.Second, scale));
    }

    /// <summary>A share of random draws moves in steps, however little the measure behind it does.</summary>
    private static bool MeasuresAgree(RunRow run, RunRow check, IReadOnlyList<ResultColumn> measures) =>
        Enumerable.Range(0, measures.Count)
            .Where(index => measures[index].Name != CommunityMeasures.ClusteringP.Name)
            .All(index => Agree(run.Measures[index], check.Measures[index], Math.Abs(run.Measures[index])));

    /// <summary>Two missing values agree.</summary>
    private static bool Agree(double value, double other, double scale, double margin = AbsoluteBound) =>
        value.Equals(other) || (double.IsFinite(value) && Math.Abs(value - other) <= (RelativeBound * scale) + margin);
}
