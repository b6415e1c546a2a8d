using Pipeline.Numerics.Functions;
using Pipeline.Numerics.Randomness;
using Pipeline.Sdk.Models;

namespace Pipeline.Plugins.Escapement.Dynamics;

/// <summary>How a count scatters about the number of fish that could be seen.</summary>
internal abstract class CountErrors
{
    /// <summary>The one parameter of that scatter, which all years share.</summary>
    public abstract string DispersionName { get; }

    public static CountErrors Of(EscapementSettings settings) =>
        settings.Errors == ErrorFamily.Normal
            ? new NormalErrors(settings.Transformation)
            : new NegativeBinomialErrors();

    public virtual double Response(double count, Season season) => count;

    public virtual double LogJacobian(double count, Season season) => 0;

    public abstract PointFit Fit(Season season, int survey, double expected, double dispersion);

    /// <param name="peak">The year's highest expected count.</param>
    public abstract double Draw(double expected, double peak, double dispersion, RandomStream random);

    /// <summary>A year's log likelihood, less any terms that depend on the counts and the dispersion alone.</summary>
    /// <param name="visible">Escapement times observer efficiency.</param>
    public abstract double Kernel(Season season, double[] shares, double visible, double dispersion);

    /// <summary>The terms that <see cref="Kernel"/> leaves out.</summary>
    public abstract double Constant(Season season, double dispersion);
}

internal sealed class NormalErrors(Transformation transformation) : CountErrors
{
    public override string DispersionName => "sigma2";

    public override double Response(double count, Season season) =>
        transformation switch
        {
            Transformation.Scale => count / season.Peak,
            Transformation.Sqrt => Math.Sqrt(count),
            _ => Portable.Log(count + 1),
        };

    /// <summary>The square root's slope is infinite at 0, so a zero takes the width of the counts that round to it.</summary>
    public override double LogJacobian(double count, Season season) =>
        transformation switch
        {
            Transformation.Scale => -Portable.Log(season.Peak),
            Transformation.Sqrt => count > 0 ? -0.5 * Portable.Log(4 * count) : 0.5 * Portable.Log(0.5),
            _ => -Portable.Log(count + 1),
        };

    public override PointFit Fit(Season season, int survey, double expected, double dispersion)
    {
        var mean = Response(expected, season);
        return new PointFit(
            mean,
            dispersion,
            Normal.LogDensity(Response(season.Counts[survey], season), mean, Math.Sqrt(dispersion))
        );
    }

    /// <summary>No count is negative, so these errors are cut off at zero, which the likelihood does not know.</summary>
    public override double Draw(double expected, double peak, double dispersion, RandomStream random)
    {
        var error = Math.Sqrt(dispersion) * random.NextNormal();
        return Math.Max(
            0,
            transformation switch
            {
                Transformation.Scale => expected + peak * error,
                Transformation.Sqrt => Math.Max(0, Math.Sqrt(expected) + error) is var root ? root * root : 0,
                _ => (expected + 1) * Portable.Exp(error) - 1,
            }
        );
    }

    public double SumOfSquares(Season season, double[] shares, double visible)
    {
        var sum = 0.0;
        for (var i = 0; i < shares.Length; i++)
        {
            var residual = Response(season.Counts[i], season) - Response(visible * shares[i], season);
            sum += residual * residual;
        }

        return sum;
    }

    public override double Kernel(Season season, double[] shares, double visible, double dispersion) =>
        -SumOfSquares(season, shares, visible) / (2 * dispersion);

    public override double Constant(Season season, double dispersion) =>
        -season.Counts.Length * (Normal.LogRootTwoPi + 0.5 * Portable.Log(dispersion));
}

internal sealed class NegativeBinomialErrors : CountErrors
{
    /// <summary>
    /// Fish added to every expected count. A normal curve's tails fall so fast that one stray fish, weeks from the run, would
    /// otherwise decide its width.
    /// </summary>
    public const double Strays = 0.1;

    public override string DispersionName => "size";

    public override double Draw(double expected, double peak, double dispersion, RandomStream random) =>
        Counts.Poisson((expected + Strays) * random.NextGamma(dispersion) / dispersion, random.NextNormal());

    public override PointFit Fit(Season season, int survey, double expected, double dispersion)
    {
        var mean = expected + Strays;
        return new PointFit(
            mean,
            mean + mean * mean / dispersion,
            Kernel(season.Counts[survey], mean, dispersion) + Constant(season.Counts[survey], dispersion)
        );
    }

    public override double Kernel(Season season, double[] shares, double visible, double dispersion)
    {
        var sum = 0.0;
        for (var i = 0; i < shares.Length; i++)
            sum += Kernel(season.Counts[i], visible * shares[i] + Strays, dispersion);
        return sum;
    }

    public override double Constant(Season season, double dispersion) =>
        season.Counts.Sum(count => Constant(count, dispersion));

    private static double Kernel(double count, double mean, double size) =>
        -size * Portable.Log1P(mean / size) - count * Portable.Log1P(size / mean);

    private static double Constant(double count, double size) =>
        Gamma.LogGamma(count + size) - Gamma.LogGamma(size) - Gamma.LogGamma(count + 1);
}
