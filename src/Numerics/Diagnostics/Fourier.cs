using System.Numerics;

namespace Pipeline.Numerics.Diagnostics;

/// <summary>
/// The fast Fourier transform. Its roots of unity come from square roots, and not from sines and cosines, so that they
/// have the same bits on every machine.
/// </summary>
internal static class Fourier
{
    /// <summary>The roots of unity start from a quarter turn, so a transform has at least four points.</summary>
    private const int SmallestSize = 4;

    /// <summary>The sum of x[i] x[i + lag] over i, for every lag.</summary>
    public static double[] LaggedProducts(double[] x)
    {
        // Padding with zeros to twice the length keeps the end of the series from wrapping round to its start.
        var size = (int)BitOperations.RoundUpToPowerOf2((uint)Math.Max(SmallestSize, 2 * x.Length));
        var roots = RootsOfUnity(size);
        var values = new Complex[size];
        for (var i = 0; i < x.Length; i++)
            values[i] = x[i];
        Transform(values, roots);

        // The power spectrum is real and even, so transforming it again inverts it, apart from a factor of the size.
        for (var i = 0; i < size; i++)
            values[i] = values[i].Real * values[i].Real + values[i].Imaginary * values[i].Imaginary;
        Transform(values, roots);
        return [.. values.Take(x.Length).Select(value => value.Real / size)];
    }

    /// <summary>exp(2 pi i k / size) for each k below size / 2, by repeatedly halving a quarter turn.</summary>
    private static Complex[] RootsOfUnity(int size)
    {
        var roots = new Complex[size / 2];
        roots[0] = Complex.One;
        var turn = Complex.ImaginaryOne;
        for (var step = size / 4; step > 0; step /= 2)
        {
            for (var k = 0; k < roots.Length; k += 2 * step)
                roots[k + step] = roots[k] * turn;
            turn = HalfOf(turn);
        }

        return roots;
    }

    /// <summary>The point on the unit circle at half the angle.</summary>
    private static Complex HalfOf(Complex turn)
    {
        var cosine = Math.Sqrt((1 + turn.Real) / 2);
        var sine = turn.Imaginary / (2 * cosine);
        return new Complex(cosine, sine);
    }

    /// <summary>The radix-2 transform in place: each pass joins pairs of transforms into ones twice as long.</summary>
    private static void Transform(Complex[] values, Complex[] roots)
    {
        OrderByReversedBits(values);
        for (var half = 1; half < values.Length; half *= 2)
        {
            var rootStride = roots.Length / half;
            for (var start = 0; start < values.Length; start += 2 * half)
            {
                for (var k = 0; k < half; k++)
                {
                    var turned = values[start + half + k] * roots[k * rootStride];
                    values[start + half + k] = values[start + k] - turned;
                    values[start + k] += turned;
                }
            }
        }
    }

    /// <summary>Swaps each value with the one whose index has the same binary digits in reverse.</summary>
    private static void OrderByReversedBits(Complex[] values)
    {
        var reversed = 0;
        for (var i = 1; i < values.Length; i++)
        {
            // Add one to the reversed index, carrying from its highest bit downwards.
            var bit = values.Length / 2;
            while ((reversed & bit) != 0)
            {
                reversed ^= bit;
                bit /= 2;
            }

            reversed ^= bit;
            if (i < reversed)
                (values[i], values[reversed]) = (values[reversed], values[i]);
        }
    }
}
