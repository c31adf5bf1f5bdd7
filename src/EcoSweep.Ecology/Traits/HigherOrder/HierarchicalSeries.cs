using System.Runtime.CompilerServices;
using EcoSweep.Numerics.Vectors;

namespace EcoSweep.Ecology.Traits.HigherOrder;

/// <summary>
/// <see cref="HierarchicalHoi"/> with no triple sum. Over the community's range, its kernel is a blurred square wave of half
/// period L: ε_ijk / κ = ½ + Σ over odd m of 2/(πm) Im(c E_i a_j a_k), with the wave number w = πm/L,
/// c = exp(i w z₀ - w²Ω²/4), E_i = exp(i w u_i - w²v_i/2) and a_j = exp(-i w u_j/2 - w²v_j/8).
/// Each harmonic then needs only the one sum C = Σ_j N_j a_j.
/// </summary>
internal sealed class HierarchicalSeries(Workspace workspace, int capacity, double kappa, double width, double offset) : Term
{
    private const int MostHarmonics = 1500;

    /// <summary>A normal density is below rounding this many standard deviations out.</summary>
    private const double Tail = 8.3;

    private readonly HierarchicalHoi _direct = new(kappa, width, offset);
    private readonly Harmonic[] _acting = new Harmonic[Padded(capacity) / Width];
    private readonly Harmonic[] _affected = new Harmonic[Padded(capacity) / Width];
    private readonly Block _curvature = workspace.Block(capacity);

    // For the Jacobian, each harmonic's a_j times what multiplies it, and its E_i: real parts, then imaginary ones.
    private readonly Block _actingByHarmonic = workspace.Block(
        2 * Padded(capacity) * HarmonicLimit(capacity, withDerivatives: true));
    private readonly Block _affectedByHarmonic = workspace.Block(
        2 * Padded(capacity) * HarmonicLimit(capacity, withDerivatives: true));

    [MethodImpl(Hot)]
    public override void Add(Community community, Fitness fitness, Sensitivity? derivatives)
    {
        var (lowest, highest) = community.Mean.Extremes(community.Count);
        var (narrowest, widest) = community.Variance.Extremes(community.Count);
        var halfPeriod = highest - lowest + Math.Abs(offset) + (Tail * Blur(widest));
        var harmonics = (Tail / Blur(narrowest) * halfPeriod / Math.Tau) + 1;
        if (!(harmonics < HarmonicLimit(community.Count, derivatives is not null)))
        {
            _direct.Add(community, fitness, derivatives);
            return;
        }

        var total = Begin(community, (lowest + highest) / 2, Math.PI / halfPeriod);
        AddHarmonics(community, fitness, derivatives, (int)harmonics, Math.PI / halfPeriod, total);
        if (derivatives is not null)
        {
            AddEffectsOfOthers(community, derivatives, (int)harmonics, Math.PI / halfPeriod, total);
        }
    }

    /// <summary>Where the direct sum becomes the faster way, as measured.</summary>
    private static int HarmonicLimit(int species, bool withDerivatives) =>
        (int)Math.Min(MostHarmonics, withDerivatives ? 5L * species : (long)species * species * 2 / 3);

    private double Blur(double variance) => Math.Sqrt((width * width / 2) + (1.5 * variance));

    /// <summary>Sets up the first harmonic, with means measured from the middle of their range.</summary>
    /// <returns>The total density.</returns>
    [MethodImpl(Hot)]
    private double Begin(Community community, double middle, double wave)
    {
        var total = Vec.Zero;
        for (var i = 0; i < community.Count; i += Width)
        {
            var half = Phasor.Turn(wave / 2 * (community.Mean.At(i) - All(middle)));
            var damping = wave * wave / 2 * community.Variance.At(i);
            _acting[i / Width] = new(half.Conjugate, damping / 4);
            _affected[i / Width] = new(half * half, damping);
            total += community.Density.At(i);
        }

        return Sum(total);
    }

