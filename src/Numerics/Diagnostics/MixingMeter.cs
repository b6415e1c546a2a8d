using Pipeline.Numerics.Statistics;

namespace Pipeline.Numerics.Diagnostics;

/// <summary>
/// Measures rank-normalised split R-hat, and bulk and tail ESS (Vehtari, Gelman, Simpson, Carpenter and Buerkner 2021).
/// One meter serves any number of quantities that have the same number and length of chains.
/// </summary>
internal sealed class MixingMeter
{
    private const double LowerTail = 0.05;
    private const double UpperTail = 0.95;

    private readonly int halfLength;
    private readonly NormalScores scores;

    public MixingMeter(int chains, int length)
    {
        halfLength = length / 2;
        scores = new NormalScores(2 * chains * halfLength);
    }

    /// <param name="chains">Finite draws, at least two in each chain.</param>
    public Mixing Measure(IReadOnlyList<double[]> chains)
    {
        var all = Join(chains);

        // Each half of a chain counts as a chain of its own. A chain of odd length loses its middle draw.
        var split = Join([.. chains.SelectMany(chain => new[] { chain[..halfLength], chain[^halfLength..] })]);
        var ranking = Ranking.Of(split);
        var sorted = all.Length == split.Length ? ranking.Ascending : Sample.Sorted(all);
        var posterior = Summarise(all, sorted, EffectiveSize.Of(Halves(split)));

        // The ranks show chains that differ in location, and the folded ranks show chains that differ in spread.
        var bulk = Halves(scores.Of(ranking));
        var folded = Halves(scores.Of(ranking.FoldedAbout(posterior.Median)));
        var rhat = double.MaxNumber(Rhat(bulk), Rhat(folded));

        var lowerEss = QuantileEss(split, Sample.Quantile(sorted, LowerTail));
        var upperEss = QuantileEss(split, Sample.Quantile(sorted, UpperTail));
        return new Mixing(posterior, rhat, EffectiveSize.Of(bulk), double.MinNumber(lowerEss, upperEss));
    }

    private static PosteriorSummary Summarise(double[] draws, double[] sorted, double ess)
    {
        var sd = Sample.Sd(draws);
        var band = Band.OfSorted(sorted);
        var mcse = sd / Math.Sqrt(ess);
        return new PosteriorSummary(Sample.Mean(draws), sd, band.Median, band.Lower, band.Upper, mcse, ess);
    }

    /// <summary>Lays parts of equal length end to end.</summary>
    private static double[] Join(IReadOnlyList<double[]> parts)
    {
        var length = parts[0].Length;
        var joined = new double[parts.Count * length];
        for (var i = 0; i < parts.Count; i++)
            parts[i].CopyTo(joined, i * length);
        return joined;
    }

    /// <summary>Cuts joined half chains apart again.</summary>
    private double[][] Halves(double[] joined)
    {
        var halves = new double[joined.Length / halfLength][];
        for (var i = 0; i < halves.Length; i++)
            halves[i] = joined.AsSpan(i * halfLength, halfLength).ToArray();
        return halves;
    }

    private double Rhat(double[][] halves)
    {
        var means = Array.ConvertAll(halves, draws => Sample.Mean(draws));
        var between = Sample.Variance(means);
        var within = halves.Average(draws => Sample.Variance(draws));
        return Math.Sqrt(between / within + (halfLength - 1.0) / halfLength);
    }

    /// <summary>The ESS of a quantile is that of the indicator of a draw being at or below it.</summary>
    private double QuantileEss(double[] split, double quantile)
    {
        var isBelow = new double[split.Length];
        for (var i = 0; i < isBelow.Length; i++)
            isBelow[i] = split[i] <= quantile ? 1 : 0;
        return EffectiveSize.Of(Halves(isBelow));
    }
}
