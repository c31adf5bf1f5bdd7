using System.Globalization;
using System.IO.Compression;
using System.Xml;
using System.Xml.Linq;
using EcoSweep.Campaigns.Diagnostics;
using EcoSweep.Campaigns.Text;
using EcoSweep.Contracts;
using MiniExcelLibs;
using MiniExcelLibs.OpenXml;

namespace EcoSweep.Campaigns.Sheets;

/// <summary>Reads the rows of an Excel workbook.</summary>
internal static class Workbook
{
    private const long MostUnpackedBytes = 8L * Limits.TableBytes;
    private const int DaysFrom1900To1904 = 1462;

    /// <summary>Whether the bytes start as an .xlsx or an .xls does.</summary>
    public static bool IsOne(byte[] bytes) => bytes is [(byte)'P', (byte)'K', 3, 4, ..] or [0xD0, 0xCF, 0x11, 0xE0, ..];

    /// <summary>
    /// The sheet that is named after the table's role, or else the only one with a header; null after a mistake.
    /// </summary>
    public static List<SheetRow>? Rows(
        byte[] bytes, string file, string role, HeaderFinder headers, Mistakes mistakes, bool needsHeader = true)
    {
        List<(string Name, List<SheetRow> Rows)> sheets;
        try
        {
            sheets = Sheets(bytes);
        }
        catch (Exception error) when (error is not OutOfMemoryException)
        {
            // A damaged file makes the reader throw nearly anything.
            mistakes.Add(new Place(file),
                $"Cannot read this as an Excel workbook: {error.Message.TrimEnd('.')}. Save it as .xlsx or CSV.");
            return null;
        }

        var candidates = sheets.FindAll(sheet => Spelling.Fold(sheet.Name) == Spelling.Fold(role)) is [_] named
            ? named
            : sheets.FindAll(sheet => needsHeader ? headers.Find(sheet.Rows).Known > 0 : sheet.Rows.Count > 0);
        if (candidates.Count > 1)
        {
            var names = string.Join(", ", candidates.Select(sheet => Printable.Quoted(sheet.Name)));
            mistakes.Add(new Place(file), $"The sheets {names} could each be the {role} table. Name the right one '{role}'.");
            return null;
        }

        return candidates.Concat(sheets.Where(sheet => sheet.Rows.Count > 0)).Select(sheet => sheet.Rows).FirstOrDefault() ?? [];
    }

    private static List<(string, List<SheetRow>)> Sheets(byte[] bytes)
    {
        using var archive = bytes[0] == 'P'
            ? new ZipArchive(new MemoryStream(bytes))
            : throw new InvalidDataException("it is an old .xls file, or has a password");
        if (archive.Entries.Sum(entry => entry.Length) > MostUnpackedBytes)
        {
            throw new InvalidDataException($"unpacked, it is larger than the limit of {MostUnpackedBytes >> 20} MiB");
        }

        var worksheets = archive.Entries.Where(
            entry => entry.FullName.StartsWith("xl/worksheets/sheet", StringComparison.Ordinal));
        if (worksheets.Select(UncalculatedCell).OfType<string>().FirstOrDefault() is { } cell)
        {
            throw new InvalidDataException($"the formula in cell {cell} has no value until a spreadsheet program calculates it");
        }

        var lateDays = CountsFrom1904(archive) ? DaysFrom1900To1904 : 0;
        return [.. WorksheetNames(archive).Select(name => (name, Rows(bytes, name, lateDays)))];
    }

    /// <summary>Other sheets, such as charts, have no cells, and MiniExcel fails on them.</summary>
    private static IEnumerable<string> WorksheetNames(ZipArchive archive)
    {
        var worksheets = Part(archive, "xl/_rels/workbook.xml.rels").Descendants()
            .Where(link => link.Attribute("Type")?.Value.EndsWith("/worksheet", StringComparison.Ordinal) == true)
            .Select(link => link.Attribute("Id")?.Value)
            .ToHashSet();
        return Part(archive, "xl/workbook.xml").Descendants()
            .Where(sheet => sheet.Name.LocalName == "sheet")
            .Where(sheet => sheet.Attributes().Any(link => link.Name.LocalName == "id" && worksheets.Contains(link.Value)))
            .Select(sheet => sheet.Attribute("name")!.Value);
    }

    private static XDocument Part(ZipArchive archive, string path)
    {
        using var part = archive.GetEntry(path)?.Open() ?? throw new InvalidDataException("it is another kind of zip file");
        return XDocument.Load(part);
    }

    /// <summary>Workbooks from older Macs do, and MiniExcel takes no notice.</summary>
    private static bool CountsFrom1904(ZipArchive archive) =>
        Part(archive, "xl/workbook.xml").Descendants().Attributes("date1904").Any(setting => setting.Value is "1" or "true");

    /// <summary>Scripts write formulas without their values, and such a cell would pass for an empty one.</summary>
    private static string? UncalculatedCell(ZipArchiveEntry worksheet)
    {
        using var xml = XmlReader.Create(worksheet.Open(), new XmlReaderSettings { CloseInput = true });
        var (cell, isText, isWaiting) = ("", false, false);
        while (xml.Read())
        {
            switch (xml.NodeType, xml.LocalName)
            {
                case (XmlNodeType.Element, "c"):
                    (cell, isText, isWaiting) = (xml.GetAttribute("r") ?? "?", xml.GetAttribute("t") == "str", false);
                    break;
                case (XmlNodeType.Element, "f"):
                    isWaiting = true;
                    break;
                case (XmlNodeType.Element, "v") when isWaiting:
                    if (!isText && !(xml.Read() && xml.NodeType == XmlNodeType.Text))
                    {
                        return cell;
                    }

                    isWaiting = false;
                    break;
                case (XmlNodeType.EndElement, "c") when isWaiting:
                    return cell;
            }
        }

        return null;
    }

    private static List<SheetRow> Rows(byte[] bytes, string sheet, int lateDays)
    {
        var configuration = new OpenXmlConfiguration
        {
            FillMergedCells = true,
            EnableSharedStringCache = false,
            EnableConvertByteArray = false,
        };
        var rows = new MemoryStream(bytes).Query(sheetName: sheet, excelType: ExcelType.XLSX, configuration: configuration);

        // One column past the limit is enough to be refused, and formatting alone can make a sheet 16,384 wide.
        return
        [
            .. rows.Cast<IDictionary<string, object?>>()
                .Select((row, index) => new SheetRow(index + 1, [.. row.Values.Take(Limits.TableColumns + 1)
                    .Select(value => Text(value is DateTime date ? date.AddDays(lateDays) : value))]))
                .Where(row => row.Filled > 0),
        ];
    }

    private static string Text(object? value) => value switch
    {
        double number => Numbers.Exact(number),
        bool flag => flag ? "true" : "false",
        DateTime date => date.ToString(date == date.Date ? "yyyy-MM-dd" : "s", CultureInfo.InvariantCulture),
        _ => SheetRow.Trim(Accents.Join(Convert.ToString(value, CultureInfo.InvariantCulture) ?? "")),
    };
}
