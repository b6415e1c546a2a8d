using System.Runtime.CompilerServices;
using Pipeline.Numerics.Statistics;

namespace Pipeline.Numerics.Diagnostics;

/// <summary>A series' autocovariances, with the divisor n. Short lags are summed directly, and long ones all at once.</summary>
internal sealed class Autocovariance
{
    private const int DirectLags = 150;

    private readonly double[] centred;
    private double[]? all;

    public Autocovariance(ReadOnlySpan<double> series)
    {
        Mean = Sample.Mean(series);
        centred = new double[series.Length];
        for (var i = 0; i < centred.Length; i++)
            centred[i] = series[i] - Mean;
    }

    public double Mean { get; }

    public double this[int lag] =>
        (lag < DirectLags ? Direct(lag) : (all ??= Fourier.LaggedProducts(centred))[lag]) / centred.Length;

    /// <summary>Four running sums in a fixed order, because one would wait on each addition.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double Direct(int lag)
    {
        ReadOnlySpan<double> x = centred;
        var y = x[lag..];
        double a = 0,
            b = 0,
            c = 0,
            d = 0;
        var i = 0;
        for (; i < y.Length - 3; i += 4)
        {
            a += x[i] * y[i];
            b += x[i + 1] * y[i + 1];
            c += x[i + 2] * y[i + 2];
            d += x[i + 3] * y[i + 3];
        }

        for (; i < y.Length; i++)
            a += x[i] * y[i];
        return a + b + (c + d);
    }
}
