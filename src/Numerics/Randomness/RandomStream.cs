using System.Numerics;
using System.Runtime.CompilerServices;
using Pipeline.Numerics.Functions;

namespace Pipeline.Numerics.Randomness;

/// <summary>A stream of random numbers from xoshiro256++ (Blackman and Vigna 2021). One thread uses it at a time.</summary>
public sealed class RandomStream
{
    private ulong s0,
        s1,
        s2,
        s3;

    internal RandomStream(ulong s0, ulong s1, ulong s2, ulong s3) =>
        (this.s0, this.s1, this.s2, this.s3) = (s0, s1, s2, s3);

    /// <summary>A uniform draw, strictly between 0 and 1.</summary>
    public double NextUniform() => ToUniform(NextBits());

    /// <summary>A whole number from 0 to count - 1.</summary>
    public int NextIndex(int count) => (int)Math.BigMul(NextBits(), (ulong)count, out _);

    public double NextNormal() => Ziggurat.Draw(this);

    public double NextExponential() => -Portable.Log(NextUniform());

    /// <summary>A gamma draw with a scale of 1 (Marsaglia and Tsang 2000).</summary>
    public double NextGamma(double shape)
    {
        if (!(shape >= 1))
            return shape > 0 ? NextGamma(shape + 1) * Portable.Exp(-NextExponential() / shape) : double.NaN;

        var d = shape - 1.0 / 3;
        while (true)
        {
            var z = NextNormal();
            var root = 1 + z / Math.Sqrt(9 * d);
            var v = root * root * root;
            if (v > 0 && -NextExponential() < 0.5 * z * z + d - d * v + d * Portable.Log(v))
                return d * v;
        }
    }

    /// <summary>True with the probability whose log is given. NaN counts as no chance.</summary>
    public bool Accepts(double logProbability) => logProbability >= 0 || -NextExponential() < logProbability;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void FillNormal(Span<double> draws)
    {
        for (var i = 0; i < draws.Length; i++)
            draws[i] = Ziggurat.Draw(this);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    internal static double ToUniform(ulong bits) => ((long)(bits >> 12) + 0.5) * (1.0 / (1L << 52));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    internal ulong NextBits()
    {
        var result = BitOperations.RotateLeft(s0 + s3, 23) + s0;
        var shifted = s1 << 17;
        s2 ^= s0;
        s3 ^= s1;
        s1 ^= s2;
        s0 ^= s3;
        s2 ^= shifted;
        s3 = BitOperations.RotateLeft(s3, 45);
        return result;
    }
}
