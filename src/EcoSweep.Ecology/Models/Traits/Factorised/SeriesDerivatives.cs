using System.Runtime.CompilerServices;
using EcoSweep.Ecology.Models.Traits.Terms;
using EcoSweep.Numerics.Vectors;

namespace EcoSweep.Ecology.Models.Traits.Factorised;

/// <summary>
/// The derivatives of the three-way <see cref="HierarchicalSeries"/>. By N_j, r_i has -κ Σ_k N_k + Σ Im(E_i b_j) over the
/// harmonics, with b_j = -2κ c C a_j. Each derivative by u_i brings a factor i w, and one by u_j a factor -i w N_j / 2.
/// </summary>
internal sealed class SeriesDerivatives(
    Workspace workspace, int capacity, int mostHarmonics, SquareWave step, SpeciesWaves affected, SpeciesWaves acting)
{
    private readonly Phasors _affectedTable = new(workspace, Group * mostHarmonics);
    private readonly Phasors _actingTable = new(workspace, Padded(capacity) * mostHarmonics);

    /// <param name="community">The species.</param>
    /// <param name="kappa">κ</param>
    /// <param name="total">Σ_k N_k</param>
    /// <param name="sums">C</param>
    /// <param name="derivatives">Gets the results.</param>
    [MethodImpl(Hot)]
    public void Add(Community community, double kappa, double total, Phasors sums, Sensitivity derivatives)
    {
        var (harmonics, waveNumbers, stride) = (step.Harmonics, step.WaveNumbers, Padded(community.Count));
        var (e, b) = (_affectedTable, _actingTable);
        TabulateActing(community, kappa, sums, stride);
        for (var i = 0; i < community.Count; i += Width)
        {
            affected.Tabulate(i, e, Width);
            Vec ownSlope = Vec.Zero, ownCurvature = Vec.Zero;
            for (var j = 0; j < community.Count; j++)
            {
                Vec value = All(-kappa * total), slope = Vec.Zero, minusCurvature = Vec.Zero;
                for (nint h = 0, at = j; h < harmonics; h++, at += stride)
                {
                    var part = e.Read(h * Width) * b.Broadcast(at);
                    var w = All(waveNumbers[h]);
                    value += part.Imaginary;
                    slope = Fma(part.Real, w, slope);
                    minusCurvature = Fma(part.Imaginary * w, w, minusCurvature);
                }

                // Moving all means alike changes nothing, so the own mean's effect is minus the sum of the others'.
                var growthByMean = -community.Density[j] / 2 * slope;
                var gradientByMean = community.Density[j] / 2 * minusCurvature;
                derivatives.AddPartner(i, j, value, slope, growthByMean, gradientByMean);
                ownSlope -= growthByMean;
                ownCurvature -= gradientByMean;
            }

            derivatives.AddOwn(i, ownSlope, ownCurvature);
        }
    }

    [MethodImpl(Hot)]
    private void TabulateActing(Community community, double kappa, Phasors sums, int stride)
    {
        for (var j = 0; j < community.Count; j += Width)
        {
            var table = _actingTable.From(j);
            acting.Tabulate(j, table, stride);
            for (var h = 0; h < step.Harmonics; h++)
            {
                var perPartner = step.Coefficients.Broadcast(h) * sums.Broadcast(h) * All(-2 * kappa);
                table.Write(h * stride, table.Read(h * stride).Conjugate() * perPartner);
            }
        }
    }
}
