using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace EcoSweep.Numerics.Vectors;

/// <summary>
/// A sum over consecutive vectors, with the same bits at every width. Numbers that lie a <see cref="Group"/> apart share one of
/// eight partial sums p, and the total is ((p₀ + p₄) + (p₂ + p₆)) + ((p₁ + p₅) + (p₃ + p₇)).
/// </summary>
/// <remarks>Narrow vectors take turns by rotating. The total is the same whichever of them has come to be first.</remarks>
internal struct RunningSum
{
    private Vec _first;
    private Vec _second;
    private Vec _third;
    private Vec _fourth;

    public readonly double Total
    {
        [MethodImpl(Inline)]
        get
        {
            if (Width == 2)
            {
                return Vector128.Sum(((_first + _third) + (_second + _fourth)).AsVector128());
            }

            var four = Width == 4
                ? (_first + _second).AsVector256()
                : _first.AsVector512().GetLower() + _first.AsVector512().GetUpper();
            return Vector128.Sum(four.GetLower() + four.GetUpper());
        }
    }

    [MethodImpl(Inline)]
    public void Add(Vec terms) => Rotate(_first + terms);

    [MethodImpl(Inline)]
    public void AddProduct(Vec a, Vec b) => Rotate(Vector.FusedMultiplyAdd(a, b, _first));

    [MethodImpl(Inline)]
    private void Rotate(Vec updated)
    {
        if (Width == 8)
        {
            _first = updated;
        }
        else if (Width == 4)
        {
            _first = _second;
            _second = updated;
        }
        else
        {
            _first = _second;
            _second = _third;
            _third = _fourth;
            _fourth = updated;
        }
    }
}
