using Pipeline.Numerics.Functions;
using Pipeline.Numerics.Randomness;
using Pipeline.Plugins.Escapement.Model;

namespace Pipeline.Plugins.Escapement.Kernels;

/// <summary>
/// A year's likelihood as a function of its visible escapement, under scaled normal errors and the uniform prior. It
/// is then the normal curve of <see cref="FullConditionals.Escapement"/> (Su et al. 2001, equation 18), cut off at the
/// prior's limits. So escapement can be integrated out, or drawn exactly.
/// </summary>
/// <param name="Start">Where the prior's range starts, in standard deviations from that curve's mean.</param>
/// <param name="Width">The length of the range, in the same unit.</param>
internal readonly record struct EscapementIntegral(double Start, double Width)
{
    /// <summary>Across a narrower range than this, the likelihood is flat to within rounding.</summary>
    private const double FlatBelow = 1e-6;

    /// <param name="sharesAlive">Phi of equation 5, on each survey day.</param>
    /// <param name="upperLimit">From <see cref="EscapementPrior.UpperLimit"/>.</param>
    public static EscapementIntegral Of(ObservedYear year, double[] sharesAlive, double sigma2, double upperLimit)
    {
        var sumOfSquares = 0.0;
        var sumOfProducts = 0.0;
        for (var i = 0; i < sharesAlive.Length; i++)
        {
            sumOfSquares += sharesAlive[i] * sharesAlive[i];
            sumOfProducts += sharesAlive[i] * year.Counts[i];
        }

        var mean = sumOfProducts / sumOfSquares;
        var inverseSd = Math.Sqrt(sumOfSquares / sigma2) / year.PeakCount;
        return new EscapementIntegral(Start: -mean * inverseSd, Width: upperLimit * inverseSd);
    }

    /// <summary>
    /// The log of the likelihood's mean over the prior, relative to the likelihood of no fish at all. This integrates
    /// the exponential of <see cref="NormalErrors.LogLikelihoodOfRun"/>.
    /// </summary>
    public double LogMeanLikelihood()
    {
        if (Width < FlatBelow)
            return 0;

        var logPeakHeight = 0.5 * Start * Start;
        var logArea = logPeakHeight + Normal.LogRootTwoPi + TruncatedNormal.LogMass(Start, Start + Width);
        return logArea - Portable.Log(Width);
    }

    /// <summary>A draw from equation 18, as a share of the prior's upper limit.</summary>
    public double DrawShareOfLimit(RandomStream random)
    {
        if (Width < FlatBelow)
            return random.NextUniform();

        return (TruncatedNormal.Draw(random, Start, Start + Width) - Start) / Width;
    }
}
