namespace EcoSweep.Files;

/// <summary>Another command has written tables since this one read the journal, so this one's results may be the older.</summary>
internal sealed class OvertakenException : Exception;
