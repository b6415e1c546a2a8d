namespace Pipeline.Engine.External.Sources;

/// <summary>Why one attempt to fetch some data failed. Its message holds no secret, and gives the remedy.</summary>
internal sealed class SourceException(string message) : Exception(message)
{
    /// <summary>Whether another attempt might succeed.</summary>
    public bool IsTransient { get; init; }

    /// <summary>How long the server asked to be left alone, if it did.</summary>
    public TimeSpan? RetryAfter { get; init; }

    /// <summary>Whether the fault is in the pipeline or its environment, and not in the source.</summary>
    public bool IsBadInput { get; private init; }

    public static SourceException BadInput(string message) => new(message) { IsBadInput = true };
}

/// <summary>A pipeline's sources could not be read. The scheduler always makes an alert of this.</summary>
internal sealed class SourcesDownException(IReadOnlyList<Problem> problems, ExitCode exitCode)
    : PipelineException(problems, exitCode);
