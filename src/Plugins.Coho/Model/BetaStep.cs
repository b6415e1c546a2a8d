using Pipeline.Numerics.Functions;
using BetaDistribution = Pipeline.Numerics.Functions.Beta;

namespace Pipeline.Plugins.Coho.Model;

/// <summary>
/// One fish's move in one week (Newman 2000, equations 3.3 and 3.4). From position p, which is 0 at home, its next
/// position is beta(alpha, beta) with mean mu.
/// </summary>
/// <param name="Multiplier">The bracket of equation 3.3, which falls from nearly 1 towards 0 over time.</param>
/// <param name="Beta">beta(t) of equation 3.4.</param>
internal readonly record struct BetaStep(double Multiplier, double Beta)
{
    /// <summary>Our cap on mu. Equation 3.3 passes 1 near the end of the line, and no beta has such a mean.</summary>
    public const double HighestMean = 0.9999;

    /// <summary>Our cap on theta_m2, which bounds beta(t). Moves hardly vary at all by then.</summary>
    public const double HighestPrecision = 1e4;

    /// <summary>The paper gives epsilon no value. This one is from Newman's summary of an earlier variant.</summary>
    private const double Epsilon = 0.01;

    /// <summary>Our floor on the multiplier, which keeps mu above 0.</summary>
    private const double LeastMultiplier = 1e-100;

    /// <summary>
    /// Section 3.3 describes the move from week t to t + 1, but M_t in equation 3.1 moves fish from t - 1 to t. We
    /// evaluate equations 3.3 and 3.4 at M_t's own t.
    /// </summary>
    /// <param name="t">The week, from 1.</param>
    /// <param name="weeks">T.</param>
    public static BetaStep InWeek(CohortParameters parameters, int t, int weeks)
    {
        // Equation 3.3's bracket.
        var multiplier = Logistic(4.6 - 0.01 * parameters.MoveTiming * t);

        // Equation 3.4.
        var precision = Math.Min(parameters.MovePrecision, HighestPrecision);
        var beta = 1 + 200 * precision * Logistic(4.6 - (double)t * t / weeks);

        return new BetaStep(Math.Max(LeastMultiplier, multiplier), beta);
    }

    /// <summary>Equation 3.3: mu(p, t).</summary>
    public double Mean(double position) => Math.Min(Multiplier * (position + Epsilon), HighestMean);

    /// <summary>alpha = mu beta / (1 - mu), which is printed just after equation 3.4.</summary>
    public static double Alpha(double mean, double beta) => mean * beta / (1 - mean);

    /// <summary>The chance that the next position is farther from home than an edge.</summary>
    public static double ChanceBeyond(double edge, double mean, double beta) =>
        1 - BetaDistribution.Cdf(edge, Alpha(mean, beta), beta);

    /// <summary>exp(x) / (1 + exp(x)), which the paper calls a logit function.</summary>
    public static double Logistic(double x) => 1 / (1 + Portable.Exp(-x));
}
