using System.Text;
using System.Text.Json;
using EcoSweep.Contracts;

namespace EcoSweep.Files;

/// <summary>Knows the files of release 0.1.0 by their content. That release kept no record of them.</summary>
internal static class FirstReleaseFormats
{
    public const string Version = Release.First;

    private const string PageStart = """
        <!DOCTYPE html>
        <html lang="en">
        <head>
        <meta charset="utf-8">
        <meta name="viewport" content="width=device-width, initial-scale=1">
        <meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'; img-src data:">
        """;

    private const string SvgStart =
        """<svg xmlns="http://www.w3.org/2000/svg" xmlns:xlink="http://www.w3.org/1999/xlink" role="img" width=""";

    private static readonly string[] ProvenanceKeys =
        ["version", "partial", "cells", "runs", "done", "by_status", "campaign", "models", "tables", "executions"];

    /// <summary>The release that a provenance.json names, or null if it is not one of ours.</summary>
    public static string? VersionInProvenance(string path)
    {
        using var file = OrdinaryFile.Open(path);
        if (file is null || EndOf(path) is not [.., ']' or '}', '\n', '}', '\n'])
        {
            return null;
        }

        try
        {
            using var json = JsonDocument.Parse(file);
            var keys = json.RootElement.EnumerateObject().Select(property => property.Name);
            var isOurs = keys.SequenceEqual(ProvenanceKeys) || keys.SequenceEqual([.. ProvenanceKeys, "columns"]);
            return isOurs ? json.RootElement.GetProperty("version").GetString() : null;
        }
        catch (Exception error) when (error is JsonException or InvalidOperationException)
        {
            return null;
        }
    }

    public static bool IsPartialMarker(string path) => StartsWith(path, "These tables are partial: ");

    public static bool IsCsvTable(string path, string stem)
    {
        var header = OrdinaryFile.ReadStart(path)?.Split('\n')[0] ?? "";
        return stem switch
        {
            FileNames.Runs => Starts("run,") && Has(",replicate,status,time,") && Ends(",message"),
            FileNames.Species => header == "run,species" || Starts("run,species,density,"),
            FileNames.States or FileNames.Stages or FileNames.Peaks or FileNames.Sensitivity => false,
            FileNames.Summary => Has("runs,n_equilibrium,n_cycle,n_end_time,n_step_limit,n_failed,n_pending"),
            FileNames.Timings => header == "run,node,attempts,seconds,steps",
            _ => Starts("contrast,") && Has(",measure,n_pairs,difference,ci_low,ci_high,p_value,")
                && (Ends(",p_holm") || Ends(",p_holm,also_differs")),
        };

        bool Starts(string text) => header.StartsWith(text, StringComparison.Ordinal);
        bool Has(string text) => header.Contains(text, StringComparison.Ordinal);
        bool Ends(string text) => header.EndsWith(text, StringComparison.Ordinal);
    }

    /// <summary>The footer names the library that wrote it, which R and pandas do not use.</summary>
    public static bool IsParquetTable(string path) =>
        StartsWith(path, "PAR1") && EndOf(path).Contains("Parquet.Net", StringComparison.Ordinal);

    public static bool IsTrajectory(string path) => StartsWith(path, "time,species");

    /// <summary>The text of a report or of an inspection's page, or null if it is neither.</summary>
    public static string? ReadPage(string path) =>
        StartsWith(path, PageStart) && EndOf(path).EndsWith("</main></body>\n</html>\n", StringComparison.Ordinal)
            ? File.ReadAllText(path)
            : null;

    public static bool IsSvg(string path) =>
        StartsWith(path, SvgStart) && EndOf(path).EndsWith("</svg>\n", StringComparison.Ordinal);

    /// <summary>Skia writes an sBIT chunk alone between the header and the pixels. Image editors write others.</summary>
    public static bool IsPng(string path)
    {
        using var file = OrdinaryFile.Open(path) ?? Stream.Null;
        var start = new byte[64];
        file.ReadAtLeast(start, start.Length, throwOnEndOfStream: false);
        return start.AsSpan(1).StartsWith("PNG"u8)
            && start.AsSpan(37).StartsWith("sBIT"u8)
            && start.AsSpan(52).StartsWith("IDAT"u8);
    }

    private static bool StartsWith(string path, string text) =>
        OrdinaryFile.ReadStart(path)?.StartsWith(text, StringComparison.Ordinal) ?? false;

    private static string EndOf(string path)
    {
        using var file = OrdinaryFile.Open(path) ?? Stream.Null;
        var end = new byte[Math.Min(file.Length, 512)];
        file.Position = file.Length - end.Length;
        file.ReadExactly(end);
        return Encoding.UTF8.GetString(end);
    }
}
