namespace Pipeline.Numerics.Statistics;

/// <summary>
/// The posterior of one quantity, and how precisely the draws pin it down. <see cref="WeightedSample.Summarise"/> makes
/// one. Use it to report an estimate with its interval and its Monte Carlo error.
/// </summary>
/// <param name="Mean">The posterior mean.</param>
/// <param name="Sd">The posterior standard deviation.</param>
/// <param name="Median">The 50% quantile.</param>
/// <param name="Lower">The 2.5% quantile.</param>
/// <param name="Upper">The 97.5% quantile.</param>
/// <param name="Mcse">The Monte Carlo standard error of the mean, which more draws would reduce.</param>
/// <param name="Ess">The effective sample size: how many independent draws would give the mean as precisely.</param>
public sealed record PosteriorSummary(
    double Mean,
    double Sd,
    double Median,
    double Lower,
    double Upper,
    double Mcse,
    double Ess
);
