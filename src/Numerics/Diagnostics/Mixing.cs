using Pipeline.Numerics.Functions;
using Pipeline.Numerics.Statistics;

namespace Pipeline.Numerics.Diagnostics;

/// <summary>One quantity's posterior, and how well its chains have mixed. A value is NaN where it is not defined.</summary>
internal sealed record Mixing(PosteriorSummary Posterior, double Rhat, double EssBulk, double EssTail)
{
    /// <summary>The lesser of the two. A quantity with two values has no tail ESS.</summary>
    public double LeastEss => double.MinNumber(EssBulk, EssTail);
}

/// <summary>
/// Rank-normalised split R-hat, and bulk and tail ESS (Vehtari, Gelman, Simpson, Carpenter and Buerkner 2021),
/// for any number of quantities whose chains have the same shape.
/// </summary>
internal sealed class MixingMeter
{
    private readonly int half;

    /// <summary>The normal score of each whole and half rank.</summary>
    private readonly double[] scores;

    public MixingMeter(int chains, int length)
    {
        half = length / 2;
        var count = 2 * chains * half;
        scores = new double[Math.Max(0, 2 * count - 1)];
        for (var i = 0; i < count - 1; i++)
        {
            scores[i] = Normal.Quantile((1 + i / 2.0 - 0.375) / (count + 0.25));
            scores[^(i + 1)] = -scores[i];
        }
    }

    /// <param name="chains">Finite draws, at least two in each chain.</param>
    public Mixing Measure(IReadOnlyList<double[]> chains)
    {
        var all = Join(chains);

        // Splitting drops the middle draw of an odd length.
        var split = Join([.. chains.SelectMany(chain => new[] { chain[..half], chain[^half..] })]);
        var order = Enumerable.Range(0, split.Length).ToArray();
        var ascending = (double[])split.Clone();
        Array.Sort(ascending, order);
        var sorted = all.Length == split.Length ? ascending : Sample.Sorted(all);

        var median = Sample.Quantile(sorted, 0.5);
        var sd = Sample.Sd(all);
        var ess = EffectiveSize.Of(Halves(split));
        var bulk = Halves(Scores(ascending, order));
        return new Mixing(
            new PosteriorSummary(
                Sample.Mean(all),
                sd,
                median,
                Sample.Quantile(sorted, 0.025),
                Sample.Quantile(sorted, 0.975),
                sd / Math.Sqrt(ess),
                ess
            ),
            double.MaxNumber(Rhat(bulk), Rhat(Halves(FoldedScores(ascending, order, median)))),
            EffectiveSize.Of(bulk),
            double.MinNumber(
                TailEss(split, Sample.Quantile(sorted, 0.05)),
                TailEss(split, Sample.Quantile(sorted, 0.95))
            )
        );
    }

    private static double[] Join(IReadOnlyList<double[]> parts)
    {
        var joined = new double[parts.Count * parts[0].Length];
        for (var i = 0; i < parts.Count; i++)
            parts[i].CopyTo(joined, i * parts[0].Length);
        return joined;
    }

    private double[][] Halves(double[] split) =>
        [.. Enumerable.Range(0, split.Length / half).Select(i => split[(i * half)..((i + 1) * half)])];

    private double Rhat(double[][] halves)
    {
        var between = Sample.Variance([.. halves.Select(draws => Sample.Mean(draws))]);
        var within = halves.Average(draws => Sample.Variance(draws));
        return Math.Sqrt(between / within + (half - 1.0) / half);
    }

    private double TailEss(double[] split, double quantile)
    {
        var below = new double[split.Length];
        for (var i = 0; i < below.Length; i++)
            below[i] = split[i] <= quantile ? 1 : 0;
        return EffectiveSize.Of(Halves(below));
    }

    /// <summary>Ties share their mean rank.</summary>
    private double[] Scores(double[] ascending, int[] order)
    {
        var result = new double[order.Length];
        for (int first = 0, last = 0; first < order.Length; first = ++last)
        {
            while (last + 1 < order.Length && ascending[last + 1] == ascending[first])
                last++;
            for (var i = first; i <= last; i++)
                result[order[i]] = scores[first + last];
        }

        return result;
    }

    /// <summary>The scores of the distances from the median, which are in order if taken from both ends inwards.</summary>
    private double[] FoldedScores(double[] ascending, int[] order, double median)
    {
        var distances = new double[order.Length];
        var foldedOrder = new int[order.Length];
        for (int low = 0, high = order.Length - 1; low <= high; )
        {
            var place = high - low;
            var farther = Math.Abs(ascending[low] - median) > Math.Abs(ascending[high] - median) ? low++ : high--;
            distances[place] = Math.Abs(ascending[farther] - median);
            foldedOrder[place] = order[farther];
        }

        return Scores(distances, foldedOrder);
    }
}
