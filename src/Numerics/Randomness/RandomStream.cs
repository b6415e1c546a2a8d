using System.Numerics;
using System.Runtime.CompilerServices;
using Pipeline.Numerics.Functions;

namespace Pipeline.Numerics.Randomness;

/// <summary>
/// Random numbers that are the same on every machine, from xoshiro256++ (Blackman and Vigna 2021). Use it in place of
/// System.Random, and get one from <see cref="Seed.Open"/>. Only one thread may use a stream at a time, so give each
/// piece of parallel work its own.
/// </summary>
public sealed class RandomStream
{
    /// <summary>A uniform draw takes this many bits, which leaves a double room to add a half exactly.</summary>
    private const int UniformBits = 52;

    // The generator's state, named as in the paper.
    private ulong s0;
    private ulong s1;
    private ulong s2;
    private ulong s3;

    internal RandomStream(ulong s0, ulong s1, ulong s2, ulong s3)
    {
        this.s0 = s0;
        this.s1 = s1;
        this.s2 = s2;
        this.s3 = s3;
    }

    /// <summary>A uniform draw, strictly between 0 and 1.</summary>
    public double NextUniform() => ToUniform(NextBits());

    /// <summary>A whole number from 0 to count - 1, each equally likely.</summary>
    public int NextIndex(int count) => (int)Math.BigMul(NextBits(), (ulong)count, out _);

    /// <summary>A standard normal draw.</summary>
    public double NextNormal() => Ziggurat.Draw(this);

    /// <summary>An exponential draw with a mean of 1.</summary>
    public double NextExponential() => -Portable.Log(NextUniform());

    /// <summary>A gamma draw with a scale of 1 (Marsaglia and Tsang 2000). NaN unless the shape is positive.</summary>
    public double NextGamma(double shape)
    {
        if (!(shape > 0))
            return double.NaN;

        // The method needs a shape of at least 1. A draw with shape + 1, times U^(1 / shape), has the smaller shape.
        if (shape < 1)
            return NextGamma(shape + 1) * Portable.Exp(-NextExponential() / shape);

        // The proposal is d v, where v is the cube of a normal draw near 1. The letters are the paper's.
        var d = shape - 1.0 / 3;
        while (true)
        {
            var z = NextNormal();
            var cubeRoot = 1 + z / Math.Sqrt(9 * d);
            var v = cubeRoot * cubeRoot * cubeRoot;
            if (!(v > 0))
                continue;

            var logAcceptance = 0.5 * z * z + d - d * v + d * Portable.Log(v);
            if (-NextExponential() < logAcceptance)
                return d * v;
        }
    }

    /// <summary>
    /// True with the probability whose log is given, as a Metropolis step needs. It is always true for a log of 0 or
    /// more, and never for NaN.
    /// </summary>
    public bool Accepts(double logProbability) => logProbability >= 0 || -NextExponential() < logProbability;

    /// <summary>Fills a span with standard normal draws. It is quicker than drawing them one by one.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void FillNormal(Span<double> draws)
    {
        for (var i = 0; i < draws.Length; i++)
            draws[i] = Ziggurat.Draw(this);
    }

    /// <summary>The highest bits choose one of 2^52 equal intervals, and the result is its midpoint.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    internal static double ToUniform(ulong bits)
    {
        const double IntervalWidth = 1.0 / (1L << UniformBits);
        var interval = (long)(bits >> (64 - UniformBits));
        return (interval + 0.5) * IntervalWidth;
    }

    /// <summary>One step of xoshiro256++, with the published shifts and rotations.</summary>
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
