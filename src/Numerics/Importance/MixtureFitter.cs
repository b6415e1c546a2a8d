using Pipeline.Numerics.Randomness;
using Pipeline.Numerics.Statistics;

namespace Pipeline.Numerics.Importance;

/// <summary>Fits a mixture of normals to weighted points, by expectation-maximisation.</summary>
/// <param name="weights">One for each point. They sum to 1.</param>
internal sealed class MixtureFitter(IReadOnlyList<double[]> points, double[] weights)
{
    /// <summary>
    /// A proposal need only be roughly right, so the steps are counted and not tested for convergence.
    /// </summary>
    private const int Steps = 30;

    /// <summary>A component with no more than this share of the weight is dropped.</summary>
    private const double NegligibleShare = 1e-6;

    /// <summary>A fallback covariance counts as this many points, so that no component can collapse onto one.</summary>
    private const double FallbackPoints = 2;

    private readonly double[] weights = weights;
    private readonly double effectivePoints = Weights.EffectiveSize(weights);

    /// <param name="size">How many components to start with, centred on points that are drawn by weight.</param>
    /// <param name="fallback">The covariance to shrink towards when there are few effective points.</param>
    public NormalMixture Fit(int size, double[,] fallback, RandomStream random)
    {
        var overall = FitComponent(weights, fallback).Covariance;
        var centres = Weights.Resample(weights, size, random.NextUniform());
        var mixture = new NormalMixture([.. centres.Select(i => new NormalComponent(1.0 / size, points[i], overall))]);
        for (var step = 0; step < Steps; step++)
            mixture = Improve(mixture, overall);
        return mixture;
    }

    /// <summary>Divides each point's weight among the components, and fits each component to its part.</summary>
    private NormalMixture Improve(NormalMixture mixture, double[,] fallback)
    {
        var memberships = points.Select(mixture.Memberships).ToArray();
        var components = new List<NormalComponent>();
        for (var k = 0; k < mixture.Components.Count; k++)
        {
            var ownWeights = weights.Select((weight, n) => weight * memberships[n][k]).ToArray();
            if (ownWeights.Sum() > NegligibleShare)
                components.Add(FitComponent(ownWeights, fallback));
        }

        return new NormalMixture(components);
    }

    /// <summary>The normal with the points' weighted mean, and their covariance shrunk towards the fallback.</summary>
    private NormalComponent FitComponent(double[] ownWeights, double[,] fallback)
    {
        var dimension = fallback.GetLength(0);
        var share = ownWeights.Sum();
        var mean = new double[dimension];
        for (var n = 0; n < points.Count; n++)
        {
            for (var i = 0; i < dimension; i++)
                mean[i] += ownWeights[n] / share * points[n][i];
        }

        var pointsCounted = share * effectivePoints + FallbackPoints;
        var covariance = new double[dimension, dimension];
        for (var i = 0; i < dimension; i++)
        {
            for (var j = 0; j < dimension; j++)
            {
                var scatter = 0.0;
                for (var n = 0; n < points.Count; n++)
                    scatter += ownWeights[n] * (points[n][i] - mean[i]) * (points[n][j] - mean[j]);
                covariance[i, j] = (scatter * effectivePoints + FallbackPoints * fallback[i, j]) / pointsCounted;
            }
        }

        return new NormalComponent(share, mean, covariance);
    }
}
