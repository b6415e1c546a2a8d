namespace Pipeline.Plugins.Coho.Model;

/// <summary>
/// Adaptive Simpson's rule, for the outer integral of <see cref="BetaMovement"/>. When moves are precise the integrand
/// is nearly a step, which a fixed set of nodes would miss.
/// </summary>
internal static class Quadrature
{
    /// <summary>The error allowed in each part of the interval, as a share of the whole interval's width.</summary>
    private const double Tolerance = 1e-10;

    /// <summary>The mean of a function that only rises or only falls between two ends.</summary>
    public static double MeanOver(double low, double high, Func<double, double> function) =>
        Integral(function, low, high, Tolerance * (high - low)) / (high - low);

    private static double Integral(Func<double, double> function, double low, double high, double tolerance)
    {
        var middle = (low + high) / 2;
        var coarse = Simpson(function, low, high);
        var fine = Simpson(function, low, middle) + Simpson(function, middle, high);
        if (Math.Abs(fine - coarse) > tolerance)
            return Integral(function, low, middle, tolerance) + Integral(function, middle, high, tolerance);

        return fine;
    }

    private static double Simpson(Func<double, double> function, double low, double high) =>
        (high - low) * (function(low) + 4 * function((low + high) / 2) + function(high)) / 6;
}
