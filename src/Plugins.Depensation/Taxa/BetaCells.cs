using System.Runtime.CompilerServices;
using Pipeline.Numerics.Functions;

namespace Pipeline.Plugins.Depensation.Taxa;

/// <summary>The probability that a beta gives to each of some equal cells. One thread uses it at a time.</summary>
internal sealed class BetaCells
{
    /// <summary>This many cells at each end use the exact distribution, since a beta's density may be infinite there.</summary>
    private const int Ends = 2;

    private readonly int count;

    /// <summary>The logs of two Gauss-Legendre nodes in each cell. By symmetry, those of 1 - x are the same in reverse.</summary>
    private readonly double[] logs;
    private readonly double[] heights;

    public BetaCells(int count)
    {
        this.count = count;
        logs =
        [
            .. Enumerable
                .Range(0, 2 * count)
                .Select(node => Portable.Log((node / 2 + 0.5 + (node % 2 - 0.5) / Math.Sqrt(3)) / count)),
        ];
        heights = new double[logs.Length];
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double[] Chances(double alpha, double beta)
    {
        var chances = new double[count];
        var mean = alpha / (alpha + beta);
        var sd = Math.Sqrt(mean * (1 - mean) / (alpha + beta + 1));
        if (sd * count < 1)
        {
            // Too narrow for two nodes a cell.
            FillExactly(
                chances,
                (int)Math.Max(0, (mean - 12 * sd) * count),
                (int)Math.Min(count, (mean + 12 * sd) * count + 1),
                alpha,
                beta
            );
            return chances;
        }

        var constant = Beta.LogBeta(alpha, beta) + Portable.Log(2 * count);
        for (var node = 0; node < logs.Length; node++)
            heights[node] = Math.Max(-300, (alpha - 1) * logs[node] + (beta - 1) * logs[^(node + 1)] - constant);
        Portable.ExpInPlace(heights);
        for (var cell = 0; cell < count; cell++)
            chances[cell] = heights[2 * cell] + heights[2 * cell + 1];
        if (alpha < 3)
            FillExactly(chances, 0, Ends, alpha, beta);
        if (beta < 3)
            FillExactly(chances, count - Ends, count, alpha, beta);
        return chances;
    }

    private void FillExactly(double[] chances, int from, int to, double alpha, double beta)
    {
        var below = Beta.Cdf((double)from / count, alpha, beta);
        for (var cell = from; cell < to; cell++)
        {
            var upTo = Math.Max(below, Beta.Cdf((cell + 1.0) / count, alpha, beta));
            (chances[cell], below) = (upTo - below, upTo);
        }
    }
}