    [MethodImpl(Hot)]
    private void AddHarmonics(
        Community community,
        Fitness fitness,
        Sensitivity? derivatives,
        int harmonics,
        double wave,
        double total)
    {
        var (count, padded, density, acting, affected) = (
            community.Count,
            Padded(community.Count),
            community.Density,
            _acting,
            _affected);
        var (growth, gradient, curvature) = (fitness.Growth, fitness.Gradient, _curvature);
        var quarter = Phasor.Turn(All(wave * offset / 4));
        var common = new Harmonic(quarter * quarter * (quarter * quarter), All(wave * wave * width * width / 4));
        for (var i = 0; i < count; i += Width)
        {
            growth.At(i) -= All(kappa * total * total / 2);
            curvature.At(i) = Vec.Zero;
            derivatives?.AddDiagonal(derivatives.GrowthByMean, i, -gradient.At(i));
        }

        for (var harmonic = 0; harmonic < harmonics; harmonic++)
        {
            Vec real = Vec.Zero,
                imaginary = Vec.Zero;
            for (var j = 0; j < count; j += Width)
            {
                ref var a = ref acting[j / Width];
                (real, imaginary) = (Fma(a.Value.Real, density.At(j), real), Fma(a.Value.Imaginary, density.At(j), imaginary));
            }

            var m = (2 * harmonic) + 1;
            var sum = new Phasor(All(Sum(real)), All(Sum(imaginary)));
            var perPartner = common.Value * sum * All(-2 * kappa / (Math.PI * m));
            var (amplitude, w) = (perPartner * sum, All(wave * m));
            common.Advance();
            for (var i = 0; i < count; i += Width)
            {
                ref var a = ref acting[i / Width];
                ref var e = ref affected[i / Width];
                var part = e.Value * amplitude;
                growth.At(i) += part.Imaginary;
                gradient.At(i) = Fma(part.Real, w, gradient.At(i));
                if (derivatives is not null)
                {
                    var at = (2 * harmonic * padded) + i;
                    curvature.At(i) -= w * w * part.Imaginary;
                    (_actingByHarmonic.At(at), _actingByHarmonic.At(at + padded)) = a.Value * perPartner * All(2);
                    (_affectedByHarmonic.At(at), _affectedByHarmonic.At(at + padded)) = e.Value;
                }

                a.Advance();
                e.Advance();
            }
        }

        // With the subtraction above, growth's derivative by the own mean gains just this term's part of the gradient.
        for (var i = 0; derivatives is not null && i < count; i += Width)
        {
            derivatives.AddOwn(i, gradient.At(i), curvature.At(i));
        }
    }

    [MethodImpl(Hot)]
    private void AddEffectsOfOthers(Community community, Sensitivity derivatives, int harmonics, double wave, double total)
    {
        var (padded, acting, affected) = (Padded(community.Count), _actingByHarmonic, _affectedByHarmonic);
        for (var i = 0; i < community.Count; i += Width)
        {
            for (var j = 0; j < community.Count; j++)
            {
                Vec value = All(-kappa * total),
                    slope = Vec.Zero,
                    minusCurvature = Vec.Zero,
                    w = All(wave);
                for (var at = 0; at < 2 * harmonics * padded; at += 2 * padded, w += All(2 * wave))
                {
                    var part =
                        new Phasor(affected.At(at + i), affected.At(at + padded + i))
                        * new Phasor(All(acting[at + j]), All(acting[at + padded + j]));
                    (value, slope, minusCurvature) = (
                        value + part.Imaginary,
                        Fma(part.Real, w, slope),
                        Fma(part.Imaginary, w * w, minusCurvature));
                }

                derivatives.AddPartner(
                    i,
                    j,
                    value,
                    slope,
                    -community.Density[j] / 2 * slope,
                    community.Density[j] / 2 * minusCurvature);
            }
        }
    }

    /// <summary>turn^m exp(-damping m²) for m = 1, 3, 5, ..., by products alone.</summary>
    private struct Harmonic(Phasor turn, Vec damping)
    {
        private readonly Vec _fading = Elementary.Decay(-8 * damping);
        private Phasor _ratio = turn * turn * Elementary.Decay(-8 * damping);

        public Phasor Value { get; private set; } = turn * Elementary.Decay(-damping);

        [MethodImpl(Inline)]
        public void Advance()
        {
            Value *= _ratio;
            _ratio *= _fading;
        }
    }
}
