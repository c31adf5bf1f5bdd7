using CsCheck;
using EcoSweep.Numerics.Vectors;

namespace EcoSweep.Numerics.Tests.Vectors;

public class RunningSumTests
{
    [Fact]
    public void Both_kinds_of_sum_keep_the_stated_order_whatever_the_count() =>
        Gen.Double[-1e6, 1e6].Array[1, 50].Holds(300, terms =>
        {
            using var workspace = new Workspace();
            var block = workspace.Copy(terms);
            var inMemory = new RunningSums(workspace, 2);
            for (var i = 0; i < terms.Length; i += Width)
            {
                inMemory.ForTerms(i).AddProduct(1, block.At(i), Vec.One);
            }

            var p = new double[8];
            foreach (var (i, term) in terms.Index())
            {
                p[i % 8] += term;
            }

            var expected = p[0] + p[4] + (p[2] + p[6]) + (p[1] + p[5] + (p[3] + p[7]));
            return block.Sum(terms.Length) == expected && inMemory.Total(1) == expected;
        });
}
