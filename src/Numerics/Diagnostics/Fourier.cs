using System.Numerics;

namespace Pipeline.Numerics.Diagnostics;

/// <summary>The fast Fourier transform, with roots of unity made from square roots and so the same everywhere.</summary>
internal static class Fourier
{
    /// <summary>The sum of x[i] x[i + lag], for every lag.</summary>
    public static double[] LaggedProducts(double[] x)
    {
        var size = (int)BitOperations.RoundUpToPowerOf2((uint)Math.Max(4, 2 * x.Length));
        var roots = Roots(size);
        var values = new Complex[size];
        for (var i = 0; i < x.Length; i++)
            values[i] = x[i];
        Transform(values, roots);

        // The power spectrum is real and even, so its transform is its inverse but for the scale.
        for (var i = 0; i < size; i++)
            values[i] = values[i].Real * values[i].Real + values[i].Imaginary * values[i].Imaginary;
        Transform(values, roots);
        return [.. values.Take(x.Length).Select(value => value.Real / size)];
    }

    /// <summary>exp(2 pi i k / size) for k below size / 2, by halving the angle from a quarter turn.</summary>
    private static Complex[] Roots(int size)
    {
        var roots = new Complex[size / 2];
        roots[0] = Complex.One;
        var turn = Complex.ImaginaryOne;
        for (var step = size / 4; step > 0; step /= 2)
        {
            for (var k = 0; k < roots.Length; k += 2 * step)
                roots[k + step] = roots[k] * turn;
            var cosine = Math.Sqrt((1 + turn.Real) / 2);
            turn = new Complex(cosine, turn.Imaginary / (2 * cosine));
        }

        return roots;
    }

    private static void Transform(Complex[] values, Complex[] roots)
    {
        var size = values.Length;
        for (int i = 1, reversed = 0; i < size; i++)
        {
            var bit = size / 2;
            for (; (reversed & bit) != 0; bit /= 2)
                reversed ^= bit;
            reversed ^= bit;
            if (i < reversed)
                (values[i], values[reversed]) = (values[reversed], values[i]);
        }

        for (var half = 1; half < size; half *= 2)
        {
            for (var start = 0; start < size; start += 2 * half)
            {
                for (var k = 0; k < half; k++)
                {
                    var turned = values[start + half + k] * roots[k * (roots.Length / half)];
                    values[start + half + k] = values[start + k] - turned;
                    values[start + k] += turned;
                }
            }
        }
    }
}
