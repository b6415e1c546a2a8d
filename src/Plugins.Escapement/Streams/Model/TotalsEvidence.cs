using Pipeline.Numerics.Functions;
using Pipeline.Numerics.Randomness;

namespace Pipeline.Plugins.Escapement.Streams.Model;

/// <summary>One run's apparent escapement set against its total, which measures the error in its product.</summary>
/// <param name="Stream">Which of the streams it is in.</param>
/// <param name="LogRatio">The log of the apparent escapement over the total.</param>
/// <param name="TotalSd">The standard deviation of the log of the total.</param>
internal readonly record struct MeasuredError(int Stream, double LogRatio, double TotalSd, ProductError Weights);

/// <summary>
/// What the totals of one species and method say of the shared parts of <see cref="ProductError"/>. Those parts are
/// normal and enter linearly, so they can be integrated out, or drawn exactly.
/// </summary>
internal sealed class TotalsEvidence
{
    private readonly StreamSums[] streams;

    /// <summary>The terms of the log likelihood that remain if every shared part is zero.</summary>
    private readonly double logLikelihoodAtZero;

    // The posterior of the regional part is normal, with this precision, and this mean times that precision.
    private readonly double regionalPrecision = 1;
    private readonly double regionalPull;

    public TotalsEvidence(IEnumerable<MeasuredError> measured, int streamCount, double spread)
    {
        streams = new StreamSums[streamCount];
        foreach (var (stream, logRatio, totalSd, weights) in measured)
        {
            var yearlySd = weights.YearlySd(spread);
            var variance = yearlySd * yearlySd + totalSd * totalSd;
            var local = weights.Local * spread;
            streams[stream].LocalSquares += local * local / variance;
            streams[stream].LocalTimesRegional += local * weights.Regional / variance;
            streams[stream].LocalPull += local * logRatio / variance;
            regionalPrecision += weights.Regional * weights.Regional / variance;
            regionalPull += weights.Regional * logRatio / variance;
            logLikelihoodAtZero -= (Portable.Log(variance) + logRatio * logRatio / variance) / 2;
        }

        // Each stream's local part could explain some of what its totals show, so that much is taken back.
        foreach (var sums in streams)
        {
            regionalPrecision -= sums.LocalTimesRegional * sums.LocalTimesRegional / sums.LocalPrecision;
            regionalPull -= sums.LocalTimesRegional * sums.LocalPull / sums.LocalPrecision;
        }
    }

    /// <summary>The log likelihood of the spread, with the shared parts integrated out, up to a constant.</summary>
    public double LogLikelihood()
    {
        var logLikelihood = logLikelihoodAtZero + LogGainFrom(regionalPull, regionalPrecision);
        foreach (var sums in streams)
            logLikelihood += LogGainFrom(sums.LocalPull, sums.LocalPrecision);
        return logLikelihood;
    }

    public double DrawRegional(RandomStream random) => Draw(regionalPull, regionalPrecision, random);

    public double DrawLocal(int stream, double regional, RandomStream random)
    {
        var sums = streams[stream];
        return Draw(sums.LocalPull - sums.LocalTimesRegional * regional, sums.LocalPrecision, random);
    }

    /// <summary>What integrating out one standard normal part adds to the log likelihood.</summary>
    private static double LogGainFrom(double pull, double precision) =>
        (pull * pull / precision - Portable.Log(precision)) / 2;

    private static double Draw(double pull, double precision, RandomStream random) =>
        pull / precision + random.NextNormal() / Math.Sqrt(precision);

    /// <summary>Sums over one stream's totals, each weighted by its precision.</summary>
    private record struct StreamSums(double LocalSquares, double LocalTimesRegional, double LocalPull)
    {
        public readonly double LocalPrecision => 1 + LocalSquares;
    }
}
