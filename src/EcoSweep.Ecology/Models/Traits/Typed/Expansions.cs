using System.Runtime.CompilerServices;
using EcoSweep.Ecology.Formulas.Averaging;
using EcoSweep.Ecology.Models.Traits.Terms;
using EcoSweep.Numerics.Vectors;

namespace EcoSweep.Ecology.Models.Traits.Typed;

/// <summary>
/// The polynomials in use for the coefficients of a community, a vector of them to a slot. Variances never change, so a
/// polynomial serves until its mean leaves the patch.
/// </summary>
internal sealed class Expansions(Workspace workspace, SmoothedFormula smoothed, string parameter, int slots)
{
    private readonly Columns _slots = workspace.Matrix((Patch.Terms + 3) * Width, Math.Max(slots, 1));

    public string? Caution { get; private set; }

    // A slot holds a vector for each power, and then these three.
    private static int Centre => Patch.Terms * Width;

    private static int PerHalfWidth => (Patch.Terms + 1) * Width;

    private static int IsTroubled => (Patch.Terms + 2) * Width;

    /// <summary>Empties the first slots, after their species have changed.</summary>
    public void Forget(int count)
    {
        for (var slot = 0; slot < count; slot++)
        {
            _slots[slot].At(Centre) = All(double.NaN);
        }
    }

    /// <summary>Trouble counts only in accepted states: a trial step may go where the run never does.</summary>
    [MethodImpl(Hot)]
    public Profile At(int slot, Vec mean, Vec variance, bool isAccepted)
    {
        var polynomial = _slots[slot];
        var isCurrent = Less(Abs((mean - polynomial.At(Centre)) * polynomial.At(PerHalfWidth)), Vec.One);
        isCurrent &= isAccepted && Caution is null ? Less(polynomial.At(IsTroubled), Vec.One) : isCurrent;
        if (!AllSet(isCurrent))
        {
            Renew(polynomial, isCurrent & Vec.One, mean, variance, isAccepted);
        }

        var scale = polynomial.At(PerHalfWidth);
        var x = (mean - polynomial.At(Centre)) * scale;
        Vec value = Vec.Zero,
            slope = Vec.Zero,
            halfCurvature = Vec.Zero;
        for (var power = Patch.Terms - 1; power >= 0; power--)
        {
            (value, slope, halfCurvature) = (
                Fma(value, x, polynomial.At(power * Width)),
                Fma(slope, x, value),
                Fma(halfCurvature, x, slope));
        }

        return new(value, slope * scale, 2 * halfCurvature * scale * scale);
    }

    [MethodImpl(Hot)]
    private void Renew(Block polynomial, Vec isCurrent, Vec mean, Vec variance, bool isAccepted)
    {
        Span<double> coefficients = stackalloc double[Patch.Terms];
        for (var lane = 0; lane < Width; lane++)
        {
            if (isCurrent[lane] != 0)
            {
                continue;
            }

            var (centre, halfWidth, trouble) = smoothed.Expand(mean[lane], variance[lane], coefficients);
            (polynomial[Centre + lane], polynomial[PerHalfWidth + lane], polynomial[IsTroubled + lane]) = (
                centre,
                1 / halfWidth,
                trouble is null ? 0 : 1);
            for (var power = 0; power < Patch.Terms; power++)
            {
                polynomial[(power * Width) + lane] = coefficients[power];
            }

            Caution ??=
                isAccepted && trouble is not null ? $"The {parameter} formula {trouble} for some phenotypes in this run." : null;
        }
    }
}
