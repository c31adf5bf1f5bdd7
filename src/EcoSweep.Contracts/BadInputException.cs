namespace EcoSweep.Contracts;

/// <summary>The user's input is wrong, and nothing was changed. The message says where and how to mend it.</summary>
internal class BadInputException(string message) : Exception(message);
