using System.Text.Json.Serialization;
using Pipeline.Engine.Storage;
using Pipeline.Sdk.Findings;

namespace Pipeline.Engine.Cluster;

/// <summary>
/// How a job ended, which its node stores as <see cref="SealedJson"/>. The result itself is in the cache.
/// </summary>
/// <param name="Refusal">
/// Problems in the user's input. The run that sent the job puts them in terms of the user's files.
/// </param>
/// <param name="Problems">Any other reasons why it failed, ready to be shown.</param>
internal sealed record JobAnswer(
    ExitCode ExitCode,
    double Seconds,
    IReadOnlyList<InputProblem> Refusal,
    IReadOnlyList<Problem> Problems,
    [property: JsonPropertyOrder(int.MaxValue)] string Seal
)
{
    /// <summary>What its script left, if that ran and the stage then failed.</summary>
    public StoredScript? FailedScript { get; init; }

    /// <summary>The answer for a job that did not get as far as an outcome for its stage.</summary>
    public static JobAnswer Failure(string place, string message) =>
        new(ExitCode.StageFailed, Seconds: 0, Refusal: [], Problems: [new Problem(place, message)], SealedJson.Blank);

    /// <summary>Throws what the stage would have thrown if it had run in this process.</summary>
    public void ThrowIfFailed()
    {
        if (Refusal.Count > 0)
            throw new InputException(Refusal);
        if (Problems.Count > 0)
            throw new PipelineException(Problems, ExitCode);
    }
}
