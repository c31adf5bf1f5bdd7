using EcoSweep.Contracts;

namespace EcoSweep.Campaigns.Diagnostics;

/// <summary>All that is wrong with a campaign's files.</summary>
internal sealed class MistakesException(string message, IReadOnlyList<Mistake> mistakes) : BadInputException(message)
{
    public IReadOnlyList<Mistake> Mistakes => mistakes;
}
