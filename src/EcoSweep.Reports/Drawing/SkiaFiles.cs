using System.Buffers.Binary;
using System.IO.Hashing;
using SkiaSharp;

namespace EcoSweep.Reports.Drawing;

/// <summary>Makes PNG and PDF files of what is painted on a canvas.</summary>
internal static class SkiaFiles
{
    /// <summary>Device pixels to a CSS pixel. A full-width figure then has over 250 to the inch on a printed page.</summary>
    public const int Density = 2;

    private const double MillimetresPerInch = 25.4, PointsPerInch = 72, CssPixelsPerInch = 96, PrintedPixelsPerInch = 300;

    public static byte[] Png(Sheet sheet, Action<ICanvas> paint)
    {
        var scale = sheet.Millimetres?.Width / MillimetresPerInch * PrintedPixelsPerInch / sheet.Width ?? Density;
        using var bitmap = new SKBitmap(
            (int)Math.Round(sheet.Width * scale), (int)Math.Round(sheet.Height * scale), isOpaque: true);
        using var canvas = new SKCanvas(bitmap);
        canvas.Clear(SKColors.White);
        canvas.Scale((float)scale);
        paint(new SkiaCanvas(canvas));
        return sheet.Millimetres is null ? Encode(bitmap) : WithResolution(Encode(bitmap));
    }

    /// <summary>Its text stays text, in a font that the file holds.</summary>
    public static byte[] Pdf(Sheet sheet, Action<ICanvas> paint)
    {
        var scale = PointsPerInch * (sheet.Millimetres?.Width / MillimetresPerInch / sheet.Width ?? 1 / CssPixelsPerInch);
        using var file = new MemoryStream();

        // Skia rounds the page to its raster, and an encoding quality above 100 keeps images exact.
        using (var document = SKDocument.CreatePdf(file, new SKDocumentPdfMetadata(rasterDpi: 720, encodingQuality: 101)))
        {
            var canvas = document.BeginPage((float)(sheet.Width * scale), (float)(sheet.Height * scale));
            canvas.Scale((float)scale);
            paint(new SkiaCanvas(canvas));
            document.Close();
        }

        return file.ToArray();
    }

    public static byte[] Encode(SKBitmap image)
    {
        using var pixels = image.PeekPixels();
        // Trying every row filter takes several times as long, for a file of about the same size.
        using var data = pixels.Encode(new SKPngEncoderOptions(SKPngEncoderFilterFlags.Up, zLibLevel: 6))
            ?? throw new InvalidOperationException("The image could not be encoded.");
        return data.ToArray();
    }

    /// <summary>Adds the chunk from which a word processor takes the picture's size. Skia writes none.</summary>
    private static byte[] WithResolution(byte[] png)
    {
        const int EndOfHeader = 33;
        const byte Metres = 1;
        var perMetre = BigEndian((uint)Math.Round(1000 * PrintedPixelsPerInch / MillimetresPerInch));
        byte[] chunk = [.. "pHYs"u8, .. perMetre, .. perMetre, Metres];
        var length = BigEndian((uint)chunk.Length - 4);
        return [.. png[..EndOfHeader], .. length, .. chunk, .. BigEndian(Crc32.HashToUInt32(chunk)), .. png[EndOfHeader..]];
    }

    private static byte[] BigEndian(uint number)
    {
        var bytes = new byte[sizeof(uint)];
        BinaryPrimitives.WriteUInt32BigEndian(bytes, number);
        return bytes;
    }
}
