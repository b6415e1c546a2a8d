namespace Pipeline.Formats.Samplers;

/// <summary>One Markov chain, as a sampler's file holds it.</summary>
/// <param name="Names">The quantities that were drawn.</param>
/// <param name="Draws">Its draws in order, without any warm-up.</param>
internal sealed record Chain(IReadOnlyList<string> Names, IReadOnlyList<Draw> Draws)
{
    /// <summary>The chain's number, if its file gives one.</summary>
    public int? Id { get; init; }
}

/// <param name="Number">Its number within its chain.</param>
/// <param name="Values">One for each of the chain's names, with NaN for a missing one.</param>
/// <param name="FileRow">Its row in the file, from 1, or null if it is spread over several.</param>
internal sealed record Draw(long Number, double[] Values, int? FileRow);
