namespace EcoSweep.Campaigns.Diagnostics;

/// <summary>The user's input is wrong, and nothing was changed. The message says where and how to mend it.</summary>
internal sealed class BadInputException(string message) : Exception(message)
{
    public IReadOnlyList<Mistake> Mistakes { get; init; } = [];
}
