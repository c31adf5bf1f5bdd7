using System.Runtime.CompilerServices;
using EcoSweep.Ecology.Language.Code;
using EcoSweep.Ecology.Language.Syntax;
using EcoSweep.Ecology.Randomness;
using EcoSweep.Numerics.Functions;
using EcoSweep.Numerics.Sampling;
using EcoSweep.Numerics.Vectors;

namespace EcoSweep.Ecology.Models.Equations.Inputs;

/// <summary>What a scenario gives or draws for parameters and starts, in one replicate.</summary>
internal sealed class GivenValues(Scenario scenario, int replicate, Membership members)
{
    public bool Has(Statement input) => scenario.Values.ContainsKey(input.Name) || members.ColumnOf(input) is not null;

    /// <summary>Writes an input's entries, and NaN for those that are left to its default.</summary>
    /// <returns>Whether they are drawn. The moment is then added to their keys.</returns>
    public bool Write(Statement input, int[] sets, Block target, ulong moment)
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
            case Value.Uniform or Value.LogUniform or Value.Normal or Value.Distribution:
                WriteKeys(input.Name, sets, target);
                Draw(value, scenario.Model.FindParameter(input.Name)!.Range, sets, target, moment);
                break;
        }

        var column = members.ColumnOf(input) ?? [];
        for (var member = 0; member < column.Count; member++)
        {
            target[member] = double.IsNaN(column[member]) ? target[member] : column[member];
        }

        return value?.IsRandom() == true;
    }

    /// <summary>That of a name in this replicate.</summary>
    public ulong KeyOf(string name) => new RandomStream(scenario, replicate, name).Key;

    /// <summary>
    /// Writes the bits of each entry's key. That follows from the names of its members, so others change nothing.
    /// </summary>
    public void WriteKeys(string name, int[] sets, Block target) =>
        WriteKeys(KeyOf(name), Array.ConvertAll(sets, members.KeysOf), StridesOf(sets), target);

    /// <summary>The same keys in the order of the entries.</summary>
    public IEnumerable<ulong> KeysOf(string name, int[] sets)
    {
        var key = KeyOf(name);
        return Enumerable.Range(0, (int)RowOffsets.CountOf(sets, members.Sizes)).Select(entry => members.KeyOf(key, sets, entry));
    }

    private void Scatter(Value.Array array, int[] sets, Block target)
    {
        var positions = sets.Select((set, axis) => members.Positions(array, axis, set)).ToArray();
        var amounts = array.Amounts as double[] ?? (array.Amounts as SparseAmounts)?.ToArray() ?? [.. array.Amounts];
        Scatter(amounts, positions, StridesOf(sets), target);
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

    [MethodImpl(Hot)]
    private static void WriteKeys(ulong key, ReadOnlySpan<ulong[]> keys, ReadOnlySpan<int> strides, Block target)
    {
        if (keys.IsEmpty)
        {
            target[0] = BitConverter.UInt64BitsToDouble(key);
            return;
        }

        for (var member = 0; member < keys[0].Length; member++)
        {
            var branch = DrawStream.Branch(key, keys[0][member]);
            if (keys.Length == 1)
            {
                target[member] = BitConverter.UInt64BitsToDouble(branch);
            }
            else
            {
                WriteKeys(branch, keys[1..], strides[1..], target.From(member * strides[0]));
            }
        }
    }

    /// <summary>Replaces keys by draws.</summary>
    [MethodImpl(Hot)]
    private void Draw(Value value, Bounds range, int[] sets, Block target, ulong moment)
    {
        var (length, rowLength) =
            ((int)RowOffsets.LengthOf(sets, members.Sizes), sets is [.., var last] ? members.Sizes[last] : 1);
        var distribution = value as Value.Distribution;
        for (var row = 0; row < length; row += Padded(rowLength))
        {
            for (var at = row; at < row + rowLength; at++)
            {
                var key = unchecked(BitConverter.DoubleToUInt64Bits(target[at]) + moment);
                target[at] = distribution is null ? RandomStream.Uniform(key) : distribution.Draw(key, range);
            }
        }

        if (distribution is null)
        {
            ToQuantiles(value, range, target, length);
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

    private int[] StridesOf(int[] sets)
    {
        var strides = new int[sets.Length];
        for (var axis = 0; axis < sets.Length; axis++)
        {
            strides[axis] = RowOffsets.StrideOf(sets, axis, members.Sizes);
        }

        return strides;
    }
}
