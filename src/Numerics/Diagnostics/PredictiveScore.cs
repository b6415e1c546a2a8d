using Pipeline.Numerics.Functions;
using Pipeline.Numerics.Importance;
using Pipeline.Numerics.Statistics;

namespace Pipeline.Numerics.Diagnostics;

/// <summary>How well a model predicts one observation, from its log likelihood in each draw (Vehtari, Gelman and Gabry 2017).</summary>
/// <param name="LogDensity">The log of the posterior mean likelihood.</param>
/// <param name="LogCpo">The log of the harmonic mean likelihood: leave-one-out with raw importance weights.</param>
/// <param name="ElpdLoo">Leave-one-out with Pareto smoothed weights.</param>
internal sealed record PredictiveScore(
    double MeanLogLikelihood,
    double LogDensity,
    double PWaic,
    double LogCpo,
    double ElpdLoo,
    double ParetoK
)
{
    public double ElpdWaic => LogDensity - PWaic;

    public double PLoo => LogDensity - ElpdLoo;

    public static PredictiveScore Of(IReadOnlyList<double[]> chains)
    {
        double[] all = [.. chains.SelectMany(chain => chain)];
        if (Sample.IsConstant(all))
            return new PredictiveScore(all[0], all[0], 0, all[0], all[0], 0);

        var highest = all.Max();
        var efficiency =
            EffectiveSize.Of([
                .. chains.Select(chain => Array.ConvertAll(chain, value => Portable.Exp(value - highest))),
            ]) / all.Length;
        var ratios = Array.ConvertAll(all, value => -value);
        var smoothed = ParetoSmoothing.Smooth(ratios, efficiency > 0 ? efficiency : 1);
        var logCount = Portable.Log(all.Length);
        return new PredictiveScore(
            Sample.Mean(all),
            Portable.LogSumExp(all) - logCount,
            Sample.Variance(all),
            logCount - Portable.LogSumExp(ratios),
            Portable.LogSumExp([.. all.Zip(smoothed.LogWeights, (value, weight) => value + weight)])
                - Portable.LogSumExp(smoothed.LogWeights),
            smoothed.Shape
        );
    }
}
