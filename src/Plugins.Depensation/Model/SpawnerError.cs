using Pipeline.Numerics.Functions;
using Pipeline.Numerics.Randomness;
using Pipeline.Numerics.Statistics;

namespace Pipeline.Plugins.Depensation.Model;

/// <summary>Lognormal error in the spawners that are reported, independent between years.</summary>
internal readonly record struct SpawnerError(double Cv)
{
    public const string Remedy = "It may be a percentage: for 30% write 0.3.";

    /// <summary>However large the error is said to be, this share of the spawners' variance is real.</summary>
    private const double LeastRealShare = 0.1;

    /// <summary>Of log spawners.</summary>
    public double Sd => Math.Sqrt(Portable.Log(1 + Cv * Cv));

    /// <summary>A stock as it would be reported.</summary>
    public Stock AddTo(Stock stock, RandomStream random)
    {
        if (Cv == 0)
            return stock;

        var pairs = new Pair[stock.Pairs.Length];
        foreach (var (t, pair) in stock.Pairs.Index())
            pairs[t] = pair with { Spawners = pair.Spawners * Portable.Exp(Sd * random.NextNormal()) };
        return stock.WithPairs(pairs);
    }

    /// <summary>
    /// ln(S / S*) for each pair. Error inflates the most spawners reported, so S* is drawn in towards the mean by as
    /// much as the error widens the series.
    /// </summary>
    public double[] LogShares(Stock stock)
    {
        var logs = Array.ConvertAll(stock.Pairs, pair => Portable.Log(pair.Spawners / stock.MostSpawners));
        var realShare = Math.Max(LeastRealShare, 1 - Sd * Sd / Sample.Variance(logs));
        var logSStar = Sample.Mean(logs) * (1 - Math.Sqrt(realShare));
        return Array.ConvertAll(logs, log => log - logSStar);
    }
}
