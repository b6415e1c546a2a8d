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

    /// <summary>Recruits per spawner fall 400-fold from no spawners to S* here. A Beverton-Holt z is 0.998.</summary>
    public const double HighestMean = 6;

    /// <summary>With this sd the stocks have almost the same z.</summary>
    public const double LeastSd = 0.15;

    /// <summary>
    /// With this sd a taxon can hold both stocks whose recruits rise with spawners and stocks whose recruits are flat,
    /// as marine taxa do. A prior that rules out the second kind explains them by too low a q.
    /// </summary>
    public const double GreatestSd = 4;

    /// <summary>The log density before it is cut, up to a constant.</summary>
    public double LogDensity(double compensation) => Normal.LogDensity((compensation - Mean) / Sd);
}
