using Pipeline.Numerics.Functions;
using Pipeline.Numerics.Importance;
using Pipeline.Numerics.Statistics;

namespace Pipeline.Numerics.Diagnostics;

/// <summary>How well a model predicts one observation (Vehtari, Gelman and Gabry 2017).</summary>
/// <param name="MeanLogLikelihood">The posterior mean of the log likelihood.</param>
/// <param name="LogDensity">The log of the posterior mean likelihood.</param>
/// <param name="PWaic">WAIC's effective number of parameters: the posterior variance of the log likelihood.</param>
/// <param name="LogCpo">The log of the harmonic mean likelihood: leave-one-out with raw importance weights.</param>
/// <param name="ElpdLoo">The leave-one-out log predictive density, with Pareto smoothed weights.</param>
/// <param name="ParetoK">The shape of the weights' tail, which says whether they can be trusted.</param>
internal sealed record PredictiveScore(
    double MeanLogLikelihood,
    double LogDensity,
    double PWaic,
    double LogCpo,
    double ElpdLoo,
    double ParetoK
)
{
    /// <summary>WAIC's estimate of the expected log predictive density.</summary>
    public double ElpdWaic => LogDensity - PWaic;

    /// <summary>The effective number of parameters by leave-one-out.</summary>
    public double PLoo => LogDensity - ElpdLoo;

    /// <param name="chains">The observation's log likelihood in each draw of each chain.</param>
    public static PredictiveScore Of(IReadOnlyList<double[]> chains)
    {
        double[] logLikelihoods = [.. chains.SelectMany(chain => chain)];
        if (Sample.IsConstant(logLikelihoods))
            return OfConstant(logLikelihoods[0]);

        // Leaving the observation out reweights each draw by the reciprocal of its likelihood.
        var logRatios = Array.ConvertAll(logLikelihoods, value => -value);
        var smoothed = ParetoSmoothing.Smooth(logRatios, RelativeEfficiency(chains, logLikelihoods));
        double[] logWeighted = [.. logLikelihoods.Zip(smoothed.LogWeights, (value, logWeight) => value + logWeight)];
        var logCount = Portable.Log(logLikelihoods.Length);
        return new PredictiveScore(
            MeanLogLikelihood: Sample.Mean(logLikelihoods),
            LogDensity: Portable.LogSumExp(logLikelihoods) - logCount,
            PWaic: Sample.Variance(logLikelihoods),
            LogCpo: logCount - Portable.LogSumExp(logRatios),
            ElpdLoo: Portable.LogSumExp(logWeighted) - Portable.LogSumExp(smoothed.LogWeights),
            ParetoK: smoothed.Shape
        );
    }

    private static PredictiveScore OfConstant(double logLikelihood) =>
        new(logLikelihood, logLikelihood, PWaic: 0, logLikelihood, logLikelihood, ParetoK: 0);

    /// <summary>The effective size of the likelihoods over their number, or 1 if it cannot be estimated.</summary>
    private static double RelativeEfficiency(IReadOnlyList<double[]> chains, double[] logLikelihoods)
    {
        // Dividing by the highest likelihood prevents overflow, and does not change the effective size.
        var highest = logLikelihoods.Max();
        var likelihoods = chains.Select(chain => Array.ConvertAll(chain, value => Portable.Exp(value - highest)));
        var efficiency = EffectiveSize.Of([.. likelihoods]) / logLikelihoods.Length;
        return efficiency > 0 ? efficiency : 1;
    }
}
