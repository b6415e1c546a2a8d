using Pipeline.Numerics.Functions;
using Pipeline.Numerics.LinearAlgebra;
using Pipeline.Numerics.Randomness;

namespace Pipeline.Numerics.Importance;

/// <summary>One multivariate normal distribution in a mixture, with its share of the mixture.</summary>
internal sealed class NormalComponent(double share, double[] mean, double[,] covariance)
{
    private readonly Cholesky factor = Cholesky.Of(covariance)
        ?? throw new ArithmeticException("A proposal's covariance is singular.");

    public double Share => share;

    public int Dimension => mean.Length;

    public double[,] Covariance { get; } = covariance;

    /// <summary>The log of the share times the density.</summary>
    public double LogWeightedDensity(double[] point)
    {
        Span<double> standardised = stackalloc double[point.Length];
        for (var i = 0; i < standardised.Length; i++)
            standardised[i] = point[i] - mean[i];
        factor.Whiten(standardised);

        var logDensity = Portable.Log(share) - factor.LogDeterminant / 2;
        foreach (var z in standardised)
            logDensity += Normal.LogDensity(z);
        return logDensity;
    }

    public double[] Draw(RandomStream random)
    {
        var point = new double[Dimension];
        random.FillNormal(point);
        factor.Colour(point);
        for (var i = 0; i < point.Length; i++)
            point[i] += mean[i];
        return point;
    }

    /// <summary>A component with the same mean, and with its covariance and its share multiplied by factors.</summary>
    public NormalComponent Scaled(double varianceFactor, double shareFactor)
    {
        var scaled = new double[Dimension, Dimension];
        for (var i = 0; i < Dimension; i++)
        {
            for (var j = 0; j < Dimension; j++)
                scaled[i, j] = Covariance[i, j] * varianceFactor;
        }

        return new NormalComponent(share * shareFactor, mean, scaled);
    }
}
