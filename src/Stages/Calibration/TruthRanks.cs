using Pipeline.Numerics.Functions;
using Pipeline.Numerics.Randomness;

namespace Pipeline.Stages.Calibration;

/// <summary>
/// Simulation-based calibration (Talts et al. 2018). If the truth comes from the prior and the sampler is right, the
/// truth's rank among independent posterior draws is uniform.
/// </summary>
internal static class TruthRanks
{
    public const int Bins = 10;

    /// <summary>Few enough draws to be nearly independent. They allow 50 ranks, which is five for each bin.</summary>
    private const int ComparedDraws = 49;

    /// <summary>The chi-squared test needs about five replicates in a bin.</summary>
    private const int FewestRanks = 5 * Bins;

    /// <summary>How many of some evenly spaced draws lie below the truth. Null if the fit has too few draws.</summary>
    /// <param name="random">Breaks ties.</param>
    public static int? Of(double truth, QuantityFit fit, RandomStream random)
    {
        if (fit.Estimate is null || fit.Draws is null || fit.Draws.Length < ComparedDraws)
            return null;

        var below = 0;
        var tied = 0;
        for (var i = 0; i < ComparedDraws; i++)
        {
            var draw = fit.Draws[(int)((i + 0.5) * fit.Draws.Length / ComparedDraws)];
            if (draw < truth)
                below++;
            else if (draw == truth)
                tied++;
        }

        return below + random.NextIndex(1 + tied);
    }

    /// <summary>How many of the trials' ranks fall in each bin.</summary>
    public static int[] Histogram(IEnumerable<Trial> trials)
    {
        var counts = new int[Bins];
        foreach (var rank in trials.Select(trial => trial.Rank).OfType<int>())
        {
            var bin = rank * Bins / (ComparedDraws + 1);
            counts[bin]++;
        }

        return counts;
    }

    /// <summary>The p-value of a chi-squared test that the ranks are uniform. Null if there are too few.</summary>
    public static double? UniformityP(IEnumerable<Trial> trials)
    {
        var counts = Histogram(trials);
        if (counts.Sum() < FewestRanks)
            return null;

        var expected = (double)counts.Sum() / Bins;
        var chiSquared = counts.Sum(count => (count - expected) * (count - expected) / expected);

        // Half of a chi-squared variable has a gamma distribution, whose shape is half the degrees of freedom.
        return Gamma.Survival(chiSquared / 2, (Bins - 1) / 2.0);
    }
}
