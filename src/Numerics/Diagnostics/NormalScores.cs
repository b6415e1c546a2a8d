using Pipeline.Numerics.Functions;
using Pipeline.Numerics.Statistics;

namespace Pipeline.Numerics.Diagnostics;

/// <summary>Replaces a fixed number of values by the normal quantiles of their ranks (Blom 1958).</summary>
internal sealed class NormalScores
{
    /// <summary>The scores of the ranks 1, 1.5, 2 and so on. Half ranks arise from ties.</summary>
    private readonly double[] byHalfRank;

    public NormalScores(int count)
    {
        byHalfRank = new double[Math.Max(0, 2 * count - 1)];
        for (var i = 0; i < count - 1; i++)
        {
            // The scores are symmetric about the middle rank, whose score is zero.
            var rank = 1 + i / 2.0;
            var score = Normal.Quantile((rank - 3.0 / 8) / (count + 1.0 / 4));
            byHalfRank[i] = score;
            byHalfRank[^(i + 1)] = -score;
        }
    }

    /// <summary>Each value's score, in the order before sorting. Equal values share their mean rank.</summary>
    public double[] Of(Ranking ranking)
    {
        var ascending = ranking.Ascending;
        var scores = new double[ascending.Length];
        var first = 0;
        while (first < ascending.Length)
        {
            var last = first;
            while (last + 1 < ascending.Length && ascending[last + 1] == ascending[first])
                last++;

            // The sum of the two ends counts their mean rank in halves.
            for (var i = first; i <= last; i++)
                scores[ranking.Origins[i]] = byHalfRank[first + last];
            first = last + 1;
        }

        return scores;
    }
}
