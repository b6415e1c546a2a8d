using Pipeline.Numerics.Functions;

namespace Pipeline.Plugins.Escapement.Model;

/// <summary>The paper's N(mean, variance).</summary>
internal readonly record struct NormalDistribution(double Mean, double Variance)
{
    public double LogDensity(double value) => Normal.LogDensity(value, Mean, Math.Sqrt(Variance));

    /// <summary>The log density, less its value at the mean.</summary>
    public double RelativeLogDensity(double value) => -(value - Mean) * (value - Mean) / (2 * Variance);

    /// <summary>The value that lies <paramref name="z"/> standard deviations above the mean.</summary>
    public double ValueAt(double z) => Mean + Math.Sqrt(Variance) * z;

    /// <summary>The sum of the values' squared distances from the mean.</summary>
    public double SumOfSquares(double[] values)
    {
        var sum = 0.0;
        foreach (var value in values)
            sum += (value - Mean) * (value - Mean);
        return sum;
    }
}
