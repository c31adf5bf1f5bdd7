using SkiaSharp;

namespace EcoSweep.Reports.Drawing;

/// <summary>A block of pixels, for maps with too many cells to draw one by one. A null pixel is transparent.</summary>
internal sealed record Raster(int Width, int Height, Func<int, int, Colour?> PixelAt)
{
    public SKBitmap ToBitmap()
    {
        var pixels = new SKColor[Width * Height];
        for (var index = 0; index < pixels.Length; index++)
        {
            pixels[index] = PixelAt(index % Width, index / Width) is { } colour ? SkiaCanvas.ToSkia(colour) : SKColors.Empty;
        }

        return new SKBitmap(Width, Height) { Pixels = pixels };
    }

    public byte[] ToPng()
    {
        using var bitmap = ToBitmap();
        return SkiaFiles.Encode(bitmap);
    }
}
