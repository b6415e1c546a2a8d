using Pipeline.Numerics.Functions;

namespace Pipeline.Plugins.Escapement.Streams.Kernels;

/// <summary>
/// The fast form of <see cref="Normal.LogCdf"/>. It joins tabled values and slopes by cubics, to within 1e-9.
/// </summary>
internal static class LogCdfTable
{
    private const double Lowest = -40;

    /// <summary>Above this the function is zero, to within the table's error.</summary>
    private const double Highest = 7;

    private const int StepsPerUnit = 32;

    private static readonly Knot[] Knots =
    [
        .. Enumerable.Range(0, (int)(Highest - Lowest) * StepsPerUnit + 2).Select(KnotAt),
    ];

    public static double Of(double z)
    {
        if (z is not > Lowest)
            return Normal.LogCdf(z);

        var position = (Math.Min(z, Highest) - Lowest) * StepsPerUnit;
        var index = (int)position;
        var left = Knots[index];
        var right = Knots[index + 1];

        // This is the cubic that has the knots' values and slopes, in powers of the distance from the left one.
        var distance = position - index;
        var rise = right.Value - left.Value;
        var square = 3 * rise - 2 * left.Slope - right.Slope;
        var cube = left.Slope + right.Slope - 2 * rise;
        return left.Value + distance * (left.Slope + distance * (square + distance * cube));
    }

    private static Knot KnotAt(int index)
    {
        var z = Lowest + (double)index / StepsPerUnit;
        var value = Normal.LogCdf(z);
        return new Knot(value, Portable.Exp(Normal.LogDensity(z) - value) / StepsPerUnit);
    }

    /// <param name="Slope">For each step of the table.</param>
    private readonly record struct Knot(double Value, double Slope);
}
