using Pipeline.Numerics.Functions;
using Pipeline.Numerics.LinearAlgebra;
using Pipeline.Numerics.Statistics;

namespace Pipeline.Numerics.Importance;

/// <summary>The generalised Pareto distribution, which describes how far values exceed a high cutoff.</summary>
/// <param name="Shape">Pareto k. The larger it is, the heavier the tail.</param>
internal readonly record struct GeneralisedPareto(double Shape, double Scale)
{
    // The fitted shape is shrunk towards 0.5, as if by ten more draws (Vehtari et al. 2024).
    private const double PriorShape = 0.5;
    private const int PriorDraws = 10;

    /// <summary>The grid has this many points, plus the square root of the number of values.</summary>
    private const int LeastGridPoints = 30;

    /// <summary>
    /// The estimator of Zhang and Stephens (2009). It averages theta, which is minus the shape over the scale, across a
    /// grid, with the profile likelihood as the weight.
    /// </summary>
    public static GeneralisedPareto Fit(double[] ascending)
    {
        var count = ascending.Length;
        var thetas = ThetaGrid(ascending);
        var profile = Array.ConvertAll(thetas, theta => ProfileLogLikelihood(ascending, theta));
        var meanTheta = Vectors.Dot(Weights.Normalise(profile), thetas);

        var shape = BestShape(ascending, meanTheta);
        var shrunkShape = (shape * count + PriorShape * PriorDraws) / (count + PriorDraws);
        return new GeneralisedPareto(shrunkShape, Scale: -shape / meanTheta);
    }

    public double Quantile(double p) => Scale * Portable.ExpM1(-Shape * Portable.Log1P(-p)) / Shape;

    /// <summary>
    /// Quantiles of the paper's prior for theta, which is set by the largest value and the first quartile.
    /// </summary>
    private static double[] ThetaGrid(double[] ascending)
    {
        var largest = ascending[^1];
        var quartile = ascending[(int)(ascending.Length / 4.0 + 0.5) - 1];
        var thetas = new double[LeastGridPoints + (int)Math.Sqrt(ascending.Length)];
        for (var j = 0; j < thetas.Length; j++)
            thetas[j] = 1 / largest + (1 - Math.Sqrt(thetas.Length / (j + 0.5))) / (3 * quartile);
        return thetas;
    }

    private static double ProfileLogLikelihood(double[] values, double theta)
    {
        var shape = BestShape(values, theta);
        return values.Length * (Portable.Log(-theta / shape) - shape - 1);
    }

    /// <summary>The shape with the highest likelihood at a given theta.</summary>
    private static double BestShape(double[] values, double theta) =>
        values.Sum(x => Portable.Log1P(-theta * x)) / values.Length;
}
