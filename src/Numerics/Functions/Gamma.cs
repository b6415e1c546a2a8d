namespace Pipeline.Numerics.Functions;

/// <summary>The gamma function and distribution.</summary>
public static class Gamma
{
    private const double StirlingFrom = 12;

    /// <summary>ln Gamma(x) for x > 0, by Stirling's series after shifting x up.</summary>
    public static double LogGamma(double x)
    {
        if (!(x > 0 && x < double.PositiveInfinity))
            return x >= 0 ? double.PositiveInfinity : double.NaN;

        var shifted = 1.0;
        for (; x < StirlingFrom; x++)
            shifted *= x;

        var w = 1 / (x * x);
        var series = 1.0 / 12 - w * (1.0 / 360 - w * (1.0 / 1260 - w * (1.0 / 1680 - w * (1.0 / 1188 - w * (691.0 / 360360)))));
        var stirling = (x - 0.5) * Portable.Log(x) - x + Normal.LogRootTwoPi + series / x;
        return shifted == 1 ? stirling : stirling - Portable.Log(shifted);
    }
}
