using Pipeline.Numerics.Functions;
using Pipeline.Numerics.LinearAlgebra;
using Pipeline.Numerics.Optimisation;
using Pipeline.Numerics.Statistics;
using Pipeline.Numerics.Threading;
using Pipeline.Sdk.Models;
using Pipeline.Stages.Mle;

namespace Pipeline.Stages.HyperMle;

/// <summary>One group's marginal likelihood at some hyperparameters, over that at psi.</summary>
/// <param name="EssShare">The effective sample size of the importance weights, as a share of the draws.</param>
internal readonly record struct GroupRatio(double LogRatio, double EssShare);

/// <summary>
/// The log of the marginal likelihood at any hyperparameters over that at psi, estimated from one posterior sample at
/// psi (Newman 2000, equation 4.6, after Geyer). Groups are independent, so each has its own mean ratio, which varies
/// far less than the mean of their product. Points are in search coordinates.
/// </summary>
internal sealed class ImportanceObjective
{
    /// <summary>Monte Carlo errors come from the scatter among this many batches of consecutive draws.</summary>
    private const int BatchCount = 20;

    /// <summary>The step of the central differences that give a batch's gradient.</summary>
    private const double DifferenceStep = 1e-4;

    private const double SearchTolerance = 1e-7;

    /// <summary>A search stops a little short of the least share of ESS, so within 10% counts as reaching it.</summary>
    private const double LimitMargin = 1.1;

    private readonly IHierarchicalModel model;
    private readonly Coordinates coordinates;
    private readonly CancellationToken cancellation;

    /// <summary>The latent values, by group and draw.</summary>
    private readonly double[][][] latent;

    /// <summary>Their log density at psi, by group and draw.</summary>
    private readonly double[][] logDensityAtPsi;

    public ImportanceObjective(
        IHierarchicalModel model,
        Coordinates coordinates,
        double[] psi,
        double[][] draws,
        Workers workers
    )
    {
        this.model = model;
        this.coordinates = coordinates;
        cancellation = workers.Cancellation;
        latent = workers.Map(model.Members.Count, LatentOf);
        logDensityAtPsi = workers.Map(latent.Length, LogDensitiesOf);

        double[][] LatentOf(int group) => Array.ConvertAll(draws, draw => model.Latent(group, draw));

        double[] LogDensitiesOf(int group)
        {
            var logDensity = model.LogDensity(group, coordinates.ToValues(psi));
            return [.. latent[group].Select(logDensity)];
        }
    }

    public int DrawCount => logDensityAtPsi[0].Length;

    /// <summary>Whether a search that ended with these ratios was stopped by its limit on the ESS.</summary>
    public static bool IsAtLimit(IEnumerable<GroupRatio> ratios, double leastEssShare) =>
        ratios.Min(ratio => ratio.EssShare) < LimitMargin * leastEssShare;

    /// <summary>Each group's ratio at a point, from all the draws.</summary>
    /// <param name="without">A group to leave out.</param>
    public GroupRatio[] Ratios(double[] point, int? without = null)
    {
        var ratios = RatiosFromDraws(point, 0, DrawCount);
        return without is null ? ratios : [.. ratios.Where((_, group) => group != without)];
    }

    /// <summary>The best point among those where every group's ESS is at least the given share of the draws.</summary>
    /// <param name="without">A group to leave out.</param>
    /// <param name="curvature">A guess at the information, which saves steps.</param>
    public Minimum Maximise(double[] start, double leastEssShare, int? without = null, double[,]? curvature = null)
    {
        return new QuasiNewton(Cost, coordinates.Box).Minimise(start, SearchTolerance, curvature);

        double Cost(double[] point)
        {
            var ratios = Ratios(point, without);
            var isReliable = ratios.All(ratio => ratio.EssShare >= leastEssShare);
            return isReliable ? -TotalLogRatio(ratios) : double.PositiveInfinity;
        }
    }

    public double[,] Information(double[] point, bool[] isFree) =>
        Curvature.Hessian(nearby => -TotalLogRatio(Ratios(nearby)), coordinates.Box, point, isFree);

    /// <summary>
    /// The maximum's Monte Carlo error in each coordinate. One Newton step shows where each batch of draws would put
    /// the maximum, and the error is that of the mean of those steps.
    /// </summary>
    public double[] MonteCarloErrors(double[] maximum, bool[] isFree, Cholesky information)
    {
        var newtonSteps = new double[BatchCount][];
        for (var batch = 0; batch < BatchCount; batch++)
        {
            // Solving turns the gradient into the step, in place.
            newtonSteps[batch] = BatchGradient(batch, maximum, isFree);
            information.Solve(newtonSteps[batch]);
        }

        var errors = new double[maximum.Length];
        for (var i = 0; i < errors.Length; i++)
            errors[i] = Sample.Sd([.. newtonSteps.Select(step => step[i])]) / Math.Sqrt(BatchCount);
        return errors;
    }

    private static double TotalLogRatio(GroupRatio[] ratios) => ratios.Sum(ratio => ratio.LogRatio);

    /// <summary>The mean of the importance weights, and their ESS. The array is overwritten.</summary>
    /// <param name="highest">The highest of the log weights.</param>
    private static GroupRatio MeanRatio(double[] logWeights, double highest)
    {
        // The weights are divided by the highest, so that none overflows.
        var weights = logWeights;
        for (var i = 0; i < weights.Length; i++)
            weights[i] -= highest;
        Portable.ExpInPlace(weights);

        var sum = 0.0;
        var sumOfSquares = 0.0;
        foreach (var weight in weights)
        {
            sum += weight;
            sumOfSquares += weight * weight;
        }

        var ess = sum * sum / sumOfSquares;
        return new GroupRatio(highest + Portable.Log(sum / weights.Length), ess / weights.Length);
    }

    /// <summary>The gradient of the objective from one batch of draws. It is 0 for a coordinate on a bound.</summary>
    private double[] BatchGradient(int batch, double[] point, bool[] isFree)
    {
        var firstDraw = batch * DrawCount / BatchCount;
        var endDraw = (batch + 1) * DrawCount / BatchCount;
        var gradient = new double[point.Length];
        for (var i = 0; i < gradient.Length; i++)
        {
            if (isFree[i])
                gradient[i] = (Shifted(i, DifferenceStep) - Shifted(i, -DifferenceStep)) / (2 * DifferenceStep);
        }

        return gradient;

        double Shifted(int index, double shift)
        {
            double[] shifted = [.. point];
            shifted[index] += shift;
            return TotalLogRatio(RatiosFromDraws(shifted, firstDraw, endDraw));
        }
    }

    /// <param name="endDraw">The draw after the last one used.</param>
    private GroupRatio[] RatiosFromDraws(double[] point, int firstDraw, int endDraw)
    {
        cancellation.ThrowIfCancellationRequested();
        var hyperparameters = coordinates.ToValues(point);
        var logWeights = new double[endDraw - firstDraw];
        var ratios = new GroupRatio[latent.Length];
        for (var group = 0; group < ratios.Length; group++)
        {
            var logDensity = model.LogDensity(group, hyperparameters);
            var highest = double.NegativeInfinity;
            for (var draw = firstDraw; draw < endDraw; draw++)
            {
                var logWeight = logDensity(latent[group][draw]) - logDensityAtPsi[group][draw];
                logWeights[draw - firstDraw] = logWeight;
                highest = Math.Max(highest, logWeight);
            }

            ratios[group] = MeanRatio(logWeights, highest);
        }

        return ratios;
    }
}
