namespace Pipeline.Tests.Support;

internal static class Close
{
    public static void Relative(double expected, double actual, double tolerance, string what = "") =>
        Absolute(expected, actual, tolerance * Math.Abs(expected), what);

    /// <summary>NaN is close to nothing.</summary>
    public static void Absolute(double expected, double actual, double tolerance, string what = "") =>
        Assert.True(expected == actual || Math.Abs(actual - expected) <= tolerance, $"{what}: expected {expected:R} within {tolerance:G3}, got {actual:R}");
}
