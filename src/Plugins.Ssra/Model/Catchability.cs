using Pipeline.Numerics.Functions;
using Pipeline.Sdk.Models;

namespace Pipeline.Plugins.Ssra.Model;

/// <summary>
/// Extension: what the values of an index so far say of its catchability, the q of Conn (2008), section 2.2. Under a
/// flat prior, ln q is normal about the weighted mean of the log ratios. Before any index value,
/// the state is <c>default(Catchability)</c>.
/// </summary>
/// <param name="WeightedSum">The sum of the logs of observed over predicted, each over its variance.</param>
/// <param name="Precision">The sum of the inverse variances, which is one over the variance of ln q.</param>
internal readonly record struct Catchability(double WeightedSum, double Precision)
{
    public double MeanOfLog => WeightedSum / Precision;

    /// <summary>The q that best fits the values so far.</summary>
    public double BestFit => Portable.Exp(MeanOfLog);

    /// <summary>What is known after one more value.</summary>
    public Catchability After(double predicted, Observation index, double extraSd)
    {
        var weight = 1 / LevelLikelihood.Variance(index, extraSd);
        return new Catchability(WeightedSum + weight * LevelLikelihood.LogRatio(index, predicted), Precision + weight);
    }
}
