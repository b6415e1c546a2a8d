using Pipeline.Numerics.LinearAlgebra;
using Pipeline.Numerics.Randomness;
using Pipeline.Numerics.Statistics;
using Pipeline.Numerics.Threading;

namespace Pipeline.Stages.HyperMle;

/// <summary>The hyperparameters estimated again without each group in turn, from the last sample (Newman 2000, equation 4.7).</summary>
/// <param name="Points">By group left out, in search coordinates.</param>
/// <param name="CutShort">The groups without which the estimate moved further than the weights could follow.</param>
internal sealed record Jackknife(double[][] Points, int[] CutShort)
{
    public const int FewestGroups = 3;

    private const double LeastShare = 0.02;

    public static Jackknife Of(GeyerStep step, Workers workers)
    {
        var curvature = Cholesky.Of(step.Information) is null ? null : step.Information;
        var points = workers.Map(step.Ratios.Length, member =>
            step.Objective.Maximise(step.Omega, LeastShare, member, curvature).Point
        );
        return new Jackknife(
            points,
            [
                .. Enumerable
                    .Range(0, points.Length)
                    .Where(member =>
                        step.Objective.Ratios(points[member])
                            .Where((_, other) => other != member)
                            .Min(ratio => ratio.EssShare)
                        < 1.1 * LeastShare
                    ),
            ]
        );
    }

    public static double Covariance(double[][] rows, int i, int j) =>
        (rows.Length - 1.0)
        * (rows.Length - 1)
        / rows.Length
        * Sample.Covariance([.. rows.Select(row => row[i])], [.. rows.Select(row => row[j])]);

    /// <summary>A normal draw with the jackknife covariance. That is singular with few groups, so the draw is built from the deviations themselves.</summary>
    public double[] Draw(double[] centre, RandomStream random)
    {
        var weights = new double[Points.Length];
        random.FillNormal(weights);
        var mean = Sample.Mean(weights);
        var scale = Math.Sqrt((Points.Length - 1.0) / Points.Length);
        return
        [
            .. centre.Select(
                (x, i) => x + scale * Points.Select((point, k) => (weights[k] - mean) * (point[i] - x)).Sum()
            ),
        ];
    }
}
