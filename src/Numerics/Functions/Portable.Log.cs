using System.Numerics;
using System.Runtime.CompilerServices;

namespace Pipeline.Numerics.Functions;

public static partial class Portable
{
    // A number below the smallest normal double has no exponent of its own, so it is first multiplied by 2^54.
    private const double SmallestNormal = 2.2250738585072014e-308;
    private const int SubnormalShift = 54;
    private const double SubnormalScale = 1L << SubnormalShift;

    // The bits of 1 and of sqrt(1/2), and the mask that keeps only a mantissa.
    private const long OneBits = 0x3FF0000000000000;
    private const long RootHalfBits = 0x3FE6A09E667F3BCD;
    private const long MantissaMask = 0x000FFFFFFFFFFFFF;

    // ln m = 2 atanh s = 2s + s (L1 s^2 + L2 s^4 + ...), where s = (m - 1) / (m + 1).
    private const double L1 = 2.0 / 3;
    private const double L2 = 2.0 / 5;
    private const double L3 = 2.0 / 7;
    private const double L4 = 2.0 / 9;
    private const double L5 = 2.0 / 11;
    private const double L6 = 2.0 / 13;
    private const double L7 = 2.0 / 15;
    private const double L8 = 2.0 / 17;
    private const double L9 = 2.0 / 19;
    private const double L10 = 2.0 / 21;

    /// <summary>The natural logarithm, within two units in the last place.</summary>
    public static double Log(double x)
    {
        if (!(x > 0 && x < double.PositiveInfinity))
            return LogOfSpecialValue(x);

        var isSubnormal = x < SmallestNormal;
        var normal = isSubnormal ? x * SubnormalScale : x;
        var shift = isSubnormal ? SubnormalShift : 0;

        // Write x as 2^k (1 + f), with 1 + f between sqrt(1/2) and sqrt(2). The offset added to the bits makes the
        // exponent step up at sqrt(2) in place of 2.
        var bits = BitConverter.DoubleToInt64Bits(normal) + (OneBits - RootHalfBits);
        double k = (bits >>> MantissaBits) - ExponentBias - shift;
        var f = BitConverter.Int64BitsToDouble((bits & MantissaMask) + RootHalfBits) - 1;

        // The odd and even terms of the series are summed apart, so that the processor can work on both at once.
        var s = f / (f + 2);
        var s2 = s * s;
        var s4 = s2 * s2;
        var odd = L1 + s4 * (L3 + s4 * (L5 + s4 * (L7 + s4 * L9)));
        var even = L2 + s4 * (L4 + s4 * (L6 + s4 * (L8 + s4 * L10)));
        var series = s2 * odd + s4 * even;

        // Writing 2s as f - s f keeps f, which is exact, as the leading term.
        var correction = s * (f - series) - k * Ln2Low;
        return k * Ln2High + (f - correction);
    }

    /// <summary>The natural logarithm in each lane, with the same bits as the scalar form.</summary>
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

        // Putting the exponent in the low bits of the rounder turns it into a double on any processor.
        var bits = Vector.AsVectorInt64(x) + Vector.Create(OneBits - RootHalfBits);
        var exponentInRounder = Vector.AsVectorDouble((bits >>> MantissaBits) + Vector.Create(RounderBits));
        var k = exponentInRounder - Vector.Create(Rounder + ExponentBias);
        var mantissa = Vector.AsVectorDouble((bits & Vector.Create(MantissaMask)) + Vector.Create(RootHalfBits));
        var f = mantissa - Vector<double>.One;

        var s = f / (f + Vector.Create(2.0));
        var s2 = s * s;
        var s4 = s2 * s2;
        var laterOdd = Vector.Create(L5) + s4 * (Vector.Create(L7) + s4 * L9);
        var odd = Vector.Create(L1) + s4 * (Vector.Create(L3) + s4 * laterOdd);
        var laterEven = Vector.Create(L6) + s4 * (Vector.Create(L8) + s4 * L10);
        var even = Vector.Create(L2) + s4 * (Vector.Create(L4) + s4 * laterEven);
        var series = s2 * odd + s4 * even;

        var correction = s * (f - series) - k * Ln2Low;
        return k * Ln2High + (f - correction);
    }

    /// <summary>Replaces each value by its natural logarithm, a vector at a time.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void LogInPlace(Span<double> values)
    {
        var i = 0;
        for (; i + Vector<double>.Count <= values.Length; i += Vector<double>.Count)
            Log(new Vector<double>(values[i..])).CopyTo(values[i..]);
        for (; i < values.Length; i++)
            values[i] = Log(values[i]);
    }

    /// <summary>ln(1 + x). It keeps its digits near zero, where adding 1 to x loses them.</summary>
    public static double Log1P(double x)
    {
        var sum = 1 + x;
        if (sum == 1 || double.IsPositiveInfinity(x))
            return x;

        // The ratio cancels the rounding error of the sum (Goldberg 1991, theorem 4).
        return Log(sum) * (x / (sum - 1));
    }

    /// <summary>
    /// The log of the sum of the exponentials, without overflow. It adds numbers that are held as logs.
    /// </summary>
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

    /// <summary>The log of zero, of infinity, of a negative number or of NaN.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static double LogOfSpecialValue(double x)
    {
        if (x == 0)
            return double.NegativeInfinity;
        return x > 0 ? double.PositiveInfinity : double.NaN;
    }

    /// <summary>The slow path, for a vector in which some lane is not a positive, normal, finite number.</summary>
    [MethodImpl(MethodImplOptions.NoInlining)]
    private static Vector<double> LogLaneByLane(Vector<double> x)
    {
        Span<double> lanes = stackalloc double[Vector<double>.Count];
        for (var i = 0; i < lanes.Length; i++)
            lanes[i] = Log(x[i]);
        return new Vector<double>(lanes);
    }
}
