using Pipeline.Numerics.Functions;

namespace Pipeline.Sdk.Models;

/// <summary>
/// Whether a posterior reaches a bound of its prior. Lying in the prior's tail does not show this: the tail of a wide
/// or a tapering prior is long, and a whole posterior can sit in it, well clear of the bound.
/// </summary>
/// <param name="share">Gives the posterior probability that the parameter's value passes a test.</param>
internal sealed class BoundNearness(Prior prior, Func<Func<double, bool>, double> share)
{
    /// <summary>The strip beside a bound is this part of the way from it to the posterior's median.</summary>
    private const double StripWidth = 0.2;

    /// <summary>
    /// A flat posterior has 10% in the strip. A normal one has this much when the bound is 1.6 sd from its peak.
    /// </summary>
    private const double ReachingShare = 0.05;

    /// <summary>Enough to find the median within a trillionth of the prior.</summary>
    private const int Halvings = 40;

    /// <summary>Distances are ratios under a prior that is meant to span orders of magnitude.</summary>
    private bool IsOnLogScale =>
        prior.LogUniform is not null || prior.Lognormal is not null || prior.InverseGamma is not null;

    public bool Reaches(double bound)
    {
        var stripWidth = StripWidth * Distance(bound, PosteriorMedian());
        return share(value => Distance(bound, value) <= stripWidth) > ReachingShare;
    }

    private double Distance(double bound, double value) =>
        Math.Abs(IsOnLogScale ? Portable.Log(value / bound) : value - bound);

    /// <summary>Found by bisection among the prior's quantiles.</summary>
    private double PosteriorMedian()
    {
        var low = 0.0;
        var high = 1.0;
        for (var i = 0; i < Halvings; i++)
        {
            var middle = (low + high) / 2;
            var candidate = prior.Quantile(middle);
            if (share(value => value < candidate) < 0.5)
                low = middle;
            else
                high = middle;
        }

        return prior.Quantile((low + high) / 2);
    }
}
