namespace Pipeline.Numerics.Functions;

/// <summary>Inverts an increasing function to the last bit.</summary>
internal static class Bisection
{
    /// <summary>
    /// The first number above 0, and up to a limit, at which a test turns true. Positive doubles have the same order as
    /// their bits, and bisecting the bits is as exact in a far tail as in the middle.
    /// </summary>
    public static double FirstReaching(Func<double, bool> isReached, double limit)
    {
        var below = 0L;
        var above = BitConverter.DoubleToInt64Bits(limit);
        while (above - below > 1)
        {
            var middle = below + (above - below) / 2;
            if (isReached(BitConverter.Int64BitsToDouble(middle)))
                above = middle;
            else
                below = middle;
        }

        return BitConverter.Int64BitsToDouble(above);
    }
}
