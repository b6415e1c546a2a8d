using Pipeline.Numerics.Functions;
using Pipeline.Sdk.Models;

namespace Pipeline.Plugins.Ssra.Model;

/// <summary>
/// Gradient matching (Conn 2008, section 2.2). An index is fitted by lambda, the ratio of one value to the one before,
/// in which catchability cancels.
/// </summary>
/// <remarks>
/// Departure: the paper has lambda_t = I_{t+1} / I_t. Ours is labelled by the later year, I_t / I_{t-1}.
/// Extension: where an index has gaps, the ratio is to the last year that has a value.
/// </remarks>
internal static class GradientLikelihood
{
    public static double Lambda(double index, double previousIndex) => index / previousIndex;

    /// <summary>ln L(lambda_t | theta), where the predicted lambda ~ Normal(observed lambda, sigma_lambda).</summary>
    public static double Log(double predictedLambda, Observation lambda, double extraSd) =>
        Normal.LogDensity(predictedLambda, lambda.Value, Math.Sqrt(Variance(lambda, extraSd)));

    /// <summary>sigma_lambda^2.</summary>
    /// <remarks>
    /// Extension: the log index may have an extra sd, which is 0 in the paper. Both of a ratio's years have that
    /// error, and the delta method scales it by the ratio.
    /// </remarks>
    public static double Variance(Observation lambda, double extraSd) =>
        lambda.Se * lambda.Se + 2 * lambda.Value * lambda.Value * extraSd * extraSd;

    /// <summary>
    /// sigma_lambda by the delta method, which section 2.2 names without a formula. It takes the errors of the two
    /// years to be independent.
    /// </summary>
    public static double StandardError(double lambda, double cv, double previousCv) =>
        lambda * Math.Sqrt(cv * cv + previousCv * previousCv);

    /// <summary>The reverse: the CV of each of two equal values, whose ratio has the given standard error.</summary>
    public static double CvOfEachValue(double standardError) => standardError / Math.Sqrt(2);

    /// <summary>
    /// A ratio whose standard error is at least a floor, so that one year cannot remove nearly all particles. The
    /// floor in section 4 is 0.05.
    /// </summary>
    public static Observation Floored(Observation lambda, double floor) =>
        lambda with
        {
            Se = Math.Max(lambda.Se, floor),
        };
}
