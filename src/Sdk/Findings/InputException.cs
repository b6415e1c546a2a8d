namespace Pipeline.Sdk.Findings;

/// <param name="Message">The value, the limit and the remedy.</param>
public sealed record InputProblem(Place? Place, string Message);

/// <summary>The user's data or settings cannot be used. The run exits with 2, and shows no stack trace.</summary>
public sealed class InputException(IReadOnlyList<InputProblem> problems)
    : Exception(string.Join("\n", problems.Select(p => p.Message)))
{
    public InputException(Place? place, string message)
        : this([new InputProblem(place, message)]) { }

    public IReadOnlyList<InputProblem> Problems => problems;

    public static void ThrowIfAny(IEnumerable<InputProblem> problems)
    {
        if (problems.ToList() is { Count: > 0 } found)
            throw new InputException(found);
    }
}
