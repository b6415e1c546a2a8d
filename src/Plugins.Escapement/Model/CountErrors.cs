using Pipeline.Numerics.Randomness;
using Pipeline.Sdk.Models;

namespace Pipeline.Plugins.Escapement.Model;

/// <summary>
/// How a count scatters about its expected value, which is eta of equation 5 times observer efficiency. The scatter
/// has one parameter, the dispersion, which all years share. The paper's form is <see cref="NormalErrors"/>.
/// </summary>
internal abstract class CountErrors
{
    /// <summary>The dispersion's name in the results.</summary>
    public abstract string DispersionName { get; }

    /// <summary>A count, observed or expected, on the scale where the errors apply.</summary>
    public virtual double Transform(double count, double peakCount) => count;

    /// <summary>The log of the slope of <see cref="Transform"/>.</summary>
    public virtual double LogJacobian(double count, double peakCount) => 0;

    /// <summary>The mean, variance and log likelihood of one count, all on the transformed scale.</summary>
    public abstract PointFit Fit(double count, double expected, double peakCount, double dispersion);

    /// <summary>A simulated count.</summary>
    /// <param name="expectedPeak">The year's highest expected count, which stands in for its peak count.</param>
    public abstract double Draw(double expected, double expectedPeak, double dispersion, RandomStream random);

    /// <summary>The terms of a year's log likelihood that depend on the run.</summary>
    /// <param name="sharesAlive">Phi of equation 5, on each survey day.</param>
    /// <param name="visible">Escapement times observer efficiency.</param>
    public abstract double LogLikelihoodOfRun(
        ObservedYear year,
        double[] sharesAlive,
        double visible,
        double dispersion
    );

    /// <summary>The other terms, which depend on the counts and the dispersion alone.</summary>
    public abstract double LogNormaliser(ObservedYear year, double dispersion);

    /// <summary>A year's whole log likelihood, which is the sum of <see cref="Fit"/>'s over its counts.</summary>
    public double LogLikelihood(ObservedYear year, double[] sharesAlive, double visible, double dispersion) =>
        LogLikelihoodOfRun(year, sharesAlive, visible, dispersion) + LogNormaliser(year, dispersion);
}
