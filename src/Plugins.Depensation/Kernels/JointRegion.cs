using System.Runtime.CompilerServices;
using Pipeline.Numerics.Functions;
using Pipeline.Numerics.Threading;
using Pipeline.Plugins.Depensation.Model;

namespace Pipeline.Plugins.Depensation.Kernels;

/// <summary>
/// Closes in on the region of the four hyperparameters that matters, by coarse grids. A coarse grid can miss a narrow
/// peak, so a region also grows again where the likelihood is high at its edge.
/// </summary>
internal static class JointRegion
{
    private const int MostRounds = 12;

    /// <summary>
    /// The fall in log likelihood beyond which a distribution of z is left out. It is less than a beta's, because no
    /// other hyperprior is tried for z.
    /// </summary>
    private const double NegligibleFallOfZ = 15;

    /// <summary>Another grid is tried if the last one cut a range to less than this share.</summary>
    private const double WorthwhileShrinking = 0.6;

    private static readonly Axes<int> Steps = new(Mean: 12, Spread: 12, CompensationMean: 12, CompensationLogSd: 8);

    /// <summary>The range of the hyperprior.</summary>
    public static Axes<Interval> Whole { get; } =
        new(
            Mean: new Interval(0, 1),
            Spread: new Interval(0, 1),
            new Interval(TaxonCompensation.LowestMean, TaxonCompensation.HighestMean),
            new Interval(Portable.Log(TaxonCompensation.LeastSd), Portable.Log(TaxonCompensation.GreatestSd))
        );

    public static Axes<Interval> Find(SurfaceIntegrator integrator, Matrix[] surfaces, Workers workers)
    {
        var region = Whole;
        for (var round = 0; round < MostRounds; round++)
        {
            var highest = HighestAlongEachAxis(new JointGrid(integrator, surfaces, region, Steps, workers));
            var mean = Revise(region.Mean, Whole.Mean, highest.Mean, HyperGrid.NegligibleFall);
            var spread = Revise(region.Spread, Whole.Spread, highest.Spread, HyperGrid.NegligibleFall);
            var compensationMean = Revise(
                region.CompensationMean,
                Whole.CompensationMean,
                highest.CompensationMean,
                NegligibleFallOfZ
            );
            var compensationLogSd = Revise(
                region.CompensationLogSd,
                Whole.CompensationLogSd,
                highest.CompensationLogSd,
                NegligibleFallOfZ
            );

            region = new(mean.Range, spread.Range, compensationMean.Range, compensationLogSd.Range);
            if (mean.IsSettled && spread.IsSettled && compensationMean.IsSettled && compensationLogSd.IsSettled)
                break;
        }

        return region;
    }

    /// <summary>For each step of each axis, the highest log likelihood over the other three.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static Axes<double[]> HighestAlongEachAxis(JointGrid grid)
    {
        var highest = new Axes<double[]>(
            Lowest(Steps.Mean),
            Lowest(Steps.Spread),
            Lowest(Steps.CompensationMean),
            Lowest(Steps.CompensationLogSd)
        );
        for (var row = 0; row < grid.LogLikelihoods.Rows; row++)
        {
            var logLikelihoods = grid.LogLikelihoods.Row(row);
            for (var column = 0; column < logLikelihoods.Length; column++)
            {
                Raise(ref highest.Mean[column % Steps.Mean], logLikelihoods[column]);
                Raise(ref highest.Spread[column / Steps.Mean], logLikelihoods[column]);
                Raise(ref highest.CompensationMean[row % Steps.CompensationMean], logLikelihoods[column]);
                Raise(ref highest.CompensationLogSd[row / Steps.CompensationMean], logLikelihoods[column]);
            }
        }

        return highest;

        static double[] Lowest(int steps) => [.. Enumerable.Repeat(double.NegativeInfinity, steps)];

        static void Raise(ref double highest, double value) => highest = Math.Max(highest, value);
    }

    /// <summary>The range that holds every step that matters, with a step to spare on each side.</summary>
    /// <param name="highest">The highest log likelihood at each step of the present range.</param>
    private static Revision Revise(Interval range, Interval whole, double[] highest, double negligibleFall)
    {
        var steps = highest.Length;
        var peak = highest.Max();
        var low = range.Midpoint(Array.FindIndex(highest, Matters) - 1, steps);
        var high = range.Midpoint(Array.FindLastIndex(highest, Matters) + 1, steps);

        var isCutBelow = IsHigh(highest[0]) && range.Low > whole.Low;
        if (isCutBelow)
            low = range.Low - range.Width / 2;

        var isCutAbove = IsHigh(highest[^1]) && range.High < whole.High;
        if (isCutAbove)
            high = range.High + range.Width / 2;

        var revised = whole.Between(low, high);
        var hasShrunk = revised.Width < WorthwhileShrinking * range.Width;
        return new Revision(revised, IsSettled: !hasShrunk && !isCutBelow && !isCutAbove);

        bool Matters(double logLikelihood) => logLikelihood > peak - negligibleFall;

        bool IsHigh(double logLikelihood) => logLikelihood > peak - negligibleFall / 2;
    }

    private readonly record struct Revision(Interval Range, bool IsSettled);
}
