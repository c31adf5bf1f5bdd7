namespace EcoSweep.Contracts;

/// <summary>A campaign as the scheduler sees it: runs to hand out, with no ecology in sight.</summary>
internal interface IWorkload
{
    string Name { get; }

    /// <summary>All that is needed to make the design again, tables included. The journal keeps it.</summary>
    byte[] Manifest { get; }

    /// <summary>The offsets, in rising order, between those parts of the manifest that another design may have too.</summary>
    IReadOnlyList<int> ManifestCuts => [];

    /// <summary>Series are numbered in design order. Two may hold the same runs, which are then computed once.</summary>
    int SeriesCount { get; }

    /// <summary>The last so many series are checks: runs like any other, which progress counts apart.</summary>
    int CheckSeriesCount => 0;

    WorkSeries Series(int index);

    Recipe Recipe(int series);

    /// <summary>Names a run and its cell for a log line.</summary>
    string Describe(int series, int replicate);
}
