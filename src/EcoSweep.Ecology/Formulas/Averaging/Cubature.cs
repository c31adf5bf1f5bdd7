using System.Runtime.CompilerServices;
using EcoSweep.Numerics.Vectors;
using MathNet.Numerics.Integration;
using MathNet.Numerics.LinearAlgebra;
using MathNet.Numerics.LinearAlgebra.Double;

namespace EcoSweep.Ecology.Formulas.Averaging;

/// <summary>
/// Averages of f and of its products with the standardised phenotypes ξ, from which the derivatives by the means follow.
/// </summary>
/// <param name="Value">E[f]</param>
/// <param name="First">E[f ξ] for each phenotype.</param>
/// <param name="Second">E[f (ξ_z² - 1)], E[f ξ_z ξ_y] and E[f ξ_z ξ_x].</param>
internal readonly record struct Moments(double Value, Direction First, Direction Second);

/// <summary>
/// Averages a formula of two or three phenotypes by product rules. The first axis is turned across the formula's kinks and
/// split at them; the others use Gauss-Hermite rules. Not thread-safe.
/// </summary>
internal sealed class Cubature(CompiledFormula formula)
{
    public const int Levels = 4;

    private const double LongestPanel = 3.2;

    /// <summary>In standard deviations. A finer rule reaches further, so a check sees what the coarser one cut off.</summary>
    private static readonly double[] Reaches = [8, 9.5, 11, 12.5];

    private static readonly (double[] Nodes, double[] Weights)[] Hermite =
    [
        GaussHermite(8),
        GaussHermite(16),
        GaussHermite(32),
        GaussHermite(48),
    ];
    private static readonly GaussLegendreRule[] Legendre = [new(-1, 1, 12), new(-1, 1, 20), new(-1, 1, 32), new(-1, 1, 64)];
    private static readonly (double[] Nodes, double[] Weights) OnePoint = ([0], [1]);

    private readonly Evaluator _evaluator = new(formula);
    private readonly Kinks _kinks = Kinks.Of(formula);
    private readonly List<(double Node, double Weight)> _across = [];

    [MethodImpl(Hot)]
    public Moments Average(Direction means, Direction sigmas, int level)
    {
        if (sigmas == default)
        {
            return new(_evaluator.At(All(means.Z), All(means.Y), All(means.X))[0], default, default);
        }

        var (across, along, last) = Turn(means, sigmas, level);
        var (nodes, weights) = Hermite[level];
        var third = formula.Variables == 3 ? Hermite[level] : OnePoint;
        RunningSum value = default,
            byZ = default,
            byY = default,
            byX = default,
            byZZ = default,
            byZY = default,
            byZX = default;
        foreach (var (node, weight) in _across)
        {
            for (var k = 0; k < third.Nodes.Length; k++)
            {
                var offset = across.Times(node).Plus(last.Times(third.Nodes[k]));
                for (var j = 0; j < nodes.Length; j += Width)
                {
                    var eta = new Vec(nodes, j);
                    Vec z = Fma(eta, All(along.Z), All(offset.Z)),
                        y = Fma(eta, All(along.Y), All(offset.Y)),
                        x = Fma(eta, All(along.X), All(offset.X));
                    var f =
                        _evaluator.At(
                            Fma(z, All(sigmas.Z), All(means.Z)),
                            Fma(y, All(sigmas.Y), All(means.Y)),
                            Fma(x, All(sigmas.X), All(means.X)))
                        * new Vec(weights, j)
                        * (weight * third.Weights[k]);
                    var fz = f * z;
                    value.Add(f);
                    byZ.Add(fz);
                    byY.AddProduct(f, y);
                    byX.AddProduct(f, x);
                    byZZ.AddProduct(fz, z);
                    byZY.AddProduct(fz, y);
                    byZX.AddProduct(fz, x);
                }
            }
        }

        return new(value.Total, new(byZ.Total, byY.Total, byX.Total), new(byZZ.Total - value.Total, byZY.Total, byZX.Total));
    }

    /// <summary>Lays the rule across the kinks, and gives the three axes in standardised phenotypes.</summary>
    private (Direction Across, Direction Along, Direction Last) Turn(Direction means, Direction sigmas, int level)
    {
        var normal = new Direction(_kinks.Normal.Z * sigmas.Z, _kinks.Normal.Y * sigmas.Y, _kinks.Normal.X * sigmas.X);
        var spread = Math.Sqrt(normal.Dot(normal));
        _across.Clear();
        var reach = Reaches[level];
        var from = -reach;
        foreach (var position in _kinks.Positions)
        {
            var kink = (position - _kinks.Normal.Dot(means)) / spread;
            if (Math.Abs(kink) < reach)
            {
                AddPanels(from, kink, Legendre[level]);
                from = kink;
            }
        }

        if (from == -reach)
        {
            for (var node = 0; node < Hermite[level].Nodes.Length; node++)
            {
                _across.Add((Hermite[level].Nodes[node], Hermite[level].Weights[node]));
            }

            return (new(1, 0, 0), new(0, 1, 0), new(0, 0, 1));
        }

        AddPanels(from, reach, Legendre[level]);

        // The reflection that takes the first axis to minus the normal. The normal's first part is never negative.
        var across = normal.Times(1 / spread);
        var mirror = across.Plus(new(1, 0, 0));
        return (
            across,
            mirror.Times(-across.Y / mirror.Z).Plus(new(0, 1, 0)),
            mirror.Times(-across.X / mirror.Z).Plus(new(0, 0, 1)));
    }

    private void AddPanels(double from, double to, GaussLegendreRule rule)
    {
        var panels = Math.Ceiling((to - from) / LongestPanel);
        var half = (to - from) / panels / 2;
        for (var panel = 0; panel < panels; panel++)
        {
            for (var node = 0; node < rule.Order; node++)
            {
                var eta = from + (half * ((2 * panel) + 1 + rule.GetAbscissa(node)));
                _across.Add((eta, half * rule.GetWeight(node) * Elementary.Exp(-eta * eta / 2) / Math.Sqrt(Math.Tau)));
            }
        }
    }

    /// <summary>
    /// For the standard normal density, from the eigenvectors of the Hermite recurrence (Golub and Welsch 1969).
    /// </summary>
    private static (double[] Nodes, double[] Weights) GaussHermite(int order)
    {
        var recurrence = DenseMatrix.Create(
            order,
            order,
            (row, column) => Math.Abs(row - column) == 1 ? Math.Sqrt(Math.Max(row, column)) : 0);
        var decomposition = recurrence.Evd(Symmetricity.Symmetric);
        return (
            [.. decomposition.EigenValues.Select(value => value.Real)],
            [.. decomposition.EigenVectors.Row(0).Select(part => part * part)]);
    }
}
