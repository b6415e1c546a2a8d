using Pipeline.Numerics.Functions;
using Pipeline.Plugins.Depensation.Kernels;

namespace Pipeline.Plugins.Depensation.Model;

/// <summary>
/// How recruits become later spawners, which the paper leaves out. Time goes in a stock's steps of years, and the
/// rest of the change in spawners, which is mostly fishing, is taken to be independent of recruitment:
/// <code>ln S[t] = Persistence ln S[t - 1] + Gain ln R[t - Lag] + the rest</code>
/// </summary>
/// <param name="Gain">About the share of spawners that are spawning for the first time.</param>
internal sealed record Feedback(int Lag, double Persistence, double Gain)
{
    private const int LongestLag = 10;
    private const int LeastDegreesOfFreedom = 8;

    /// <summary>A t of 2.5, which the best of ten lags reaches by chance in about one stock of ten.</summary>
    private const double LeastF = 6.25;

    /// <summary>Every spawner is a recruit of the generation before, as in one line of pink salmon.</summary>
    public static Feedback Complete { get; } = new(Lag: 1, Persistence: 0, Gain: 1);

    /// <summary>By regression, at the lag that predicts the spawners best. Null if none clearly does.</summary>
    public static Feedback? Estimate(Stock stock)
    {
        var logSpawners = Array.ConvertAll(stock.Pairs, pair => Portable.Log(pair.Spawners / stock.MostSpawners));
        var logRecruits = Array.ConvertAll(stock.Pairs, pair => Portable.Log(pair.Recruits));
        var trials = Enumerable.Range(1, LongestLag).Select(lag => Try(stock, lag, logSpawners, logRecruits));
        return trials.OfType<Trial>().Where(trial => trial.F > LeastF).MaxBy(trial => trial.F)?.Feedback;
    }

    /// <summary>The change in one year's log spawners that follows from changes in the years before it.</summary>
    /// <remarks>A year that the series lacks is taken not to have changed.</remarks>
    public double Response(Stock stock, int t, double[] spawnerChanges, double[] recruitChanges)
    {
        var fromSurvivors = stock.IndexBefore(t, 1) is { } last ? Persistence * spawnerChanges[last] : 0;
        var fromRecruits = stock.IndexBefore(t, Lag) is { } brood ? Gain * recruitChanges[brood] : 0;
        return fromSurvivors + fromRecruits;
    }

    /// <summary>How much each year's log spawners would rise if the whole curve were higher by 1 in logs.</summary>
    public double[] Sensitivities(Stock stock)
    {
        var power = PowerCurve.SafePower(stock.Pairs);
        var ofSpawners = new double[stock.Pairs.Length];
        var ofRecruits = new double[stock.Pairs.Length];
        for (var t = 0; t < ofSpawners.Length; t++)
        {
            ofSpawners[t] = Response(stock, t, ofSpawners, ofRecruits);
            ofRecruits[t] = 1 + power * ofSpawners[t];
        }

        return ofSpawners;
    }

    private static Trial? Try(Stock stock, int lag, double[] logSpawners, double[] logRecruits)
    {
        var without = new RunningRegression(predictors: 2);
        var with = new RunningRegression(predictors: 3);
        for (var t = 0; t < logSpawners.Length; t++)
        {
            if (stock.IndexBefore(t, 1) is not { } last || stock.IndexBefore(t, lag) is not { } brood)
                continue;

            ReadOnlySpan<double> predictors = [1, logSpawners[last], logRecruits[brood]];
            without.Add(predictors, logSpawners[t]);
            with.Add(predictors, logSpawners[t]);
        }

        if (with.DegreesOfFreedom < LeastDegreesOfFreedom)
            return null;
        if (with.Coefficients() is not [_, var persistence, > 0 and var gain])
            return null;

        // Old and new spawners together are all the spawners, so the two shares cannot pass 1.
        gain = Math.Min(gain, 1);
        var feedback = new Feedback(lag, Math.Clamp(persistence, 0, 1 - gain), gain);
        return new Trial(feedback, F: (without.SumOfSquares - with.SumOfSquares) / (with.Sd * with.Sd));
    }

    /// <param name="F">The F statistic for adding the recruits at one lag.</param>
    private sealed record Trial(Feedback Feedback, double F);
}
