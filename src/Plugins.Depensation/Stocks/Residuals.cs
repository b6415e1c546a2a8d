using System.Runtime.CompilerServices;
using Pipeline.Numerics.Functions;
using Pipeline.Plugins.Depensation.Curves;

namespace Pipeline.Plugins.Depensation.Stocks;

/// <summary>One stock's log recruits less a curve's, before R* is taken off. One thread uses it at a time.</summary>
internal sealed class Residuals
{
    private const int Lanes = 8;

    private readonly Curve curve;
    private readonly double[] s;
    private readonly double[] logS;
    private readonly double[] logRecruits;
    private readonly double[] values;

    public Residuals(Stock stock, Curve curve)
    {
        this.curve = curve;
        s =
        [
            .. stock.Pairs.Select(pair => pair.Spawners / stock.MostSpawners),
            .. Enumerable.Repeat(1.0, (Lanes - stock.Pairs.Length % Lanes) % Lanes),
        ];
        logS = Array.ConvertAll(s, Portable.Log);
        logRecruits = Array.ConvertAll(stock.Pairs, pair => Portable.Log(pair.Recruits));
        values = new double[s.Length];
    }

    public IReadOnlyList<double> LogRecruits => logRecruits;

    /// <summary>Valid until the next call.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public ReadOnlySpan<double> About(Shape shape)
    {
        curve.LogRecruits(shape, s, logS, values);
        var residuals = values.AsSpan(0, logRecruits.Length);
        for (var i = 0; i < residuals.Length; i++)
            residuals[i] = logRecruits[i] - residuals[i];
        return residuals;
    }

    /// <summary>The sum of squares at the best ln R*, which is the residuals' mean.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double SumOfSquares(Shape shape)
    {
        var residuals = About(shape);
        var (first, sum, squares) = (residuals[0], 0.0, 0.0);
        foreach (var residual in residuals)
        {
            sum += residual - first;
            squares += (residual - first) * (residual - first);
        }

        return Math.Max(1e-20, squares - sum * sum / residuals.Length);
    }
}
