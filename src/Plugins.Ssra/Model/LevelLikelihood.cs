using Pipeline.Numerics.Functions;
using Pipeline.Sdk.Models;

namespace Pipeline.Plugins.Ssra.Model;

/// <summary>
/// Extension: an index fitted by its level, as lognormal about the I_t of Conn (2008), section 2.2. The paper avoids
/// this, so as not to estimate the catchability q. Here ln q has a flat prior and is integrated out. Given the earlier
/// years ln q is normal, and so this year's log of observed over predicted is normal too.
/// </summary>
internal static class LevelLikelihood
{
    /// <summary>The log density of this year's log index, given the earlier years.</summary>
    /// <param name="predicted">From <see cref="AbundanceIndex.Predicted"/>, without q.</param>
    public static double Log(double predicted, Observation index, double extraSd, Catchability earlier)
    {
        // The first year only sets q.
        if (earlier.Precision == 0)
            return 0;

        var variance = Variance(index, extraSd) + 1 / earlier.Precision;
        return Normal.LogDensity(LogRatio(index, predicted), earlier.MeanOfLog, Math.Sqrt(variance));
    }

    /// <summary>The variance of the log index: ln(1 + CV^2), plus the square of an extra sd.</summary>
    public static double Variance(Observation index, double extraSd) =>
        Portable.Log1P(index.Se * index.Se / (index.Value * index.Value)) + extraSd * extraSd;

    /// <summary>The log of observed over predicted.</summary>
    public static double LogRatio(Observation index, double predicted) => Portable.Log(index.Value / predicted);
}
