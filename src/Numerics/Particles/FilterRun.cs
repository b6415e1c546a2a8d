namespace Pipeline.Numerics.Particles;

/// <summary>A filter's health after one step.</summary>
/// <param name="EffectiveSize">Of the weights gathered since the last resampling.</param>
/// <param name="Survivors">How many starting particles still have living descendants, after any resampling.</param>
internal readonly record struct FilterStep(double EffectiveSize, int Survivors, double LogLikelihood);

/// <summary>The steps that a filter completed. If it died out, the next one left no particle with any weight.</summary>
internal sealed record FilterRun(IReadOnlyList<FilterStep> Steps, bool DiedOut)
{
    /// <summary>The log of an unbiased estimate of the likelihood.</summary>
    public double LogLikelihood => DiedOut ? double.NegativeInfinity : Steps.Sum(step => step.LogLikelihood);
}

/// <summary>All that decides one particle's history.</summary>
/// <param name="Noise">Its standard normals, step after step.</param>
/// <param name="Founder">The starting particle that it descends from.</param>
internal sealed record ParticlePath(double[] Parameters, double[] Noise, int Founder);
