using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using EcoSweep.Ecology.Language.Algebra;
using EcoSweep.Ecology.Language.Code;
using EcoSweep.Ecology.Language.Syntax;
using EcoSweep.Numerics.Vectors;

namespace EcoSweep.Ecology.Models.Equations.Inputs;

/// <summary>
/// Gives the parameters and starts of a run their values. A try computes only what its next requirement needs, and all the rest
/// waits until they hold.
/// </summary>
internal sealed class InputFiller(RunMemory memory)
{
    private readonly Machine _machine = memory.Machine;
    private readonly CompiledModel _model = memory.Model;

    private readonly Dictionary<Statement, Filling> _fillings = new(memory.Model.UsedInputs.Length);

    private int _try;

    /// <summary>
    /// Why the run cannot start: an input has no value, or has one below 0 that no requirement has turned away.
    /// </summary>
    private string? _undefined, _negative;

    /// <summary>Goes on to the first try whose requirements hold, but for those that read a stage.</summary>
    /// <returns>Why the run cannot start, or null.</returns>
    public string? Fill(Tries tries, CancellationToken cancellation)
    {
        Func<CompiledRequirement, bool> canTest = requirement => TryFill(
            _model.UnreadNetworks is [] ? requirement.Inputs : [.. requirement.Inputs.Intersect(_model.WholeInputs)]);
        while (!tries.AreUsedUp)
        {
            cancellation.ThrowIfCancellationRequested();
            memory.Clock.BeginTry(_try = tries.Number);
            _negative = null;
            if (tries.Pass(stage: null, memory, canTest))
            {
                TryFill(_model.WholeInputs);
                return _undefined ?? _negative;
            }
        }

        return tries.DescribeFailure();
    }

    private bool TryFill(Statement[] inputs)
    {
        foreach (var input in inputs)
        {
            ref var filling = ref CollectionsMarshal.GetValueRefOrAddDefault(_fillings, input, out _);
            if ((filling ??= new(input, memory)).Try < _try)
            {
                filling.Try = Fill(input, filling) ? _try : int.MaxValue;
            }
        }

        return _undefined is null;
    }

    /// <returns>Whether another try may give it other values.</returns>
    private bool Fill(Statement input, Filling filling)
    {
        var tensor = filling.Tensor;
        var isDrawn = filling.IsGiven && memory.Given.Write(input, tensor.Sets, _machine[tensor], memory.Clock.Try);
        var formula = filling.IsGiven && IsWithin(tensor, double.NegativeInfinity) ? null : filling.Default;
        if (formula is not null)
        {
            _machine.RunAnew(filling.Routine ??= memory.Sized[formula.Routine]);
        }

        Complete(filling, formula is null ? null : _machine[formula.Tensors[0]]);
        var least = input.IsAmount ? 0 : double.MinValue;
        var isSound = IsWithin(tensor, least);
        if (!isSound)
        {
            NoteFault(input, tensor, least, formula);
        }

        return isDrawn || formula is not null || !isSound;
    }

    private void NoteFault(Statement input, Tensor tensor, double least, Readout? formula)
    {
        var (entry, value) = memory.EntriesOf(tensor).Index().First(each => !(each.Item >= least && double.IsFinite(each.Item)));
        var role = input.IsState ? "start" : input.Draw is null ? "default" : "draw";
        var subject = $"The {role} of {memory.Members.Spell(input.Name, tensor.Sets, entry)}";
        if (double.IsFinite(value))
        {
            _negative ??= $"{subject} is below 0.";
            return;
        }

        var flaw = formula is not null && double.IsNaN(value) ? memory.FindFlaw(formula) : null;
        _undefined ??= $"{subject} {(flaw is null ? "is not a finite number" : $"fails because {flaw}")}.";
    }

    /// <summary>Puts the default where an entry is not given, and clears the padding.</summary>
    [MethodImpl(Hot)]
    private void Complete(Filling filling, Block? computed)
    {
        var (tensor, number, isGiven) = (filling.Tensor, filling.Number, filling.IsGiven);
        var (block, length, end) = (_machine[tensor], memory.RowLengthOf(tensor), _machine.LengthOf(tensor));
        for (var row = 0; row < end; row += Padded(length))
        {
            for (var at = 0; at < Padded(length); at += Width)
            {
                var given = isGiven ? block.At(row + at) : All(double.NaN);
                var fallback = computed is { } defaults ? defaults.At(row + at) : All(number);
                block.At(row + at) = Before(length, at) & Where(Vector.IsNaN(given), fallback, given);
            }
        }
    }

    /// <summary>Whether every entry is a number from a bound up, and not infinite above.</summary>
    [MethodImpl(Hot)]
    private bool IsWithin(Tensor tensor, double least)
    {
        var (block, length, end) = (_machine[tensor], memory.RowLengthOf(tensor), _machine.LengthOf(tensor));
        var outside = Vec.Zero;
        for (var row = 0; row < end; row += Padded(length))
        {
            for (var at = 0; at < length; at += Width)
            {
                var value = block.At(row + at);
                outside |= Before(length, at) & (Less(value, All(least)) | ~Less(value, All(double.PositiveInfinity)));
            }
        }

        return !AnySet(outside);
    }

    /// <summary>What all tries need to fill one input.</summary>
    private sealed class Filling(Statement input, RunMemory memory)
    {
        public readonly Tensor Tensor = memory.Model.Inputs.StartOf(input);
        public readonly Readout? Default = memory.Model.Defaults.GetValueOrDefault(input);

        /// <summary>Its default, if that is a plain number.</summary>
        public readonly double Number = memory.Model.NumberOf(input) ?? double.NaN;

        /// <summary>Whether the scenario gives any of its entries.</summary>
        public readonly bool IsGiven = memory.Given.Has(input);

        public SizedRoutine? Routine { get; set; }

        /// <summary>The one in which it was filled; the largest number if no try changes it.</summary>
        public int Try { get; set; }
    }
}
