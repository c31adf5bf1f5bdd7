namespace EcoSweep.Files;

/// <summary>A results folder, as far as its journal goes: either campaign.db, or store.json to point at a server.</summary>
internal sealed class ResultsFolder(string path)
{
    public string Path => path;

    public string LogFolder => File("logs");

    public string AccessFile => File("access.json");

    public bool HasJournal => System.IO.File.Exists(Database) || System.IO.File.Exists(Pointer);

    public string Database => File("campaign.db");

    public string Pointer => File("store.json");

    public string File(string name) => System.IO.Path.Combine(path, name);
}
