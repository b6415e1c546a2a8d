using Pipeline.Numerics.Functions;

namespace Pipeline.Plugins.Escapement.Model;

/// <summary>
/// A curve through the counts whose log is quadratic in time. Its area is the Gaussian area under the curve of Millar,
/// McKechnie and Jordan (2012). It is not in Su et al.
/// </summary>
internal readonly record struct GaussianCurve(double Intercept, double Linear, double Quadratic)
{
    /// <summary>A quadratic term nearer to zero than this is rounding error.</summary>
    private const double LeastCurvature = 1e-9;

    /// <summary>Without a peak, the area is infinite.</summary>
    public bool HasPeak => Quadratic < -LeastCurvature;

    public double ExpectedCount(double time) => Portable.Exp(Intercept + Linear * time + Quadratic * (time * time));

    /// <summary>The area under the whole curve.</summary>
    /// <param name="daysPerUnit">How many days make one unit of the curve's time.</param>
    public double FishDays(double daysPerUnit)
    {
        var peakCount = Portable.Exp(Intercept - Linear * Linear / (4 * Quadratic));
        return daysPerUnit * Math.Sqrt(-Math.PI / Quadratic) * peakCount;
    }

    /// <summary>The derivatives of the area's log by the three coefficients, for the delta method.</summary>
    public double[] LogAreaGradient()
    {
        var peakTime = -Linear / (2 * Quadratic);
        return [1, peakTime, peakTime * peakTime - 1 / (2 * Quadratic)];
    }
}
