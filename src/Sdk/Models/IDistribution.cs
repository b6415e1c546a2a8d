using Pipeline.Numerics.Functions;

namespace Pipeline.Sdk.Models;

/// <summary>One form of a <see cref="Prior"/>, before any truncation. By default its range is from 0 upwards.</summary>
internal interface IDistribution
{
    double Lowest => 0;

    double Highest => double.PositiveInfinity;

    double Cdf(double x);

    double Quantile(double p);

    double LogDensity(double x);
}

/// <summary>The distribution of <see cref="Prior.Uniform"/>.</summary>
internal sealed class UniformDistribution(IReadOnlyList<double> bounds) : IDistribution
{
    public double Lowest => bounds[0];

    public double Highest => bounds[1];

    private double Width => Highest - Lowest;

    public double Cdf(double x) => (x - Lowest) / Width;

    public double Quantile(double p) => Lowest + p * Width;

    public double LogDensity(double x) => -Portable.Log(Width);
}

/// <summary>The distribution of <see cref="Prior.LogUniform"/>.</summary>
internal sealed class LogUniformDistribution(IReadOnlyList<double> bounds) : IDistribution
{
    public double Lowest => bounds[0];

    public double Highest => bounds[1];

    private double WidthOnLogScale => Portable.Log(Highest / Lowest);

    public double Cdf(double x) => Portable.Log(x / Lowest) / WidthOnLogScale;

    public double Quantile(double p) => Lowest * Portable.Pow(Highest / Lowest, p);

    public double LogDensity(double x) => -Portable.Log(x * WidthOnLogScale);
}
