using System.Runtime.CompilerServices;
using Pipeline.Numerics.Functions;
using Pipeline.Numerics.Randomness;
using Pipeline.Numerics.Statistics;

namespace Pipeline.Plugins.Depensation.Model;

/// <summary>
/// Equation 10 of Liermann and Hilborn (1997): R = f(S) exp(V), where V is normal with mean 0 and sd sigma, and is
/// independent between years.
/// </summary>
internal static class LognormalErrors
{
    /// <summary>A floor that keeps the likelihood of a perfect fit finite.</summary>
    public const double LeastSumOfSquares = 1e-20;

    /// <summary>R*, z and q.</summary>
    private const int CurveParameters = 3;

    /// <summary>ln R - ln(f(S) / R*) for each pair. By equation 10 that is ln R* + V.</summary>
    public static double[] Residuals(Stock stock, Curve curve, Shape shape) =>
        Array.ConvertAll(stock.Pairs, pair =>
            Portable.Log(pair.Recruits) - curve.LogRecruits(shape, pair.Spawners / stock.MostSpawners)
        );

    /// <summary>The best ln R* for a shape, which is its residuals' mean.</summary>
    public static double BestLogRStar(double[] residuals) => residuals.Average();

    /// <summary>
    /// The numerator of equation 11 at the best R*: the sum of (ln R - ln f(S))^2. The paper has lost the square.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.AggressiveInlining)]
    public static double SumOfSquares(ReadOnlySpan<double> residuals)
    {
        // Measuring from the first residual keeps the digits that a large ln R* would take.
        var origin = residuals[0];
        var sum = 0.0;
        var squares = 0.0;
        foreach (var residual in residuals)
        {
            sum += residual - origin;
            squares += (residual - origin) * (residual - origin);
        }

        return Math.Max(LeastSumOfSquares, squares - sum * sum / residuals.Length);
    }

    /// <summary>The log likelihood of n errors at the best sigma, whose square is the sum of squares over n.</summary>
    public static double LogLikelihood(double sumOfSquares, int n) =>
        -n * (0.5 + Normal.LogRootTwoPi + 0.5 * Portable.Log(sumOfSquares / n));

    /// <summary>The likelihood of a fit over that of the best fit, from their sums of squares.</summary>
    public static double RelativeLikelihood(double sumOfSquares, double least, int n, Sigma sigma)
    {
        // With sigma fixed, it is exp((least - sum) / (2 sigma^2)), with equation 11's sigma^2 = least / (n - 3).
        if (sigma == Sigma.Fixed)
            return Portable.Exp((1 - sumOfSquares / least) * (n - CurveParameters) / 2);

        // With sigma at its best for each fit, it is (least / sum)^(n / 2).
        return Portable.Exp(Portable.Log(least / sumOfSquares) * n / 2);
    }

    /// <summary>
    /// The stock with new recruits from equation 10, at its own spawners. R* is 1, since q does not depend on it.
    /// Sigma is the residuals' sample standard deviation, and not equation 11's estimate.
    /// </summary>
    /// <param name="fitted">The shape about which the real recruits give sigma.</param>
    /// <param name="truth">The shape to simulate from.</param>
    public static Stock Simulate(Stock stock, Curve curve, Shape fitted, Shape truth, RandomStream random)
    {
        var sigma = Sample.Sd(Residuals(stock, curve, fitted));
        var residuals = Residuals(stock, curve, truth);
        var pairs = new Pair[stock.Pairs.Length];
        foreach (var (i, pair) in stock.Pairs.Index())
        {
            // Taking off a pair's own residual leaves the curve's recruits.
            var error = sigma * random.NextNormal();
            pairs[i] = pair with { Recruits = pair.Recruits * Portable.Exp(error - residuals[i]) };
        }

        return stock with
        {
            Pairs = pairs,
        };
    }
}
