namespace EcoSweep.Cli;

internal static class ExitCode
{
    public const int Success = 0;

    /// <summary>Some run failed, or the store or the cluster did.</summary>
    public const int Failure = 1;

    /// <summary>Bad input; nothing was changed.</summary>
    public const int BadInput = 2;

    /// <summary>Stopped early, and the same command resumes (EX_TEMPFAIL).</summary>
    public const int Resumable = 75;
}
