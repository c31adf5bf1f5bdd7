namespace EcoSweep.Contracts;

/// <summary>
/// A run's status as the number that journals and messages hold. The cluster counts runs by it, and knows what only one means.
/// </summary>
internal readonly record struct StatusCode
{
    public const int Count = 5;

    /// <exception cref="InvalidDataException">There is no such status.</exception>
    public StatusCode(int number)
    {
        if (number is < 0 or >= Count)
        {
            throw new InvalidDataException("a run has an unknown status");
        }

        Number = (byte)number;
    }

    public static StatusCode Failed => new(4);

    public byte Number { get; }
}
