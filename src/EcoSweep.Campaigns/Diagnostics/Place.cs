namespace EcoSweep.Campaigns.Diagnostics;

/// <summary>A place in an input file. Lines and columns count from 1; 0 means the whole file or line.</summary>
internal readonly record struct Place(string File, int Line = 0, int Column = 0)
{
    public override string ToString() => Line == 0 ? File : Column == 0 ? $"{File}:{Line}" : $"{File}:{Line}:{Column}";
}

internal sealed record Mistake(Place Place, string Message)
{
    public override string ToString() => $"{Place}: {Message}";
}
