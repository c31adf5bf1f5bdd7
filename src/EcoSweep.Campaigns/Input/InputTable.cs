namespace EcoSweep.Campaigns.Input;

/// <summary>One of the user's tables: its key under [tables], its path as written there, and the hash of its bytes.</summary>
internal sealed record InputTable(string Role, string Path, string Sha256);
