using System.Runtime.CompilerServices;
using EcoSweep.Numerics.Vectors;

namespace EcoSweep.Ecology.Models.Traits.Factorised;

/// <summary>
/// The blurred step ½ erfc(-(z₀ + x)/Ω) as a square wave of half period L, which agrees with it while x stays well within ±L:
/// ½ + Σ over odd m of Im(c exp(i w x)), with the wave number w = πm/L and c = 2/(πm) exp(i w z₀ - w²Ω²/4).
/// </summary>
internal sealed class SquareWave(Workspace workspace, int mostHarmonics, double width, double offset)
{
    /// <summary>w</summary>
    public Block WaveNumbers { get; } = workspace.Block(mostHarmonics);

    /// <summary>c</summary>
    public Phasors Coefficients { get; } = new(workspace, mostHarmonics);

    /// <summary>L; 0 until it is tuned.</summary>
    public double HalfPeriod { get; private set; }

    public int Harmonics { get; private set; }

    public void Forget() => HalfPeriod = 0;

    [MethodImpl(Hot)]
    public void Tune(double halfPeriod, int harmonics)
    {
        (HalfPeriod, Harmonics) = (halfPeriod, harmonics);
        for (var h = 0; h < harmonics; h += Width)
        {
            var m = (2 * (Vec.Indices + All(h))) + Vec.One;
            var w = WaveNumbers.At(h) = Math.PI / halfPeriod * m;
            var size = 2 / Math.PI * Elementary.Decay(-width * width / 4 * w * w) / m;
            Coefficients.Write(h, Trigonometry.Turn(w * offset) * size);
        }
    }
}
