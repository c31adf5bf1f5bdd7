using System.Runtime.CompilerServices;
using EcoSweep.Ecology.Models.Traits.HigherOrder;
using EcoSweep.Ecology.Models.Traits.Pairs;
using EcoSweep.Ecology.Models.Traits.Terms;
using EcoSweep.Numerics.Vectors;

namespace EcoSweep.Ecology.Models.Traits.Factorised;

/// <summary>
/// The hierarchical kernels with no double or triple sum. With c of <see cref="SquareWave"/> and E of <see cref="SpeciesWaves"/>,
/// α_ij = ½ + Σ Im(c E_i a_j) and ε_ijk / κ = ½ + Σ Im(c E_i a_j a_k) over the harmonics. Here a_j is the conjugate of E_j, at
/// half the wave number for ε. Each harmonic then needs only the one sum C = Σ_j N_j a_j.
/// </summary>
internal sealed class HierarchicalSeries : Term
{
    private const int MostHarmonics = 1500;

    /// <summary>A normal density is below rounding this many standard deviations out.</summary>
    private const double Tail = 8.3;

    /// <summary>The period is this much longer than needed, so that its tables last while the means move.</summary>
    private const double Slack = 1.03;

    private readonly Term _direct;
    private readonly bool _isThreeWay;
    private readonly double _strength;
    private readonly double _width;
    private readonly double _offset;
    private readonly SquareWave _step;
    private readonly SpeciesWaves _affected;
    private readonly SpeciesWaves _acting;
    private readonly Phasors _amplitudes;
    private readonly SeriesDerivatives? _derivatives;
    private double _leastBlur;
    private double _mostBlur;

    private HierarchicalSeries(
        Workspace workspace, int capacity, Term direct, bool isThreeWay, double strength, double width, double offset)
    {
        (_direct, _isThreeWay) = (direct, isThreeWay);
        (_strength, _width, _offset) = (strength, width, offset);
        var room = (int)HarmonicLimit(capacity, 1, withDerivatives: false) + 2;
        _step = new SquareWave(workspace, room, width, offset);
        _affected = new SpeciesWaves(workspace, capacity, room);
        _acting = isThreeWay ? new SpeciesWaves(workspace, capacity, room) : _affected;
        _amplitudes = new Phasors(workspace, room);
        _derivatives = isThreeWay ? new SeriesDerivatives(workspace, capacity, room, _step, _affected, _acting) : null;
    }

    public static HierarchicalSeries OfPairs(Workspace workspace, int capacity, double omega)
    {
        var direct = new PairTerm<HierarchicalKernel>(workspace, capacity, new(omega));
        return new(workspace, capacity, direct, isThreeWay: false, strength: 1, omega, offset: 0);
    }

    public static HierarchicalSeries OfTriples(Workspace workspace, int capacity, double kappa, double width, double offset)
    {
        var direct = new HierarchicalHoi(workspace, capacity, kappa, width, offset);
        return new(workspace, capacity, direct, isThreeWay: true, kappa, width, offset);
    }

    public override void Prepare(Community community)
    {
        _direct.Prepare(community);
        _step.Forget();
        var (narrowest, widest) = community.Variance.Extremes(community.Count);
        (_leastBlur, _mostBlur) = (Blur(narrowest), Blur(widest));
    }

    [MethodImpl(Hot)]
    public override void Add(Community community, Fitness fitness, Sensitivity? derivatives)
    {
        var (lowest, highest) = community.Mean.Extremes(community.Count);
        var needed = highest - lowest + Math.Abs(_offset) + (Tail * _mostBlur);
        var isTuned = _step.HalfPeriod >= needed && _step.HalfPeriod <= Slack * Slack * needed;
        var halfPeriod = isTuned ? _step.HalfPeriod : Slack * needed;
        var harmonics = (Tail / _leastBlur * halfPeriod / Math.Tau) + 1;
        var shareOnSlope = Math.Min(1, Tail * (_leastBlur + _mostBlur) / (highest - lowest));
        if (!(harmonics < HarmonicLimit(community.Count, shareOnSlope, derivatives is not null)))
        {
            _direct.Add(community, fitness, derivatives);
            return;
        }

        if (!isTuned)
        {
            Tune(community, halfPeriod, ((int)harmonics + 1) & -2);
        }

        AddSeries(community, (lowest + highest) / 2, fitness, derivatives);
    }

    /// <summary>
    /// Where the direct sum becomes the faster way, as measured. That of triples passes over the step's flat parts.
    /// </summary>
    private double HarmonicLimit(double species, double shareOnSlope, bool withDerivatives)
    {
        if (!_isThreeWay)
        {
            return withDerivatives ? 0 : Math.Min(MostHarmonics, 2.5 * species);
        }

        var forRates = Math.Min(MostHarmonics, 2.8 * species * ((species * shareOnSlope) + 1));
        return withDerivatives ? Math.Min(forRates, 13 * species * shareOnSlope) : forRates;
    }

    /// <summary>The standard deviation of the step's slope, among species that all have this variance.</summary>
    private double Blur(double variance) => Math.Sqrt((_width * _width / 2) + ((_isThreeWay ? 1.5 : 2) * variance));

    private void Tune(Community community, double halfPeriod, int harmonics)
    {
        _step.Tune(halfPeriod, harmonics);
        _affected.Tune(community, Math.PI / halfPeriod, harmonics);
        if (_isThreeWay)
        {
            _acting.Tune(community, Math.PI / halfPeriod / 2, harmonics);
        }
    }

    [MethodImpl(Hot)]
    private void AddSeries(Community community, double origin, Fitness fitness, Sensitivity? derivatives)
    {
        _affected.Place(community, origin);
        if (_isThreeWay)
        {
            _acting.Place(community, origin);
        }

        _acting.Sum(community);
        _acting.ConjugateSum(_amplitudes);
        var total = community.Density.Sum(community.Count);
        if (derivatives is not null)
        {
            _derivatives!.Add(community, _strength, total, _amplitudes, derivatives);
        }

        for (var h = 0; h < _step.Harmonics; h += Width)
        {
            var sum = _amplitudes.Read(h);
            _amplitudes.Write(h, _step.Coefficients.Read(h) * (_isThreeWay ? sum * sum : sum) * All(-_strength));
        }

        var level = -_strength / 2 * (_isThreeWay ? total * total : total);
        _affected.AddSeries(community, level, _amplitudes, _step.WaveNumbers, fitness);
    }
}
