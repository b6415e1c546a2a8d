namespace Pipeline.Sdk.Findings;

/// <summary>How much a <see cref="Finding"/> matters. Choose it by what the reader should do about it.</summary>
public enum Severity
{
    /// <summary>Something that a reader should know.</summary>
    Note,

    /// <summary>A reason to doubt a result.</summary>
    Warning,

    /// <summary>
    /// A check that a result had to pass, and did not. Its tables are kept, and the run exits with 3.
    /// </summary>
    Failure,
}

/// <summary>
/// Something that a stage noticed and the user should read. Report one when the stage can still give a result, and
/// throw <see cref="InputException"/> when it cannot. A finding stays with the stage's results, cached or not.
/// </summary>
/// <param name="Severity">How much it matters.</param>
/// <param name="Code">A stable name for scripts, such as <c>filter-collapse</c>.</param>
/// <param name="Message">What was seen, why it matters, and the remedy.</param>
/// <param name="Place">The setting or the data that it concerns, if any.</param>
public sealed record Finding(Severity Severity, string Code, string Message, Place? Place = null)
{
    /// <summary>How wrong the answer could be if this is ignored, which decides its place in the list.</summary>
    public Harm Harm { get; init; }

    /// <summary>A finding that a reader should know of, but that casts no doubt on the result.</summary>
    public static Finding Note(string code, string message, Place? place = null) =>
        new(Severity.Note, code, message, place);

    /// <summary>A finding that gives a reason to doubt the result.</summary>
    public static Finding Warning(string code, string message, Place? place = null) =>
        new(Severity.Warning, code, message, place);
}
