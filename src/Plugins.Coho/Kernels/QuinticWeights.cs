using System.Runtime.CompilerServices;

namespace Pipeline.Plugins.Coho.Kernels;

/// <summary>Lagrange's weights of six nodes at -2, -1, 0, 1, 2 and 3, to interpolate at a point from 0 to 1.</summary>
internal readonly struct QuinticWeights
{
    public const int Nodes = 6;

    /// <summary>How many of the nodes lie before the one at 0.</summary>
    public const int NodesBefore = 2;

    private readonly double w0;
    private readonly double w1;
    private readonly double w2;
    private readonly double w3;
    private readonly double w4;
    private readonly double w5;

    /// <summary>
    /// Each weight is the product of x's distances from the other five nodes, over that of its node's.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public QuinticWeights(double x)
    {
        var lowPair = (x + 2) * (x + 1);
        var middlePair = x * (x - 1);
        var highPair = (x - 2) * (x - 3);
        w0 = (x + 1) * middlePair * highPair * (-1.0 / 120);
        w1 = (x + 2) * middlePair * highPair * (1.0 / 24);
        w2 = lowPair * (x - 1) * highPair * (-1.0 / 12);
        w3 = lowPair * x * highPair * (1.0 / 12);
        w4 = lowPair * middlePair * (x - 3) * (-1.0 / 24);
        w5 = lowPair * middlePair * (x - 2) * (1.0 / 120);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Interpolate(double y0, double y1, double y2, double y3, double y4, double y5) =>
        w0 * y0 + w1 * y1 + (w2 * y2 + w3 * y3) + (w4 * y4 + w5 * y5);

    /// <summary>Interpolates between the first six values.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Interpolate(ReadOnlySpan<double> y) => Interpolate(y[0], y[1], y[2], y[3], y[4], y[5]);
}
