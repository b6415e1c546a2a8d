using System.Runtime.CompilerServices;
using Pipeline.Numerics.Statistics;

namespace Pipeline.Numerics.Diagnostics;

/// <summary>The autocovariances of a series, with the divisor n, each computed when it is asked for.</summary>
internal sealed class Autocovariance
{
    /// <summary>
    /// Shorter lags are summed one at a time, which is all that a well mixed chain needs. The first request for a
    /// longer lag computes every lag at once, by the fast Fourier transform.
    /// </summary>
    private const int DirectLags = 150;

    private readonly double[] centred;
    private double[]? allLaggedProducts;

    public Autocovariance(ReadOnlySpan<double> series)
    {
        Mean = Sample.Mean(series);
        centred = new double[series.Length];
        for (var i = 0; i < centred.Length; i++)
            centred[i] = series[i] - Mean;
    }

    public double Mean { get; }

    public double this[int lag] => LaggedProduct(lag) / centred.Length;

    private double LaggedProduct(int lag)
    {
        if (lag < DirectLags)
            return SumDirectly(lag);

        allLaggedProducts ??= Fourier.LaggedProducts(centred);
        return allLaggedProducts[lag];
    }

    /// <summary>Keeps four running sums, because with one each addition would have to wait for the last.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double SumDirectly(int lag)
    {
        ReadOnlySpan<double> earlier = centred;
        var later = earlier[lag..];
        var sum0 = 0.0;
        var sum1 = 0.0;
        var sum2 = 0.0;
        var sum3 = 0.0;
        var i = 0;
        for (; i < later.Length - 3; i += 4)
        {
            sum0 += earlier[i] * later[i];
            sum1 += earlier[i + 1] * later[i + 1];
            sum2 += earlier[i + 2] * later[i + 2];
            sum3 += earlier[i + 3] * later[i + 3];
        }

        for (; i < later.Length; i++)
            sum0 += earlier[i] * later[i];
        return sum0 + sum1 + (sum2 + sum3);
    }
}
