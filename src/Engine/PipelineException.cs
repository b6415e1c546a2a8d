namespace Pipeline.Engine;

/// <summary>How a command ended, as the number that the process returns.</summary>
internal enum ExitCode
{
    Done = 0,
    StageFailed = 1,
    BadInput = 2,
    CheckFailed = 3,

    /// <summary>The code that shells report after Ctrl-C.</summary>
    Interrupted = 130,
}

/// <summary>One thing that is wrong, and where.</summary>
/// <param name="Place">A file with its line or row, an argument, or a stage.</param>
internal sealed record Problem(string Place, string Message)
{
    public override string ToString() => $"{Place}: {Message}";
}

/// <summary>Problems that the user can fix. They are shown without a stack trace.</summary>
internal class PipelineException(IReadOnlyList<Problem> problems, ExitCode exitCode = ExitCode.BadInput)
    : Exception(string.Join('\n', problems))
{
    public PipelineException(string place, string message, ExitCode exitCode = ExitCode.BadInput)
        : this([new Problem(place, message)], exitCode) { }

    public IReadOnlyList<Problem> Problems => problems;

    public ExitCode ExitCode => exitCode;
}
