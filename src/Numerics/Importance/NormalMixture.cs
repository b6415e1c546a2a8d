using Pipeline.Numerics.Functions;
using Pipeline.Numerics.LinearAlgebra;
using Pipeline.Numerics.Randomness;
using Pipeline.Numerics.Statistics;

namespace Pipeline.Numerics.Importance;

/// <summary>A mixture of multivariate normals, for use as a proposal.</summary>
internal sealed class NormalMixture(IReadOnlyList<NormalMixture.Component> components)
{
    private const int EmSteps = 30;

    public IReadOnlyList<Component> Components => components;

    public static NormalMixture Standard(int dimension)
    {
        var identity = new double[dimension, dimension];
        for (var i = 0; i < dimension; i++)
            identity[i, i] = 1;
        return new([new Component(1, new double[dimension], identity)]);
    }

    /// <summary>Fits weighted points by expectation-maximisation, from centres drawn among them.</summary>
    /// <param name="fallback">The covariance that a component shrinks to when few points support it.</param>
    public static NormalMixture Fit(
        IReadOnlyList<double[]> points,
        double[] weights,
        int size,
        double[,] fallback,
        RandomStream random
    )
    {
        var effective = Weights.EffectiveSize(weights);
        var whole = Moments(points, weights, effective, fallback);
        var mixture = new NormalMixture([
            .. Weights
                .Resample(weights, size, random.NextUniform())
                .Select(i => new Component(1.0 / size, points[i], whole.Covariance)),
        ]);
        for (var step = 0; step < EmSteps; step++)
        {
            var memberships = points.Select(point => Weights.Normalise(mixture.LogTerms(point))).ToArray();
            mixture = new NormalMixture([
                .. Enumerable
                    .Range(0, mixture.Components.Count)
                    .Select(k => weights.Select((weight, i) => weight * memberships[i][k]).ToArray())
                    .Where(shares => shares.Sum() > 1e-6)
                    .Select(shares => Moments(points, shares, effective, whole.Covariance)),
            ]);
        }

        return mixture;
    }

    public double LogDensity(double[] point) => Portable.LogSumExp(LogTerms(point));

    public double[] Draw(RandomStream random)
    {
        var chosen = components[Weights.Resample([.. components.Select(c => c.Share)], 1, random.NextUniform())[0]];
        var point = new double[chosen.Mean.Length];
        random.FillNormal(point);
        chosen.Factor.Colour(point);
        for (var i = 0; i < point.Length; i++)
            point[i] += chosen.Mean[i];
        return point;
    }

    private double[] LogTerms(double[] point)
    {
        var terms = new double[components.Count];
        Span<double> z = stackalloc double[point.Length];
        for (var k = 0; k < terms.Length; k++)
        {
            for (var i = 0; i < z.Length; i++)
                z[i] = point[i] - components[k].Mean[i];
            components[k].Factor.Whiten(z);
            terms[k] = Portable.Log(components[k].Share) - components[k].Factor.LogDeterminant / 2;
            foreach (var value in z)
                terms[k] += Normal.LogDensity(value);
        }

        return terms;
    }

    /// <summary>The weighted mean and covariance, with the fallback counted as two more points.</summary>
    private static Component Moments(
        IReadOnlyList<double[]> points,
        double[] weights,
        double effective,
        double[,] fallback
    )
    {
        var dimension = fallback.GetLength(0);
        var share = weights.Sum();
        var mean = new double[dimension];
        for (var n = 0; n < points.Count; n++)
        {
            for (var i = 0; i < dimension; i++)
                mean[i] += weights[n] / share * points[n][i];
        }

        var covariance = new double[dimension, dimension];
        for (var i = 0; i < dimension; i++)
        {
            for (var j = 0; j < dimension; j++)
            {
                var scatter = 0.0;
                for (var n = 0; n < points.Count; n++)
                    scatter += weights[n] * (points[n][i] - mean[i]) * (points[n][j] - mean[j]);
                covariance[i, j] = (scatter * effective + 2 * fallback[i, j]) / (share * effective + 2);
            }
        }

        return new Component(share, mean, covariance);
    }

    internal sealed record Component(double Share, double[] Mean, double[,] Covariance)
    {
        public Cholesky Factor { get; } =
            Cholesky.Of(Covariance) ?? throw new ArithmeticException("A proposal's covariance is singular.");

        public Component Widened(double varianceFactor, double shareFactor)
        {
            var covariance = (double[,])Covariance.Clone();
            for (var i = 0; i < Mean.Length; i++)
            {
                for (var j = 0; j < Mean.Length; j++)
                    covariance[i, j] *= varianceFactor;
            }

            return new Component(Share * shareFactor, Mean, covariance);
        }
    }
}
