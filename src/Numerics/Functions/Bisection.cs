namespace Pipeline.Numerics.Functions;

internal static class Bisection
{
    /// <summary>The first number from 0 to a limit at which a test turns true. Bisecting its bits keeps the far tails exact.</summary>
    public static double FirstNonNegative(Func<double, bool> isReached, double limit)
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
