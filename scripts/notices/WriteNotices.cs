#nullable enable
using System;
using System.Collections.Generic;
using System.IO;
using System.Linq;
using System.Text;
using System.Text.RegularExpressions;
using System.Xml.Linq;
using Microsoft.Build.Framework;
using Microsoft.Build.Utilities;

/// <summary>
/// Lists each bundled work with its copyright, and then each licence or notice once. A package without a licence is an error.
/// MSBuild compiles this file by itself, for .NET Standard 2.0.
/// </summary>
public sealed class WriteNotices : Task
{
    private static readonly Regex LegalFile = new("licen[cs]e|notice|copying", RegexOptions.IgnoreCase);

    private readonly StringBuilder _notices = new("ecosweep bundles these works. The numbered texts follow the list.\n");
    private readonly List<string> _texts = [];

    /// <summary>All that is published. What comes from a package says so in its metadata.</summary>
    [Required]
    public ITaskItem[] Files { get; set; } = [];

    [Required]
    public string[] PackageFolders { get; set; } = [];

    public ITaskItem[] KnownLicences { get; set; } = [];

    public ITaskItem[] OtherWorks { get; set; } = [];

    /// <summary>Holds the standard texts, each under its SPDX name.</summary>
    [Required]
    public string LicenceFolder { get; set; } = "";

    [Required]
    public string Destination { get; set; } = "";

    public override bool Execute()
    {
        var packages = Files
            .Select(file => (Id: file.GetMetadata("NuGetPackageId"), Version: file.GetMetadata("NuGetPackageVersion")))
            .Where(package => package.Id != "" && !package.Id.StartsWith("EcoSweep.", StringComparison.Ordinal))
            .Distinct()
            .OrderBy(package => package.Id, StringComparer.OrdinalIgnoreCase);
        foreach (var (id, version) in packages)
        {
            AddPackage(id, version);
        }

        foreach (var work in OtherWorks)
        {
            Add(work.ItemSpec, [work.GetMetadata("Notice")], work.GetMetadata("Text") is var text && text != "" ? [text] : []);
        }

        var texts = _texts.Select((text, at) => $"\n==================== Text {at + 1} ====================\n\n{text}\n");
        File.WriteAllText(Destination, _notices + string.Concat(texts));
        return !Log.HasLoggedErrors;
    }

    private void AddPackage(string id, string version)
    {
        var folder = PackageFolders
            .Select(root => Path.Combine(root, id.ToLowerInvariant(), version.ToLowerInvariant()))
            .FirstOrDefault(Directory.Exists);
        if (folder is null)
        {
            Log.LogError($"The licence of {id} {version} cannot be read: it is not in {string.Join(" or ", PackageFolders)}.");
            return;
        }

        var fields = XDocument.Load(Directory.GetFiles(folder, "*.nuspec").Single()).Root.Elements().First().Elements();
        string? Field(string name) => fields.FirstOrDefault(field => field.Name.LocalName == name)?.Value;

        var licence = Field("license") ?? KnownLicences.FirstOrDefault(known => known.ItemSpec == id)?.GetMetadata("Licence");
        if (licence is null || FindText(licence, folder) is not { } text)
        {
            Log.LogError($"There is no text for the licence of {id} ({licence ?? Field("licenseUrl") ?? "none is given"}). "
                + $"If it allows bundling, put the text in {LicenceFolder}, or add a KnownLicence to Notices.targets.");
            return;
        }

        var ownTexts = Directory.GetFiles(folder)
            .Where(path => LegalFile.IsMatch(Path.GetFileName(path)))
            .OrderBy(path => path, StringComparer.Ordinal);
        string?[] lines = [Field("copyright"), $"Authors: {Field("authors")}", Field("projectUrl"), $"Licence: {licence}"];
        Add($"{id} {version}", lines.OfType<string>(), ownTexts.Prepend(text));
    }

    /// <summary>A licence is named by a file in the package, or by SPDX, where any one of "A OR B" will do.</summary>
    private string? FindText(string licence, string packageFolder) => Regex.Split(licence, " OR ")
        .Select(name => Path.Combine(LicenceFolder, name + ".txt"))
        .Append(Path.Combine(packageFolder, licence))
        .FirstOrDefault(File.Exists);

    private void Add(string title, IEnumerable<string> lines, IEnumerable<string> textFiles)
    {
        var references = textFiles.Select(NumberOf).Distinct().Select(number => $"See text {number}.");
        _notices.Append($"\n{title}\n");
        foreach (var line in lines.Concat(references))
        {
            _notices.Append($"  {line}\n");
        }
    }

    private int NumberOf(string textFile)
    {
        var text = File.ReadAllText(textFile).Replace("\r\n", "\n").Trim('\n');
        if (!_texts.Contains(text))
        {
            _texts.Add(text);
        }

        return _texts.IndexOf(text) + 1;
    }
}
