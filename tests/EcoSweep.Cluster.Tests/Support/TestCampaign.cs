using EcoSweep.Cluster.Coordination;
using EcoSweep.Cluster.Hosting;
using EcoSweep.Cluster.Nodes;
using EcoSweep.Contracts;
using EcoSweep.Files;
using EcoSweep.Journal;
using EcoSweep.Journal.Events;
using EcoSweep.Journal.Stores;
using Microsoft.Data.Sqlite;
using Serilog.Core;

namespace EcoSweep.Cluster.Tests;

/// <summary>A results folder with a real SQLite journal, and real actors to fill it.</summary>
internal sealed class TestCampaign : IDisposable
{
    public ScratchFolder Scratch { get; } = new();

    public ResultsFolder Folder => new(Scratch.Root);

    public string Database => Scratch["campaign.db"];

    public static Node Node(IRunExecutor executor, int workers = 2, string settings = "") =>
        new(executor, workers, new NodeSettings("ecosweep.report-interval = 50ms\n" + settings), Logger.None);

    /// <summary>Ends a test that would otherwise hang.</summary>
    public static Task<T> InTime<T>(Task<T> task) =>
        task.WaitAsync(TimeSpan.FromMinutes(2), TestContext.Current.CancellationToken);

    public CoordinatorSetup Setup(IWorkload workload, Node node, bool retryFailed = false)
    {
        var store = Folder.ChooseStore(null, workload.Name);
        store.Prepare();
        return new CoordinatorSetup(node, workload, store, retryFailed);
    }

    public Task<bool> RunAsync(IWorkload workload, IRunExecutor executor, bool retryFailed = false, string settings = "") =>
        InTime(new LocalRun(Setup(workload, Node(executor, settings: settings), retryFailed)).RunAsync(CancellationToken.None));

    public List<RunRecord> Records()
    {
        using var journal = Folder.OpenJournal();
        return [.. journal.Records()];
    }

    /// <summary>Writes events as an earlier process would have left them.</summary>
    public void Append(params IJournalEvent[] facts)
    {
        new SqliteStore(Database).Prepare();
        foreach (var fact in facts)
        {
            Sql($"""
                INSERT INTO ecosweep_journal (persistence_id, sequence_number, created, deleted, manifest, identifier, message)
                SELECT 'campaign', count(*) + 1, {DateTime.UtcNow.Ticks}, 0, '{EventFormat.Name(fact)}', 7301,
                    x'{Convert.ToHexString(EventFormat.Encode(fact))}' FROM ecosweep_journal
                """);
        }
    }

    public void Sql(string text)
    {
        using var connection = new SqliteConnection($"Data Source={Database};Pooling=false");
        connection.Open();
        using var command = new SqliteCommand(text, connection);
        command.ExecuteNonQuery();
    }

    public void Dispose() => Scratch.Dispose();
}
