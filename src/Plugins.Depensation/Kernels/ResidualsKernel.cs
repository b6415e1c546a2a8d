using System.Numerics;
using System.Runtime.CompilerServices;
using Pipeline.Numerics.Functions;
using Pipeline.Plugins.Depensation.Model;

namespace Pipeline.Plugins.Depensation.Kernels;

/// <summary>
/// Computes <see cref="LognormalErrors.Residuals"/> for one stock and many shapes, with the same bits. It takes the
/// data's logs once, and evaluates the Beverton-Holt curve on vectors. One thread uses it at a time.
/// </summary>
internal sealed class ResidualsKernel
{
    /// <summary>The most doubles in any processor's vector.</summary>
    private const int Lanes = 8;

    private readonly bool isRicker;
    private readonly double[] logRecruits;

    // S / S*, its log, and space for the results. All three are padded to whole vectors.
    private readonly double[] s;
    private readonly double[] logS;
    private readonly double[] results;

    public ResidualsKernel(Stock stock, Curve curve)
    {
        isRicker = curve is Ricker;
        logRecruits = Array.ConvertAll(stock.Pairs, pair => Portable.Log(pair.Recruits));

        var padding = (Lanes - stock.Pairs.Length % Lanes) % Lanes;
        s = [.. stock.Pairs.Select(pair => pair.Spawners / stock.MostSpawners), .. Enumerable.Repeat(1.0, padding)];
        logS = Array.ConvertAll(s, Portable.Log);
        results = new double[s.Length];
    }

    /// <summary>The residuals about a shape. They are valid until the next call.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public ReadOnlySpan<double> About(Shape shape)
    {
        if (isRicker)
            FillRicker(shape, s, logS, results);
        else
            FillBevertonHolt(shape, logS, results);

        var residuals = results.AsSpan(0, logRecruits.Length);
        for (var i = 0; i < residuals.Length; i++)
            residuals[i] = logRecruits[i] - residuals[i];
        return residuals;
    }

    /// <summary><see cref="LognormalErrors.SumOfSquares"/> of the residuals about a shape.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double SumOfSquares(Shape shape) => LognormalErrors.SumOfSquares(About(shape));

    /// <summary><see cref="BevertonHolt.LogRecruits"/> at each s.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void FillBevertonHolt(Shape shape, ReadOnlySpan<double> logS, Span<double> logCurve)
    {
        var reciprocal = BevertonHolt.Reciprocal.Of(shape);
        var intercept = Vector.Create(reciprocal.Intercept);
        for (var i = 0; i < logCurve.Length; i += Vector<double>.Count)
        {
            var sToMinusD = Portable.Exp(new Vector<double>(logS[i..]) * -shape.D);
            var logs = -Portable.Log(sToMinusD * reciprocal.Slope + intercept);
            logs.CopyTo(logCurve[i..]);
        }
    }

    /// <summary><see cref="Ricker.LogRecruits"/> at each s.</summary>
    private static void FillRicker(
        Shape shape,
        ReadOnlySpan<double> s,
        ReadOnlySpan<double> logS,
        Span<double> logCurve
    )
    {
        var b = Ricker.B(shape);
        for (var i = 0; i < logCurve.Length; i++)
            logCurve[i] = shape.D * logS[i] + b * (1 - s[i]);
    }
}
