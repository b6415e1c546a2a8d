using System.ComponentModel;
using Pipeline.Numerics.Functions;
using Pipeline.Sdk.Settings;

namespace Pipeline.Sdk.Models;

/// <summary>The forms name their parameters, because R, JAGS and Stan disagree on what comes second.</summary>
internal interface IDistribution
{
    double Lowest => 0;

    double Highest => double.PositiveInfinity;

    double Cdf(double x);

    double Quantile(double p);

    double LogDensity(double x);
}

public sealed record NormalPrior : IDistribution
{
    [Description("The mean.")]
    public required double Mean { get; init; }

    [Description("The standard deviation: not the variance, and not JAGS's precision.")]
    [Limits(Above = 0)]
    public required double Sd { get; init; }

    double IDistribution.Lowest => double.NegativeInfinity;

    double IDistribution.Cdf(double x) => Normal.Cdf((x - Mean) / Sd);

    double IDistribution.Quantile(double p) => Mean + Sd * Normal.Quantile(p);

    double IDistribution.LogDensity(double x) => Normal.LogDensity(x, Mean, Sd);
}

public sealed record LognormalPrior : IDistribution
{
    [Description("The median, on the natural scale.")]
    [Limits(Above = 0)]
    public required double Median { get; init; }

    [Description("The standard deviation of the log, which is near the CV when small.")]
    [Limits(Above = 0)]
    public required double Sdlog { get; init; }

    double IDistribution.Cdf(double x) => Normal.Cdf(Portable.Log(x / Median) / Sdlog);

    double IDistribution.Quantile(double p) => Median * Portable.Exp(Sdlog * Normal.Quantile(p));

    double IDistribution.LogDensity(double x) =>
        Normal.LogDensity(Portable.Log(x / Median) / Sdlog) - Portable.Log(x * Sdlog);
}

public sealed record BetaPrior : IDistribution
{
    [Description("The first shape.")]
    [Limits(Above = 0)]
    public required double A { get; init; }

    [Description("The second shape.")]
    [Limits(Above = 0)]
    public required double B { get; init; }

    [Description("[low, high]: what 0 to 1 is stretched over.")]
    public IReadOnlyList<double> Range { get; init; } = [0, 1];

    double IDistribution.Lowest => Range[0];

    double IDistribution.Highest => Range[1];

    private double Width => Range[1] - Range[0];

    double IDistribution.Cdf(double x) => Beta.Cdf((x - Range[0]) / Width, A, B);

    double IDistribution.Quantile(double p) => Range[0] + Width * Beta.Quantile(p, A, B);

    double IDistribution.LogDensity(double x) => Beta.LogDensity((x - Range[0]) / Width, A, B) - Portable.Log(Width);
}

public sealed record GammaPrior : IDistribution
{
    [Description("The shape.")]
    [Limits(Above = 0)]
    public required double Shape { get; init; }

    [Description("The scale, which is 1 over the rate. The mean is shape times scale.")]
    [Limits(Above = 0)]
    public required double Scale { get; init; }

    double IDistribution.Cdf(double x) => Gamma.Cdf(x / Scale, Shape);

    double IDistribution.Quantile(double p) => Scale * Gamma.Quantile(p, Shape);

    double IDistribution.LogDensity(double x) => Gamma.LogDensity(x, Shape, Scale);
}

public sealed record InverseGammaPrior : IDistribution
{
    [Description("The shape.")]
    [Limits(Above = 0)]
    public required double Shape { get; init; }

    [Description("The scale, which is the rate of the gamma prior on the precision.")]
    [Limits(Above = 0)]
    public required double Scale { get; init; }

    double IDistribution.Cdf(double x) => Gamma.Survival(Scale / x, Shape);

    double IDistribution.Quantile(double p) => Scale / Gamma.Quantile(1 - p, Shape);

    double IDistribution.LogDensity(double x) => Gamma.LogDensity(1 / x, Shape, 1 / Scale) - 2 * Portable.Log(x);
}
