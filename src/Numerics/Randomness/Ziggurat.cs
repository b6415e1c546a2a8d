using System.Runtime.CompilerServices;
using Pipeline.Numerics.Functions;

namespace Pipeline.Numerics.Randomness;

/// <summary>Standard normal draws from 256 layers of equal area (Marsaglia and Tsang 2000).</summary>
internal static class Ziggurat
{
    private const int Layers = 256;
    private const double TailStart = 3.6541528853610088;

    /// <summary>Each layer's half width, from the base up to the zero width of the peak.</summary>
    private static readonly double[] Widths = BuildWidths();

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double Draw(RandomStream random)
    {
        // The layer and the position come from separate bits, which keeps them independent.
        var bits = random.NextBits();
        var layer = (int)(bits & (Layers - 1));
        var widths = Widths;
        var x = (2 * RandomStream.ToUniform(bits) - 1) * widths[layer];
        return Math.Abs(x) < widths[layer + 1] ? x : DrawAtEdge(random, layer, x);
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private static double DrawAtEdge(RandomStream random, int layer, double x)
    {
        if (layer == 0)
            return Math.CopySign(DrawTail(random), x);

        var bottom = Height(Widths[layer]);
        var top = Height(Widths[layer + 1]);
        return bottom + random.NextUniform() * (top - bottom) < Height(x) ? x : Draw(random);
    }

    private static double DrawTail(RandomStream random)
    {
        while (true)
        {
            var excess = random.NextExponential() / TailStart;
            if (2 * random.NextExponential() > excess * excess)
                return TailStart + excess;
        }
    }

    private static double[] BuildWidths()
    {
        var area = TailStart * Height(TailStart) + Normal.Cdf(-TailStart) * Math.Sqrt(2 * Math.PI);
        var widths = new double[Layers + 1];
        widths[0] = area / Height(TailStart);
        widths[1] = TailStart;
        for (var i = 2; i < Layers; i++)
            widths[i] = Math.Sqrt(-2 * Portable.Log(area / widths[i - 1] + Height(widths[i - 1])));
        return widths;
    }

    private static double Height(double x) => Portable.Exp(-0.5 * x * x);
}
