using Pipeline.Numerics.Functions;

namespace Pipeline.Plugins.Depensation.Model;

/// <summary>What is uniform, beside the mean. The size is alpha + beta, which is at least 1.</summary>
internal enum Hyperprior
{
    /// <summary>size^(-1/2), the paper's.</summary>
    Sd,

    /// <summary>1 / size.</summary>
    Variance,

    /// <summary>ln size, to about 1,100.</summary>
    LogSize,

    /// <summary>The size, to 100.</summary>
    Size,
}

/// <summary>
/// The hyperprior p(alpha, beta) of Liermann and Hilborn (1997, equation 3-5), and three of our own that show how much
/// it matters. All are uniform on the mean, so each is written as a distribution of <see cref="TaxonBeta.Spread"/>.
/// </summary>
internal static class Hyperpriors
{
    /// <summary>Uniform on ln size is improper unless it ends. This spread is a size of about 1,100.</summary>
    private const double LeastSpreadOfLogSize = 0.03;

    /// <summary>So is uniform on the size. This is 1 / size at a size of 100.</summary>
    private const double LeastInverseSize = 0.01;

    /// <summary>
    /// The prior's mass in a step of the spread, up to a constant. Those that end are integrated over the step, so that
    /// it does not matter where in it they end.
    /// </summary>
    public static double Mass(Hyperprior hyperprior, double spread, double step)
    {
        var low = spread - step / 2;
        var high = spread + step / 2;
        return hyperprior switch
        {
            // Equation 3-5. A density of (alpha + beta)^(-5/2) is uniform on the mean and the spread.
            Hyperprior.Sd => 1,
            Hyperprior.Variance => spread,
            Hyperprior.LogSize => Portable.Log(WithinLogSize(high) / WithinLogSize(low)),
            _ => CappedSize(low) - CappedSize(high),
        };
    }

    private static double WithinLogSize(double spread) => Math.Max(spread, LeastSpreadOfLogSize);

    private static double CappedSize(double spread) => 1 / Math.Max(spread * spread, LeastInverseSize);
}
