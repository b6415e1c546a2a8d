using Pipeline.Numerics.Functions;
using Pipeline.Numerics.Randomness;

namespace Pipeline.Sdk.Hierarchies;

/// <summary>One parameter's distribution in one group, at given hyperparameters.</summary>
/// <param name="omega">A gamma's shape, a beta's a, a lognormal's median or a normal's mean.</param>
/// <param name="omega2">A gamma's scale, a beta's b, a lognormal's sd of the log or a normal's sd.</param>
/// <param name="upper">The top of a beta's range.</param>
internal readonly struct GroupDensity(HyperFamily family, double omega, double omega2, double upper)
{
    /// <summary>The mean of a normal, or of a lognormal's log.</summary>
    private readonly double centre = family == HyperFamily.Lognormal ? Portable.Log(omega) : omega;

    private readonly double logNormalisingConstant = family switch
    {
        HyperFamily.Gamma => -omega * Portable.Log(omega2) - Gamma.LogGamma(omega),
        HyperFamily.Beta => -Beta.LogBeta(omega, omega2),
        _ => -Portable.Log(omega2) - Normal.LogRootTwoPi,
    };

    /// <summary>The parameter's mean, on its natural scale.</summary>
    public double Mean =>
        family switch
        {
            HyperFamily.Gamma => omega * omega2,
            HyperFamily.Beta => upper * omega / (omega + omega2),
            HyperFamily.Lognormal => omega * Portable.Exp(omega2 * omega2 / 2),
            _ => omega,
        };

    /// <summary>Its standard deviation.</summary>
    public double Sd =>
        family switch
        {
            HyperFamily.Gamma => Math.Sqrt(omega) * omega2,
            HyperFamily.Beta => Math.Sqrt(Mean * (upper - Mean) / (omega + omega2 + 1)),
            HyperFamily.Lognormal => Mean * Math.Sqrt(Portable.Exp(omega2 * omega2) - 1),
            _ => omega2,
        };

    /// <summary>
    /// The log density of the unbounded coordinate on which chains move (see <see cref="FamilySupport"/>). It includes
    /// the Jacobian, which is why the shapes of the gamma and the beta appear without the usual "- 1".
    /// </summary>
    public double LogDensity(SufficientStatistics statistics)
    {
        var (first, second) = statistics;
        var logKernel = family switch
        {
            HyperFamily.Gamma => omega * first - second / omega2,
            HyperFamily.Beta => omega * first + omega2 * second,
            _ => -(first - centre) * (first - centre) / (2 * omega2 * omega2),
        };
        return logNormalisingConstant + logKernel;
    }

    /// <summary>A random value of the parameter, on its natural scale.</summary>
    public double Draw(RandomStream random) =>
        family switch
        {
            HyperFamily.Gamma => omega2 * random.NextGamma(omega),
            HyperFamily.Beta => upper * Beta.Quantile(random.NextUniform(), omega, omega2),
            _ => ValueAt(random.NextNormal()),
        };

    /// <summary>For a normal or a lognormal: how many sds a value, or its log, lies above its mean.</summary>
    public double Score(SufficientStatistics statistics) => (statistics.First - centre) / omega2;

    /// <summary>For a normal or a lognormal: the value that has this <see cref="Score"/>.</summary>
    public double ValueAt(double score) =>
        family == HyperFamily.Lognormal ? omega * Portable.Exp(omega2 * score) : omega + omega2 * score;
}
