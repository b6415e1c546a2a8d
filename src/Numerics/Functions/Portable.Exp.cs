using System.Numerics;
using System.Runtime.CompilerServices;
using MathNet.Numerics;

namespace Pipeline.Numerics.Functions;

/// <summary>
/// Exponentials, logarithms and powers that give the same bits on every machine. Use them in place of Math.Exp,
/// Math.Log and Math.Pow, whose last bits vary with the processor and the C library, so that others can reproduce a
/// run by its hash.
/// </summary>
/// <remarks>
/// They are built from correctly rounded operations alone. Each vector form repeats its scalar form's operations in the
/// same order, so a change to one must be made to both.
/// </remarks>
public static partial class Portable
{
    // A double is a sign bit, 11 bits that hold the exponent plus a bias, and 52 bits of mantissa.
    private const int MantissaBits = 52;
    private const long ExponentBias = 1023;

    // ln 2 in two parts. The first ends in enough zero bits that its product with any exponent is exact.
    private const double Ln2High = 0.6931471803691238;
    private const double Ln2Low = 1.9082149292705877e-10;

    // Adding 1.5 * 2^52 to a number rounds it to a whole number, and leaves that whole number in the low bits.
    private const double Rounder = 6755399441055744.0;
    private const long RounderBits = 0x4338000000000000;

    // The exponential is 0 below the first of these, and infinite above the second.
    private const double Underflow = -746;
    private const double Overflow = 710;

    // The Taylor coefficients 1/n! of e^r. The first term left out adds under 1e-17 where |r| <= ln(2) / 2.
    private const double E2 = 1.0 / 2;
    private const double E3 = E2 / 3;
    private const double E4 = E3 / 4;
    private const double E5 = E4 / 5;
    private const double E6 = E5 / 6;
    private const double E7 = E6 / 7;
    private const double E8 = E7 / 8;
    private const double E9 = E8 / 9;
    private const double E10 = E9 / 10;
    private const double E11 = E10 / 11;
    private const double E12 = E11 / 12;
    private const double E13 = E12 / 13;

    /// <summary>e^x, within two units in the last place.</summary>
    public static double Exp(double x)
    {
        x = x < Underflow ? Underflow : x;
        x = x > Overflow ? Overflow : x;

        // Write x as k ln 2 + r, with k whole and r small, so that e^x = 2^k e^r.
        var rounded = x * Constants.Log2E + Rounder;
        var k = rounded - Rounder;
        var r = x - k * Ln2High - k * Ln2Low;
        var expR = 1 + ExpM1NearZero(r);

        // 2^k is applied as two factors, each with half the exponent, so that neither leaves the normal range.
        var bothExponents = BitConverter.DoubleToInt64Bits(rounded) + (2 * ExponentBias - RounderBits);
        var firstExponent = bothExponents >>> 1;
        var firstFactor = BitConverter.Int64BitsToDouble(firstExponent << MantissaBits);
        var secondFactor = BitConverter.Int64BitsToDouble((bothExponents - firstExponent) << MantissaBits);
        return expR * firstFactor * secondFactor;
    }

    /// <summary>e^x in each lane, with the same bits as the scalar form.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector<double> Exp(Vector<double> x)
    {
        x = Vector.ConditionalSelect(Vector.LessThan(x, Vector.Create(Underflow)), Vector.Create(Underflow), x);
        x = Vector.ConditionalSelect(Vector.GreaterThan(x, Vector.Create(Overflow)), Vector.Create(Overflow), x);

        var rounded = x * Constants.Log2E + Vector.Create(Rounder);
        var k = rounded - Vector.Create(Rounder);
        var r = x - k * Ln2High - k * Ln2Low;

        // These are the steps of ExpM1NearZero.
        var r2 = r * r;
        var r4 = r2 * r2;
        var low = Vector.Create(E2) + r * E3 + r2 * (Vector.Create(E4) + r * E5);
        var middle = Vector.Create(E6) + r * E7 + r2 * (Vector.Create(E8) + r * E9);
        var high = Vector.Create(E10) + r * E11 + r2 * (Vector.Create(E12) + r * E13);
        var series = r + r2 * (low + r4 * (middle + r4 * high));
        var expR = Vector<double>.One + series;

        var bothExponents = Vector.AsVectorInt64(rounded) + Vector.Create(2 * ExponentBias - RounderBits);
        var firstExponent = bothExponents >>> 1;
        var firstFactor = Vector.AsVectorDouble(firstExponent << MantissaBits);
        var secondFactor = Vector.AsVectorDouble((bothExponents - firstExponent) << MantissaBits);
        return expR * firstFactor * secondFactor;
    }

    /// <summary>Replaces each value by its exponential, a vector at a time.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void ExpInPlace(Span<double> values)
    {
        var i = 0;
        for (; i + Vector<double>.Count <= values.Length; i += Vector<double>.Count)
            Exp(new Vector<double>(values[i..])).CopyTo(values[i..]);
        for (; i < values.Length; i++)
            values[i] = Exp(values[i]);
    }

    /// <summary>e^x - 1. It keeps its digits near zero, where subtracting 1 from the exponential loses them.</summary>
    public static double ExpM1(double x) => Math.Abs(x) < Ln2High / 2 ? ExpM1NearZero(x) : Exp(x) - 1;

    /// <summary>x^y for x >= 0. Its relative error is about 2e-16 times |y ln x|.</summary>
    public static double Pow(double x, double y) => y == 0 ? 1 : Exp(y * Log(x));

    /// <summary>The Taylor series, in three groups of terms that the processor can work on at once.</summary>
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
