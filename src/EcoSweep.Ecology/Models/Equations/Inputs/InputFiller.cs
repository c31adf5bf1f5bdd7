using System.Numerics;
using System.Runtime.CompilerServices;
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

    /// <summary>For each input, the try in which it was filled; the largest number for one that no try changes.</summary>
    private readonly Dictionary<Statement, int> _filled = [];

    private int _try;

    /// <summary>
    /// Why the run cannot start: an input has no value, or has one below 0 that no requirement has turned away.
    /// </summary>
    private string? _undefined, _negative;

    /// <summary>Goes on to the first try whose requirements hold, but for those that read a stage.</summary>
    /// <returns>Why the run cannot start, or null.</returns>
    public string? Fill(Tries tries, CancellationToken cancellation)
    {
        Func<CompiledRequirement, bool> canTest = requirement => TryFill(requirement.Inputs);
        while (!tries.AreUsedUp)
        {
            cancellation.ThrowIfCancellationRequested();
            memory.Clock.BeginTry(_try = tries.Number);
            _negative = null;
            if (tries.Pass(stage: null, memory, canTest))
            {
                TryFill(_model.UsedInputs);
                return _undefined ?? _negative;
            }
        }

        return tries.DescribeFailure();
    }

    private bool TryFill(Statement[] inputs)
    {
        foreach (var input in inputs)
        {
            if (_filled.GetValueOrDefault(input) < _try)
            {
                _filled[input] = Fill(input) ? _try : int.MaxValue;
            }
        }

        return _undefined is null;
    }

    /// <returns>Whether another try may give it other values.</returns>
    private bool Fill(Statement input)
    {
        var tensor = _model.Inputs.StartOf(input);
        var isDrawn = memory.Given.Write(input, tensor.Sets, _machine[tensor], memory.Clock.Try);
        var formula =
            _model.Defaults.TryGetValue(input, out var found) && !IsWithin(tensor, double.NegativeInfinity) ? found : null;
        if (formula is not null)
        {
            _machine.RunAnew(memory.Sized[formula.Routine]);
        }

        Complete(tensor, formula is null ? null : _machine[formula.Tensors[0]], _model.NumberOf(input) ?? double.NaN);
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

    /// <summary>Puts the default where an entry is NaN, and clears the padding.</summary>
    [MethodImpl(Hot)]
    private void Complete(Tensor tensor, Block? computed, double number)
    {
        var (block, length, end) = (_machine[tensor], memory.RowLengthOf(tensor), _machine.LengthOf(tensor));
        for (var row = 0; row < end; row += Padded(length))
        {
            for (var at = 0; at < Padded(length); at += Width)
            {
                var given = block.At(row + at);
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
}
