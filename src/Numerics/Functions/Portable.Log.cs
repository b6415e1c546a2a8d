using System.Numerics;
using System.Runtime.CompilerServices;

namespace Pipeline.Numerics.Functions;

public static partial class Portable
{
    private const double SmallestNormal = 2.2250738585072014e-308;
    private const double TwoTo54 = 18014398509481984.0;
    private const long OneBits = 0x3FF0000000000000;
    private const long RootHalfBits = 0x3FE6A09E667F3BCD;
    private const long MantissaMask = 0x000FFFFFFFFFFFFF;

    // ln m = 2 atanh s = 2s + s (L1 s^2 + L2 s^4 + ...), where s = (m - 1) / (m + 1).
    private const double L1 = 2.0 / 3,
        L2 = 2.0 / 5,
        L3 = 2.0 / 7,
        L4 = 2.0 / 9,
        L5 = 2.0 / 11;
    private const double L6 = 2.0 / 13,
        L7 = 2.0 / 15,
        L8 = 2.0 / 17,
        L9 = 2.0 / 19,
        L10 = 2.0 / 21;

    /// <summary>The natural logarithm, within two units in the last place.</summary>
    public static double Log(double x)
    {
        if (!(x > 0 && x < double.PositiveInfinity))
            return x == 0 ? double.NegativeInfinity
                : x > 0 ? x
                : double.NaN;

        // x = 2^k m, with m between sqrt(1/2) and sqrt(2).
        var subnormal = x < SmallestNormal;
        var bits = BitConverter.DoubleToInt64Bits(subnormal ? x * TwoTo54 : x) + (OneBits - RootHalfBits);
        double k = (bits >>> 52) - ExponentBias - (subnormal ? 54 : 0);
        var f = BitConverter.Int64BitsToDouble((bits & MantissaMask) + RootHalfBits) - 1;

        var s = f / (f + 2);
        var z = s * s;
        var w = z * z;
        var odd = L1 + w * (L3 + w * (L5 + w * (L7 + w * L9)));
        var even = L2 + w * (L4 + w * (L6 + w * (L8 + w * L10)));

        // 2s = f - s f, which keeps the exact f as the leading term.
        return k * Ln2High + (f - (s * (f - (z * odd + w * even)) - k * Ln2Low));
    }

    /// <summary>The natural logarithm in each lane, with the scalar form's bits.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector<double> Log(Vector<double> x)
    {
        if (
            !Vector.GreaterThanOrEqualAll(x, Vector.Create(SmallestNormal))
            || !Vector.LessThanAll(x, Vector.Create(double.PositiveInfinity))
        )
        {
            return LogLaneByLane(x);
        }

        var bits = Vector.AsVectorInt64(x) + Vector.Create(OneBits - RootHalfBits);
        var k =
            Vector.AsVectorDouble((bits >>> 52) + Vector.Create(RounderBits)) - Vector.Create(Rounder + ExponentBias);
        var f =
            Vector.AsVectorDouble((bits & Vector.Create(MantissaMask)) + Vector.Create(RootHalfBits))
            - Vector<double>.One;

        var s = f / (f + Vector.Create(2.0));
        var z = s * s;
        var w = z * z;
        var odd =
            Vector.Create(L1) + w * (Vector.Create(L3) + w * (Vector.Create(L5) + w * (Vector.Create(L7) + w * L9)));
        var even =
            Vector.Create(L2) + w * (Vector.Create(L4) + w * (Vector.Create(L6) + w * (Vector.Create(L8) + w * L10)));
        return k * Ln2High + (f - (s * (f - (z * odd + w * even)) - k * Ln2Low));
    }

    /// <summary>Replaces each value by its logarithm.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void LogInPlace(Span<double> values)
    {
        var i = 0;
        for (; i + Vector<double>.Count <= values.Length; i += Vector<double>.Count)
            Log(new Vector<double>(values[i..])).CopyTo(values[i..]);
        for (; i < values.Length; i++)
            values[i] = Log(values[i]);
    }

    /// <summary>ln(1 + x), accurate near zero.</summary>
    public static double Log1P(double x)
    {
        var sum = 1 + x;
        if (sum == 1 || double.IsPositiveInfinity(x))
            return x;

        // The ratio cancels the rounding error of the sum (Goldberg 1991, theorem 4).
        return Log(sum) * (x / (sum - 1));
    }

    /// <summary>ln of the sum of exponentials, without overflow.</summary>
    public static double LogSumExp(ReadOnlySpan<double> values)
    {
        var largest = double.NegativeInfinity;
        foreach (var value in values)
            largest = Math.Max(largest, value);
        if (double.IsInfinity(largest))
            return largest;

        var sum = 0.0;
        foreach (var value in values)
            sum += Exp(value - largest);
        return largest + Log(sum);
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private static Vector<double> LogLaneByLane(Vector<double> x)
    {
        Span<double> lanes = stackalloc double[Vector<double>.Count];
        for (var i = 0; i < lanes.Length; i++)
            lanes[i] = Log(x[i]);
        return new Vector<double>(lanes);
    }
}
