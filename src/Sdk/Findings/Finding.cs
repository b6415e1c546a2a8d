namespace Pipeline.Sdk.Findings;

public enum Severity
{
    /// <summary>Something that a reader should know.</summary>
    Note,

    /// <summary>A reason to doubt a result.</summary>
    Warning,

    /// <summary>A failed gate. The stage's tables are kept, and the run exits with 3.</summary>
    Failure,
}

/// <summary>Something that a stage noticed. It stays with the stage's results, cached or not.</summary>
/// <param name="Code">A stable name for scripts, such as <c>filter-collapse</c>.</param>
public sealed record Finding(Severity Severity, string Code, string Message, Place? Place = null)
{
    public static Finding Note(string code, string message, Place? place = null) =>
        new(Severity.Note, code, message, place);

    public static Finding Warning(string code, string message, Place? place = null) =>
        new(Severity.Warning, code, message, place);
}
