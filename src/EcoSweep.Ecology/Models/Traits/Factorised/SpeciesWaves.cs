using System.Runtime.CompilerServices;
using EcoSweep.Ecology.Models.Traits.Terms;
using EcoSweep.Numerics.Vectors;

namespace EcoSweep.Ecology.Models.Traits.Factorised;

/// <summary>
/// The Fourier transform of each species' traits, E_i = exp(i w u_i - w² v_i / 2), at the odd multiples w of one wave number.
/// Harmonic h has the multiple 2h + 1. Their number is even: loops take two at a time, so that neither waits for the other.
/// </summary>
internal sealed class SpeciesWaves(Workspace workspace, int capacity, int mostHarmonics)
{
    private readonly Block _dampingStore = workspace.Block(Padded(capacity) * mostHarmonics);
    private readonly Block _cosines = workspace.Block(capacity);
    private readonly Block _sines = workspace.Block(capacity);
    private readonly RunningSums _sums = new(workspace, 2 * mostHarmonics);
    private Columns _damping;
    private double _wave;
    private int _harmonics;

    /// <summary>Tabulates exp(-w² v / 2), which serves until the wave number or the species change.</summary>
    [MethodImpl(Hot)]
    public void Tune(Community community, double wave, int harmonics)
    {
        (_wave, _harmonics) = (wave, harmonics);
        _damping = new(_dampingStore, Padded(community.Count));
        for (var h = 0; h < harmonics; h++)
        {
            var w = wave * ((2 * h) + 1);
            for (var i = 0; i < community.Count; i += Width)
            {
                _damping[h].At(i) = Elementary.Decay(-w * w / 2 * community.Variance.At(i));
            }
        }
    }

    /// <summary>Takes in the means. None may lie more than a quarter of the longest wave from the origin.</summary>
    [MethodImpl(Hot)]
    public void Place(Community community, double origin)
    {
        for (var i = 0; i < community.Count; i += Width)
        {
            var half = Phasor.Turn(_wave / 2 * (community.Mean.At(i) - All(origin)));
            (_cosines.At(i), _sines.At(i)) = half * half;
        }
    }

    /// <summary>Sums N_j E_j over the species, for <see cref="ConjugateSum"/>.</summary>
    [MethodImpl(Hot)]
    public void Sum(Community community)
    {
        var (damping, harmonics) = (_damping, _harmonics);
        _sums.Clear(2 * harmonics);
        for (var i = 0; i < community.Count; i += Width)
        {
            var (even, odd, step) = Start(i);
            even *= community.Density.At(i);
            odd *= community.Density.At(i);
            var sums = _sums.ForTerms(i);
            var column = damping.Start.From(i);
            for (var h = 0; h < harmonics; h += 2)
            {
                Vec evenDamping = column.At(0), oddDamping = damping.Next(column).At(0);
                sums.AddProduct(0, even.Real, evenDamping);
                sums.AddProduct(1, even.Imaginary, evenDamping);
                sums.AddProduct(2, odd.Real, oddDamping);
                sums.AddProduct(3, odd.Imaginary, oddDamping);
                sums = sums.Skip(4);
                column = damping.Next(damping.Next(column));
                even *= step;
                odd *= step;
            }
        }
    }

    /// <summary>Writes the complex conjugate of each harmonic's <see cref="Sum"/>.</summary>
    [MethodImpl(Hot)]
    public void ConjugateSum(Phasors result)
    {
        var (sums, harmonics) = (_sums, _harmonics);
        for (nint h = 0; h < harmonics; h++)
        {
            result.Real[h] = sums.Total(0);
            result.Imaginary[h] = -sums.Total(1);
            sums = sums.Skip(2);
        }
    }

    /// <summary>Adds a constant and Σ Im(A E_i) over the harmonics to growth, and the slope Σ w Re(A E_i) to selection.</summary>
    [MethodImpl(Hot)]
    public void AddSeries(Community community, double constant, Phasors amplitudes, Block waveNumbers, Fitness fitness)
    {
        var (damping, harmonics) = (_damping, _harmonics);
        for (var i = 0; i < community.Count; i += Width)
        {
            var (even, odd, step) = Start(i);
            Vec growth = All(constant), gradient = Vec.Zero;
            var column = damping.Start.From(i);
            for (nint h = 0; h < harmonics; h += 2)
            {
                Vec evenDamping = column.At(0), oddDamping = damping.Next(column).At(0);
                var first = even * amplitudes.Broadcast(h);
                var second = odd * amplitudes.Broadcast(h + 1);
                growth += Fma(first.Imaginary, evenDamping, second.Imaginary * oddDamping);
                gradient = Fma(first.Real, waveNumbers[h] * evenDamping, gradient);
                gradient = Fma(second.Real, waveNumbers[h + 1] * oddDamping, gradient);
                column = damping.Next(damping.Next(column));
                even *= step;
                odd *= step;
            }

            fitness.Growth.At(i) += growth;
            fitness.Gradient.At(i) += gradient;
        }
    }

    /// <summary>Writes E for the vector of species from <paramref name="first"/>, with the harmonics a stride apart.</summary>
    [MethodImpl(Hot)]
    public void Tabulate(int first, Phasors table, int stride)
    {
        var (even, odd, step) = Start(first);
        for (var h = 0; h < _harmonics; h += 2)
        {
            table.Write(h * stride, even * _damping[h].At(first));
            table.Write((h + 1) * stride, odd * _damping[h + 1].At(first));
            even *= step;
            odd *= step;
        }
    }

    /// <summary>exp(i w u) for harmonics 0 and 1, and the turn that takes each two harmonics on.</summary>
    [MethodImpl(Inline)]
    private (Phasor Even, Phasor Odd, Phasor Step) Start(int first)
    {
        var once = new Phasor(_cosines.At(first), _sines.At(first));
        var twice = once * once;
        return (once, once * twice, twice * twice);
    }
}
