using Pipeline.Numerics.Functions;
using Pipeline.Numerics.LinearAlgebra;
using Pipeline.Numerics.Optimisation;
using Pipeline.Numerics.Statistics;
using Pipeline.Numerics.Threading;
using Pipeline.Sdk.Models;
using Pipeline.Stages.Mle;

namespace Pipeline.Stages.HyperMle;

/// <summary>One group's ratio of marginal likelihoods, and the effective share of the draws that are behind it.</summary>
internal readonly record struct GroupRatio(double Log, double EssShare);

/// <summary>
/// The log marginal likelihood at any hyperparameters over that at psi, from one posterior sample at psi (Newman 2000, equation 4.6,
/// after Geyer). Groups are independent, so each has its own mean ratio, which varies far less than the mean of their product.
/// </summary>
internal sealed class ImportanceObjective
{
    private const int Batches = 20;

    private readonly IHierarchicalModel model;
    private readonly Coordinates coordinates;
    private readonly CancellationToken cancellation;

    // By group and draw.
    private readonly double[][][] latent;
    private readonly double[][] atPsi;

    public ImportanceObjective(
        IHierarchicalModel model,
        Coordinates coordinates,
        double[] psi,
        double[][] draws,
        Workers workers
    )
    {
        (this.model, this.coordinates, cancellation) = (model, coordinates, workers.Cancellation);
        latent = workers.Map(model.Members.Count, member =>
            Array.ConvertAll(draws, draw => model.Latent(member, draw))
        );
        atPsi = workers.Map(latent.Length, member =>
            latent[member].Select(model.LogDensity(member, coordinates.Values(psi))).ToArray()
        );
    }

    public int DrawCount => atPsi[0].Length;

    public GroupRatio[] Ratios(double[] point) => Ratios(point, 0, DrawCount);

    /// <summary>The maximum among the points where every group's weights keep a share of their effective draws.</summary>
    public Minimum Maximise(double[] start, double leastShare, int? without = null, double[,]? curvature = null) =>
        new QuasiNewton(
            point =>
                Ratios(point).Where((_, member) => member != without).ToList() is var ratios
                && ratios.All(ratio => ratio.EssShare >= leastShare)
                    ? -ratios.Sum(ratio => ratio.Log)
                    : double.PositiveInfinity,
            coordinates.Box
        ).Minimise(start, tolerance: 1e-7, curvature);

    public double[,] Information(double[] point, bool[] isFree) =>
        Curvature.Hessian(at => -Ratios(at).Sum(ratio => ratio.Log), coordinates.Box, point, isFree);

    /// <summary>The maximum's Monte Carlo error in each coordinate, from the Newton steps that batches of the draws would take.</summary>
    public double[] MonteCarloErrors(double[] point, bool[] isFree, Cholesky information)
    {
        const double Step = 1e-4;
        var steps = Enumerable
            .Range(0, Batches)
            .Select(batch =>
            {
                double[] slope =
                [
                    .. point.Select(
                        (_, i) => isFree[i] ? (Shifted(batch, i, Step) - Shifted(batch, i, -Step)) / (2 * Step) : 0
                    ),
                ];
                information.Solve(slope);
                return slope;
            })
            .ToList();
        return [.. point.Select((_, i) => Sample.Sd([.. steps.Select(step => step[i])]) / Math.Sqrt(Batches))];

        double Shifted(int batch, int index, double by) =>
            Ratios(
                    [.. point.Select((x, i) => i == index ? x + by : x)],
                    batch * DrawCount / Batches,
                    (batch + 1) * DrawCount / Batches
                )
                .Sum(ratio => ratio.Log);
    }

    private GroupRatio[] Ratios(double[] point, int from, int to)
    {
        cancellation.ThrowIfCancellationRequested();
        var hyper = coordinates.Values(point);
        var weights = new double[to - from];
        var ratios = new GroupRatio[latent.Length];
        for (var member = 0; member < ratios.Length; member++)
        {
            var density = model.LogDensity(member, hyper);
            var highest = double.NegativeInfinity;
            for (var i = from; i < to; i++)
                highest = Math.Max(highest, weights[i - from] = density(latent[member][i]) - atPsi[member][i]);
            foreach (ref var weight in weights.AsSpan())
                weight -= highest;

            Portable.ExpInPlace(weights);
            var (sum, squares) = (0.0, 0.0);
            foreach (var weight in weights)
                (sum, squares) = (sum + weight, squares + weight * weight);
            ratios[member] = new GroupRatio(
                highest + Portable.Log(sum / weights.Length),
                sum * sum / squares / weights.Length
            );
        }

        return ratios;
    }
}
