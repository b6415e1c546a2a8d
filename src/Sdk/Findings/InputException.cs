namespace Pipeline.Sdk.Findings;

/// <summary>
/// One fault in the user's data or settings. Collect all that you can find and pass them to
/// <see cref="InputException.ThrowIfAny"/>, so that the user can mend them in one go.
/// </summary>
/// <param name="Place">Where the fault lies, or null if it concerns the whole stage.</param>
/// <param name="Message">The value, the limit and the remedy.</param>
public sealed record InputProblem(Place? Place, string Message);

/// <summary>
/// Throw this when the user's data or settings cannot be used and the user can mend them. The run shows each problem
/// at its place, with no stack trace, and exits with 2.
/// </summary>
public sealed class InputException(IReadOnlyList<InputProblem> problems)
    : Exception(string.Join("\n", problems.Select(problem => problem.Message)))
{
    /// <summary>An exception for a single problem.</summary>
    /// <param name="place">Where the fault lies, or null if it concerns the whole stage.</param>
    /// <param name="message">The value, the limit and the remedy.</param>
    public InputException(Place? place, string message)
        : this([new InputProblem(place, message)]) { }

    /// <summary>The problems, in the order in which they were given.</summary>
    public IReadOnlyList<InputProblem> Problems => problems;

    /// <summary>Throws one exception that holds all the problems. It does nothing if there are none.</summary>
    public static void ThrowIfAny(IEnumerable<InputProblem> problems)
    {
        var found = problems.ToList();
        if (found.Count > 0)
            throw new InputException(found);
    }
}
