namespace EcoSweep.Ecology;

/// <summary>What several models give as their <see cref="Model.RevisionReason"/>.</summary>
internal static class RevisionReasons
{
    public const string UnitFreeEndings = "the solver's tests for equilibria and cycles no longer depend on units";

    public const string OwnArctangent = "the arctangent rounds alike on every platform";
}
