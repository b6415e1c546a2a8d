using Pipeline.Numerics.Functions;

namespace Pipeline.Plugins.Depensation.Model;

/// <summary>
/// How z varies among a taxon's stocks, which the paper does not model. Given q, <see cref="Curve.Compensation"/> is
/// normal, cut to the range that q allows and scaled to a total of 1 again. The hyperprior is uniform on the mean and
/// on the log of the sd, between the limits here.
/// </summary>
internal readonly record struct TaxonCompensation(double Mean, double Sd)
{
    /// <summary>Recruits per spawner rise with abundance here. A Beverton-Holt z is 0.27.</summary>
    public const double LowestMean = -1;

    /// <summary>Recruits per spawner fall 150-fold from no spawners to S* here. A Beverton-Holt z is 0.993.</summary>
    public const double HighestMean = 5;

    /// <summary>With this sd the stocks have almost the same z.</summary>
    public const double LeastSd = 0.15;

    /// <summary>With this sd they cover all the range of the mean.</summary>
    public const double GreatestSd = 2.6;

    /// <summary>The log density before it is cut, up to a constant.</summary>
    public double LogDensity(double compensation) => Normal.LogDensity((compensation - Mean) / Sd);
}
