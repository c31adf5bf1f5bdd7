namespace EcoSweep.Ecology;

/// <summary>What several models give as their <see cref="Model.RevisionReason"/>.</summary>
internal static class RevisionReasons
{
    public const string FasterSolver = "the solver takes other steps, and rounds alike on every platform";

    public const string OwnArctangent = "the arctangent rounds alike on every platform";
}
