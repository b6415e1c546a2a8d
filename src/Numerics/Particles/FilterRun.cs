namespace Pipeline.Numerics.Particles;

/// <summary>A particle filter's health after one step.</summary>
/// <param name="EffectiveSize">The effective size of the weights gathered since the last resampling.</param>
/// <param name="Survivors">How many starting particles still have living descendants, after any resampling.</param>
/// <param name="LogLikelihood">The log likelihood of this step's observations, given the earlier ones.</param>
internal readonly record struct FilterStep(double EffectiveSize, int Survivors, double LogLikelihood);

/// <summary>The outcome of one run of a particle filter.</summary>
/// <param name="Steps">The steps that the filter completed.</param>
/// <param name="DiedOut">Whether it stopped early, because the next step left no particle with any weight.</param>
internal sealed record FilterRun(IReadOnlyList<FilterStep> Steps, bool DiedOut)
{
    /// <summary>The log of an unbiased estimate of the likelihood.</summary>
    public double LogLikelihood => DiedOut ? double.NegativeInfinity : Steps.Sum(step => step.LogLikelihood);
}
