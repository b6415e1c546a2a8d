using Pipeline.Numerics.Functions;

namespace Pipeline.Plugins.Depensation.Model;

/// <summary>
/// The hierarchical model of Liermann and Hilborn (1997). By equations 13 and 14, the stocks' values of q and their
/// likelihoods are independent given alpha and beta. So the joint posterior of equation 15 has one factor for each
/// stock, and integrating over all the q's, which gives equation 16, is one integral for each stock:
/// <code>p(alpha, beta | x) ~ p(alpha, beta) x product over i of integral of p(x_i | q) p(q | alpha, beta) dq</code>
/// The stages take alpha and beta at the points of <c>Kernels/HyperGrid</c>, and q on <see cref="Cells"/>.
/// </summary>
internal static class Hierarchy
{
    /// <summary>Stands in for a chance of 0, which keeps every log finite and every total above 0.</summary>
    public const double LeastChance = 1e-300;

    /// <summary>
    /// The log of one stock's integral in equation 16, summed cell by cell. This is our default. The paper does not
    /// integrate numerically, and uses <see cref="LogMarginalOfBeta"/>.
    /// </summary>
    /// <param name="likelihood">p(x_i | q), which is the stock's profile.</param>
    /// <param name="chances">p(q | alpha, beta), which is equation 12.</param>
    public static double LogMarginal(double[] likelihood, double[] chances)
    {
        var integral = LeastChance;
        for (var cell = 0; cell < chances.Length; cell++)
            integral += likelihood[cell] * chances[cell];
        return Portable.Log(integral);
    }

    /// <summary>
    /// The log of one stock's factor in equation 3-4, which is the integral of its factor in equation 3-3. The beta
    /// function B(x, y) is Gamma(x) Gamma(y) / Gamma(x + y). We keep the constant 1 / B(u, v), which the paper drops.
    /// Equation 3-3 misprints 1 / B(alpha, beta) outside the product, and the text calls equation 3-4 "eq. 20".
    /// </summary>
    public static double LogMarginalOfBeta(ProfileBeta stock, ScaledBeta taxon) =>
        Beta.LogBeta(taxon.Alpha + stock.U - 1, taxon.Beta + stock.V - 1)
        - Beta.LogBeta(taxon.Alpha, taxon.Beta)
        - Beta.LogBeta(stock.U, stock.V);

    /// <summary>The log of the product over stocks in equations 16 and 3-4.</summary>
    public static double LogLikelihood(double[] logMarginals) => logMarginals.Sum();

    /// <summary>The log of equation 16 or 3-4, up to a constant.</summary>
    /// <param name="priorMass">From <see cref="Hyperpriors.Mass"/>.</param>
    public static double LogPosterior(double logLikelihood, double priorMass) =>
        logLikelihood + Portable.Log(Math.Max(priorMass, LeastChance));

    /// <summary>
    /// Equation 17: the distribution of q for another stock of the taxon. The equation prints the hyperprior
    /// p(alpha, beta), but the text before it calls for the posterior p(alpha, beta | x), which is what we use.
    /// </summary>
    /// <param name="chances">p(q | alpha, beta), by value of alpha and beta and then by cell.</param>
    /// <param name="posterior">The weight of each of those values.</param>
    public static double[] Predictive(double[][] chances, double[] posterior) =>
        Cells.Normalised(WeightedSum(chances, posterior));

    /// <summary>Equation 18: the posterior of one stock's q, which is its prior times its likelihood.</summary>
    public static double[] StockPosterior(double[] prior, double[] likelihood)
    {
        var products = new double[prior.Length];
        for (var cell = 0; cell < products.Length; cell++)
            products[cell] = (prior[cell] + LeastChance) * likelihood[cell];
        return Cells.Normalised(products);
    }

    /// <summary>The sum of some distributions on the same cells, each times its weight.</summary>
    public static double[] WeightedSum(double[][] distributions, double[] weights)
    {
        var sum = new double[distributions[0].Length];
        for (var i = 0; i < distributions.Length; i++)
        {
            for (var cell = 0; cell < sum.Length; cell++)
                sum[cell] += distributions[i][cell] * weights[i];
        }

        return sum;
    }
}
