using System.Runtime.CompilerServices;
using EcoSweep.Ecology.Language.Code;
using EcoSweep.Ecology.Language.Syntax;
using EcoSweep.Ecology.Randomness;
using EcoSweep.Numerics.Functions;
using EcoSweep.Numerics.Vectors;

namespace EcoSweep.Ecology.Models.Equations.Inputs;

/// <summary>What a scenario gives or draws for parameters and starts, in one replicate.</summary>
internal sealed class GivenValues(Scenario scenario, int replicate, Membership members)
{
    /// <summary>Writes an input's entries, and NaN for those that are left to its default.</summary>
    public void Write(Statement input, int[] sets, Block target)
    {
        var length = (int)RowOffsets.LengthOf(sets, members.Sizes);
        var value = scenario.Values.GetValueOrDefault(input.Name);
        target.First(length).Fill(value is Value.Number number ? number.Amount : double.NaN);
        switch (value)
        {
            case Value.List list:
                list.Amounts.CopyTo(target.First(length));
                break;
            case Value.Spaced spaced:
                for (var at = 0; at < members.Sizes[sets[0]]; at++)
                {
                    target[at] = spaced.At(at, members.Sizes[sets[0]]);
                }

                break;
            case Value.Array array:
                Scatter(array, sets, target);
                break;
            case Value.Uniform or Value.LogUniform or Value.Normal:
                DrawChances(new RandomStream(scenario, replicate, input.Name).Key, sets, target);
                ToQuantiles(value, scenario.Model.FindParameter(input.Name)!.Range, target, length);
                break;
        }

        var column = members.ColumnOf(input) ?? [];
        for (var member = 0; member < column.Count; member++)
        {
            target[member] = double.IsNaN(column[member]) ? target[member] : column[member];
        }
    }

    private void Scatter(Value.Array array, int[] sets, Block target)
    {
        var positions = sets.Select((set, axis) => members.Positions(array, axis, set)).ToArray();
        Scatter(array.Amounts as double[] ?? [.. array.Amounts], positions, StridesOf(sets), target);
    }

    [MethodImpl(Hot)]
    private static void Scatter(
        ReadOnlySpan<double> amounts, ReadOnlySpan<int[]> positions, ReadOnlySpan<int> strides, Block target)
    {
        var each = amounts.Length / positions[0].Length;
        for (var at = 0; at < positions[0].Length; at++)
        {
            if (positions.Length == 1)
            {
                target[positions[0][at]] = amounts[at];
            }
            else
            {
                Scatter(amounts.Slice(at * each, each), positions[1..], strides[1..], target.From(positions[0][at] * strides[0]));
            }
        }
    }

    /// <summary>Each entry's chance follows from the names of its members, so other members change nothing.</summary>
    private void DrawChances(ulong key, int[] sets, Block target)
    {
        var keys = Array.ConvertAll(sets, set => members.Names[set].Select(RandomStream.KeyOf).ToArray());
        DrawChances(key, keys, StridesOf(sets), target);
    }

    [MethodImpl(Hot)]
    private static void DrawChances(ulong key, ReadOnlySpan<ulong[]> keys, ReadOnlySpan<int> strides, Block target)
    {
        if (keys.IsEmpty)
        {
            target[0] = RandomStream.Uniform(key);
            return;
        }

        for (var member = 0; member < keys[0].Length; member++)
        {
            var branch = RandomStream.Branch(key, keys[0][member]);
            if (keys.Length == 1)
            {
                target[member] = RandomStream.Uniform(branch);
            }
            else
            {
                DrawChances(branch, keys[1..], strides[1..], target.From(member * strides[0]));
            }
        }
    }

    [MethodImpl(Hot)]
    private static void ToQuantiles(Value distribution, Bounds range, Block chances, int length)
    {
        if (distribution is Value.Normal normal && range == Bounds.Any)
        {
            StandardNormal.Quantiles(chances, length);
            for (var at = 0; at < length; at += Width)
            {
                chances.At(at) = Fma(chances.At(at), All(normal.StandardDeviation), All(normal.Mean));
            }

            return;
        }

        foreach (ref var chance in chances.First(length))
        {
            chance = double.IsNaN(chance) ? chance : distribution.Quantile(chance, range);
        }
    }

    private int[] StridesOf(int[] sets) => [.. sets.Select((_, axis) => RowOffsets.StrideOf(sets, axis, members.Sizes))];
}
