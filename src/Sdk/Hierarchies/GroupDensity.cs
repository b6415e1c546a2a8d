using Pipeline.Numerics.Functions;
using Pipeline.Numerics.Randomness;

namespace Pipeline.Sdk.Hierarchies;

/// <summary>
/// One parameter's distribution in one group. Its density is that of the unbounded coordinate on which chains move: the log, the
/// logit of a beta, or a normal itself. It is taken from two statistics of the value, so that many densities can share their logs.
/// </summary>
internal readonly struct GroupDensity(HyperFamily family, double first, double second, double upper)
{
    private readonly double centre = family == HyperFamily.Lognormal ? Portable.Log(first) : first;

    private readonly double constant = family switch
    {
        HyperFamily.Gamma => -first * Portable.Log(second) - Gamma.LogGamma(first),
        HyperFamily.Beta => -Beta.LogBeta(first, second),
        _ => -Portable.Log(second) - Normal.LogRootTwoPi,
    };

    public double Log(double statistic, double other) =>
        constant
        + family switch
        {
            HyperFamily.Gamma => first * statistic - other / second,
            HyperFamily.Beta => first * statistic + second * other,
            _ => -(statistic - centre) * (statistic - centre) / (2 * second * second),
        };

    public double Draw(RandomStream random) =>
        family switch
        {
            HyperFamily.Gamma => second * random.NextGamma(first),
            HyperFamily.Beta => upper * Beta.Quantile(random.NextUniform(), first, second),
            HyperFamily.Lognormal => first * Portable.Exp(second * random.NextNormal()),
            _ => first + second * random.NextNormal(),
        };
}
