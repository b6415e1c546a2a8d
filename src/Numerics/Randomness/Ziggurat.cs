using System.Runtime.CompilerServices;
using Pipeline.Numerics.Functions;

namespace Pipeline.Numerics.Randomness;

/// <summary>
/// Standard normal draws by the ziggurat method (Marsaglia and Tsang 2000). The bell curve is covered by a stack of
/// layers of equal area. A draw is a random point in a random layer, and nearly all of each layer is under the curve.
/// </summary>
internal static class Ziggurat
{
    private const int Layers = 256;

    /// <summary>Where the base layer gives way to the tail. The paper gives this value for 256 layers.</summary>
    private const double TailStart = 3.6541528853610088;

    /// <summary>Each layer's half width, from the base up, and then a zero for the peak.</summary>
    private static readonly double[] HalfWidths = BuildHalfWidths();

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double Draw(RandomStream random)
    {
        // The layer and the position come from separate bits, which keeps them independent.
        var bits = random.NextBits();
        var layer = (int)(bits & (Layers - 1));
        var halfWidths = HalfWidths;
        var x = (2 * RandomStream.ToUniform(bits) - 1) * halfWidths[layer];

        // A point that is beneath the layer above is surely under the curve.
        return Math.Abs(x) < halfWidths[layer + 1] ? x : DrawAtEdge(random, layer, x);
    }

    /// <summary>The rare case of a point in the end of a layer, which the curve passes through.</summary>
    [MethodImpl(MethodImplOptions.NoInlining)]
    private static double DrawAtEdge(RandomStream random, int layer, double x)
    {
        if (layer == 0)
            return Math.CopySign(DrawTail(random), x);

        var bottom = Height(HalfWidths[layer]);
        var top = Height(HalfWidths[layer + 1]);
        var y = bottom + random.NextUniform() * (top - bottom);
        return y < Height(x) ? x : Draw(random);
    }

    /// <summary>A draw from beyond the start of the tail, by rejection from an exponential distribution.</summary>
    private static double DrawTail(RandomStream random)
    {
        while (true)
        {
            var excess = random.NextExponential() / TailStart;
            if (2 * random.NextExponential() > excess * excess)
                return TailStart + excess;
        }
    }

    private static double[] BuildHalfWidths()
    {
        // The base layer is a rectangle and the tail. It is given the width of one rectangle of the same area.
        var tailArea = Normal.Cdf(-TailStart) * Math.Sqrt(2 * Math.PI);
        var layerArea = TailStart * Height(TailStart) + tailArea;
        var halfWidths = new double[Layers + 1];
        halfWidths[0] = layerArea / Height(TailStart);
        halfWidths[1] = TailStart;
        for (var layer = 2; layer < Layers; layer++)
        {
            // A layer is as wide as the curve is at the top of the layer below.
            var widthBelow = halfWidths[layer - 1];
            var topOfBelow = layerArea / widthBelow + Height(widthBelow);
            halfWidths[layer] = Math.Sqrt(-2 * Portable.Log(topOfBelow));
        }

        return halfWidths;
    }

    /// <summary>The bell curve, scaled to a peak of 1.</summary>
    private static double Height(double x) => Portable.Exp(-0.5 * x * x);
}
