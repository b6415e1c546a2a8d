using Pipeline.Numerics.LinearAlgebra;
using Pipeline.Numerics.Randomness;
using Pipeline.Numerics.Statistics;
using Pipeline.Numerics.Threading;

namespace Pipeline.Stages.HyperMle;

/// <summary>
/// The hyperparameters estimated again without each group in turn, from the last round's sample (Newman 2000,
/// equation 4.7).
/// </summary>
/// <param name="Points">The estimates in search coordinates, by the group left out.</param>
/// <param name="Values">The same estimates on the hyperparameters' own scale.</param>
/// <param name="CutShort">The groups without which the estimate moved further than the weights could follow.</param>
internal sealed record Jackknife(double[][] Points, double[][] Values, int[] CutShort)
{
    public const int FewestGroups = 3;

    /// <summary>Far lower than a round's limit, because no fresh sample follows to take the search further.</summary>
    private const double LeastEssShare = 0.02;

    public int GroupCount => Points.Length;

    public static Jackknife Of(GeyerStep step, Workers workers)
    {
        var objective = step.Objective;
        var isAtPeak = Cholesky.Of(step.Information) is not null;
        var curvature = isAtPeak ? step.Information : null;

        var points = workers.Map(step.Ratios.Length, EstimateWithout);
        var values = Array.ConvertAll(points, point => step.Coordinates.ToValues(point));
        var cutShort = Enumerable.Range(0, points.Length).Where(group => IsCutShort(group, points[group]));
        return new Jackknife(points, values, [.. cutShort]);

        double[] EstimateWithout(int group) => objective.Maximise(step.Omega, LeastEssShare, group, curvature).Point;

        bool IsCutShort(int group, double[] point) =>
            ImportanceObjective.IsAtLimit(objective.Ratios(point, without: group), LeastEssShare);
    }

    public double CovarianceOfValues(int first, int second) => Covariance(Values, first, second);

    public double VarianceOfCoordinate(int index) => Covariance(Points, index, index);

    /// <summary>The standard error of a function of the hyperparameters' values. It is 0 for a constant.</summary>
    public double ErrorOf(Func<double[], double> function)
    {
        var results = Array.ConvertAll(Values, values => function(values));
        return Sample.IsConstant(results) ? 0 : Math.Sqrt(Covariance(results, results));
    }

    /// <summary>
    /// A normal draw about a point, with the jackknife covariance. That matrix is singular when there are few groups,
    /// so the draw is a randomly weighted sum of the deviations themselves.
    /// </summary>
    public double[] Draw(double[] centre, RandomStream random)
    {
        var weights = new double[GroupCount];
        random.FillNormal(weights);
        var meanWeight = Sample.Mean(weights);
        var scale = Math.Sqrt((GroupCount - 1.0) / GroupCount);

        var draw = new double[centre.Length];
        for (var i = 0; i < draw.Length; i++)
        {
            var deviation = 0.0;
            for (var group = 0; group < GroupCount; group++)
                deviation += (weights[group] - meanWeight) * (Points[group][i] - centre[i]);
            draw[i] = centre[i] + scale * deviation;
        }

        return draw;
    }

    private static double Covariance(double[][] estimates, int first, int second)
    {
        var firsts = Array.ConvertAll(estimates, estimate => estimate[first]);
        var seconds = Array.ConvertAll(estimates, estimate => estimate[second]);
        return Covariance(firsts, seconds);
    }

    /// <summary>The jackknife covariance of n estimates is (n - 1)^2 / n times their sample covariance.</summary>
    private static double Covariance(double[] firsts, double[] seconds)
    {
        double n = firsts.Length;
        var sampleCovariance = Sample.Covariance(firsts, seconds);
        return (n - 1) * (n - 1) / n * sampleCovariance;
    }
}
