using System.Numerics;
using System.Runtime.CompilerServices;

namespace Pipeline.Numerics.Functions;

/// <summary>
/// Elementary functions built from correctly rounded operations alone, so that they give the same bits on every
/// processor and C library. Each vector form repeats its scalar form's operations in the same order.
/// </summary>
public static partial class Portable
{
    private const double Log2E = 1.4426950408889634;

    // ln 2 in two parts. The first ends in enough zero bits that its product with any exponent is exact.
    private const double Ln2High = 0.6931471803691238;
    private const double Ln2Low = 1.9082149292705877e-10;

    // Adding 1.5 * 2^52 rounds to a whole number and leaves that number in the low bits.
    private const double Rounder = 6755399441055744.0;
    private const long RounderBits = 0x4338000000000000;
    private const long ExponentBias = 1023;
    private const double Underflow = -746;
    private const double Overflow = 710;

    // Taylor coefficients 1/n!. The first one omitted adds under 1e-17 where |r| <= ln(2)/2.
    private const double E2 = 1.0 / 2,
        E3 = E2 / 3,
        E4 = E3 / 4,
        E5 = E4 / 5,
        E6 = E5 / 6,
        E7 = E6 / 7;
    private const double E8 = E7 / 8,
        E9 = E8 / 9,
        E10 = E9 / 10,
        E11 = E10 / 11,
        E12 = E11 / 12,
        E13 = E12 / 13;

    /// <summary>e^x, within two units in the last place.</summary>
    public static double Exp(double x)
    {
        x = x < Underflow ? Underflow : x;
        x = x > Overflow ? Overflow : x;
        var rounded = x * Log2E + Rounder;
        var k = rounded - Rounder;
        var r = x - k * Ln2High - k * Ln2Low;

        // 2^k is applied in two halves, so that neither factor leaves the normal range.
        var exponents = BitConverter.DoubleToInt64Bits(rounded) + (2 * ExponentBias - RounderBits);
        var half = exponents >>> 1;
        return (1 + ExpM1NearZero(r))
            * BitConverter.Int64BitsToDouble(half << 52)
            * BitConverter.Int64BitsToDouble((exponents - half) << 52);
    }

    /// <summary>e^x in each lane, with the scalar form's bits.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector<double> Exp(Vector<double> x)
    {
        x = Vector.ConditionalSelect(Vector.LessThan(x, Vector.Create(Underflow)), Vector.Create(Underflow), x);
        x = Vector.ConditionalSelect(Vector.GreaterThan(x, Vector.Create(Overflow)), Vector.Create(Overflow), x);
        var rounded = x * Log2E + Vector.Create(Rounder);
        var k = rounded - Vector.Create(Rounder);
        var r = x - k * Ln2High - k * Ln2Low;

        var r2 = r * r;
        var r4 = r2 * r2;
        var low = Vector.Create(E2) + r * E3 + r2 * (Vector.Create(E4) + r * E5);
        var middle = Vector.Create(E6) + r * E7 + r2 * (Vector.Create(E8) + r * E9);
        var high = Vector.Create(E10) + r * E11 + r2 * (Vector.Create(E12) + r * E13);
        var series = r + r2 * (low + r4 * (middle + r4 * high));

        var exponents = Vector.AsVectorInt64(rounded) + Vector.Create(2 * ExponentBias - RounderBits);
        var half = exponents >>> 1;
        return (Vector<double>.One + series)
            * Vector.AsVectorDouble(half << 52)
            * Vector.AsVectorDouble((exponents - half) << 52);
    }

    /// <summary>Replaces each value by its exponential.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void ExpInPlace(Span<double> values)
    {
        var i = 0;
        for (; i + Vector<double>.Count <= values.Length; i += Vector<double>.Count)
            Exp(new Vector<double>(values[i..])).CopyTo(values[i..]);
        for (; i < values.Length; i++)
            values[i] = Exp(values[i]);
    }

    /// <summary>e^x - 1, accurate near zero.</summary>
    public static double ExpM1(double x) => Math.Abs(x) < Ln2High / 2 ? ExpM1NearZero(x) : Exp(x) - 1;

    /// <summary>x^y for x >= 0. Its relative error is about 2e-16 times |y ln x|.</summary>
    public static double Pow(double x, double y) => y == 0 ? 1 : Exp(y * Log(x));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static double ExpM1NearZero(double r)
    {
        var r2 = r * r;
        var r4 = r2 * r2;
        var low = E2 + r * E3 + r2 * (E4 + r * E5);
        var middle = E6 + r * E7 + r2 * (E8 + r * E9);
        var high = E10 + r * E11 + r2 * (E12 + r * E13);
        return r + r2 * (low + r4 * (middle + r4 * high));
    }
}
