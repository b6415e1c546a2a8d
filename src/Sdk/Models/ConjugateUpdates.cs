using Pipeline.Numerics.Functions;
using Pipeline.Numerics.Randomness;
using Pipeline.Numerics.Sampling;

namespace Pipeline.Sdk.Models;

/// <summary>
/// Makes the update of one parameter under whatever prior the user gave, for the chain of an
/// <see cref="IBayesianModel"/>. Despite the name, the prior need not be conjugate. Each method returns no update if
/// the prior is fixed, an exact draw if it is conjugate, and otherwise a Metropolis step.
/// </summary>
public static class ConjugateUpdates
{
    /// <summary>The size of the first Metropolis steps. Warm-up then tunes it.</summary>
    private const double FirstStep = 0.3;

    /// <summary>The update of the mean of normal data. A normal prior that is not truncated is conjugate.</summary>
    /// <param name="name">The update's name in the results.</param>
    /// <param name="get">Reads the parameter from the chain's state.</param>
    /// <param name="set">Writes it there.</param>
    /// <param name="evidence">Gives the data's current estimate of the mean, with that estimate's variance.</param>
    public static IEnumerable<Update> NormalMean(
        string name,
        Prior prior,
        Func<double> get,
        Action<double> set,
        Func<(double Mean, double Variance)> evidence
    )
    {
        var conjugate = prior.Within is null ? prior.Normal : null;
        if (conjugate is null)
            return Any(name, prior, get, set, isPositive: false, LogLikelihood);
        return [Update.Gibbs(name, DrawExactly)];

        double LogLikelihood(double value)
        {
            var (mean, variance) = evidence();
            return -(value - mean) * (value - mean) / (2 * variance);
        }

        void DrawExactly(RandomStream random)
        {
            var (mean, variance) = evidence();
            var priorVariance = conjugate.Sd * conjugate.Sd;
            var weightOfData = priorVariance / (priorVariance + variance);
            var posteriorMean = conjugate.Mean + weightOfData * (mean - conjugate.Mean);
            var posteriorSd = Math.Sqrt(weightOfData * variance);
            set(posteriorMean + posteriorSd * random.NextNormal());
        }
    }

    /// <summary>
    /// The update of the variance of normal data. An inverse gamma prior that is not truncated is conjugate.
    /// </summary>
    /// <param name="name">The update's name in the results.</param>
    /// <param name="get">Reads the parameter from the chain's state.</param>
    /// <param name="set">Writes it there.</param>
    /// <param name="evidence">Gives the current sum of squared deviations, and how many there are.</param>
    public static IEnumerable<Update> NormalVariance(
        string name,
        Prior prior,
        Func<double> get,
        Action<double> set,
        Func<(double Squares, int Count)> evidence
    )
    {
        var conjugate = prior.Within is null ? prior.InverseGamma : null;
        if (conjugate is null)
            return Any(name, prior, get, set, isPositive: true, LogLikelihood);
        return [Update.Gibbs(name, DrawExactly)];

        double LogLikelihood(double variance)
        {
            var (squares, count) = evidence();
            return -(count * Portable.Log(variance) + squares / variance) / 2;
        }

        void DrawExactly(RandomStream random)
        {
            var (squares, count) = evidence();
            var posteriorShape = conjugate.Shape + count / 2.0;
            var posteriorScale = conjugate.Scale + squares / 2;
            set(posteriorScale / random.NextGamma(posteriorShape));
        }
    }

    /// <summary>The update of a parameter with any likelihood: a Metropolis step, unless its prior fixes it.</summary>
    /// <param name="name">The update's name in the results.</param>
    /// <param name="get">Reads the parameter from the chain's state.</param>
    /// <param name="set">Writes it there.</param>
    /// <param name="isPositive">Whether the parameter is above 0, and so should move on the log scale.</param>
    /// <param name="logLikelihood">A function of its value, with the rest of the chain's state as it is.</param>
    public static IEnumerable<Update> Any(
        string name,
        Prior prior,
        Func<double> get,
        Action<double> set,
        bool isPositive,
        Func<double, double> logLikelihood
    )
    {
        if (prior.Fixed is not null)
            return [];

        var block = new ScalarBlock(prior, get, set, isPositive, logLikelihood);
        return [Update.Metropolis(name, block, FirstStep)];
    }

    /// <summary>One parameter as a block with one coordinate: its log if it is positive, or else itself.</summary>
    private sealed class ScalarBlock(
        Prior prior,
        Func<double> get,
        Action<double> set,
        bool isPositive,
        Func<double, double> logLikelihood
    ) : IBlock
    {
        private double proposed;

        public void Read(Span<double> position) => position[0] = isPositive ? Portable.Log(get()) : get();

        public double Propose(ReadOnlySpan<double> position)
        {
            proposed = isPositive ? Portable.Exp(position[0]) : position[0];
            return LogPosterior(proposed) - LogPosterior(get());
        }

        public void Accept() => set(proposed);

        private double LogPosterior(double value)
        {
            // The likelihood may be undefined where the prior has no weight, so it is not called there.
            var logPrior = prior.LogDensity(value);
            if (double.IsNegativeInfinity(logPrior) || double.IsNaN(logPrior))
                return double.NegativeInfinity;

            var logJacobian = isPositive ? Portable.Log(value) : 0;
            return logPrior + logLikelihood(value) + logJacobian;
        }
    }
}
