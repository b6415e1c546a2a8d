using Pipeline.Numerics.Functions;
using Pipeline.Plugins.Escapement.Model;

namespace Pipeline.Plugins.Escapement.Kernels;

/// <summary>All that the shared parameters need to know of one year's run.</summary>
/// <param name="SumOfSquares">From <see cref="NormalErrors.SumOfSquares"/>.</param>
internal readonly record struct YearStatistics(double MeanDay, double LogSd, double SumOfSquares)
{
    /// <summary>Reads what <see cref="ToArray"/> wrote.</summary>
    public static YearStatistics From(double[] values) => new(values[0], values[1], values[2]);

    public double[] ToArray() => [MeanDay, LogSd, SumOfSquares];
}

/// <summary>
/// One year's factors in <see cref="JointPosterior.LogDensity"/> under My-Sy with normal errors (Su et al. 2001,
/// equation 10), less the terms that are free of the shared parameters. It serves many draws of the year's run at one
/// value of the shared parameters, so the logs are taken once, and no run is computed again.
/// </summary>
internal sealed class YearFactor(ObservedYear year, NormalErrors errors, SharedParameters shared)
{
    private readonly double logNormalisers =
        errors.LogNormaliser(year, shared.Dispersion) - 0.5 * Portable.Log(shared.Tau2M * shared.Tau2S);

    public double LogDensity(YearStatistics run)
    {
        var meanDayTerm = (run.MeanDay - shared.MuM) * (run.MeanDay - shared.MuM) / shared.Tau2M;
        var logSdTerm = (run.LogSd - shared.MuS) * (run.LogSd - shared.MuS) / shared.Tau2S;
        var countsTerm = run.SumOfSquares / shared.Dispersion;
        return logNormalisers - 0.5 * (meanDayTerm + logSdTerm + countsTerm);
    }
}
