using Pipeline.Numerics.Functions;
using Pipeline.Numerics.Sampling;

namespace Pipeline.Sdk.Models;

/// <summary>
/// The update of one parameter under whatever prior the user gave: none if it is fixed, an exact draw if the prior is
/// conjugate, and otherwise a Metropolis step.
/// </summary>
public static class ConjugateUpdates
{
    /// <param name="evidence">The data's estimate of the mean, with that estimate's variance.</param>
    public static IEnumerable<Update> NormalMean(
        string name,
        Prior prior,
        Func<double> get,
        Action<double> set,
        Func<(double Mean, double Variance)> evidence
    )
    {
        if (prior is not { Normal: { } normal, Within: null })
            return Any(name, prior, get, set, isPositive: false, value =>
                evidence() is var (mean, variance) ? -(value - mean) * (value - mean) / (2 * variance) : 0
            );

        return [Update.Gibbs(name, random =>
            {
                var (mean, variance) = evidence();
                var weight = normal.Sd * normal.Sd / (normal.Sd * normal.Sd + variance);
                set(normal.Mean + weight * (mean - normal.Mean) + Math.Sqrt(weight * variance) * random.NextNormal());
            })];
    }

    /// <param name="evidence">The sum of squared deviations, and how many there are.</param>
    public static IEnumerable<Update> NormalVariance(
        string name,
        Prior prior,
        Func<double> get,
        Action<double> set,
        Func<(double Squares, int Count)> evidence
    )
    {
        if (prior is not { InverseGamma: { } inverse, Within: null })
            return Any(name, prior, get, set, isPositive: true, value =>
                evidence() is var (squares, count) ? -(count * Portable.Log(value) + squares / value) / 2 : 0
            );

        return [Update.Gibbs(name, random =>
            {
                var (squares, count) = evidence();
                set((inverse.Scale + squares / 2) / random.NextGamma(inverse.Shape + count / 2.0));
            })];
    }

    /// <param name="isPositive">Whether to move on the log scale.</param>
    public static IEnumerable<Update> Any(
        string name,
        Prior prior,
        Func<double> get,
        Action<double> set,
        bool isPositive,
        Func<double, double> logLikelihood
    ) =>
        prior.Fixed is null
            ? [Update.Metropolis(name, new Scalar(prior, get, set, isPositive, logLikelihood), 0.3)]
            : [];

    private sealed class Scalar(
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
            return LogDensity(proposed) - LogDensity(get());
        }

        public void Accept() => set(proposed);

        private double LogDensity(double value) =>
            prior.LogDensity(value) is var logPrior and > double.NegativeInfinity
                ? logPrior + logLikelihood(value) + (isPositive ? Portable.Log(value) : 0)
                : double.NegativeInfinity;
    }
}
