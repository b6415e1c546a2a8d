using Pipeline.Sdk.Models;

namespace Pipeline.Plugins.Escapement.Model;

/// <summary>The paper's IG(shape, scale).</summary>
internal readonly record struct InverseGammaDistribution(double Shape, double Scale);

/// <summary>
/// The distribution of each unknown given all the others (equations 13 to 22). Like the paper, these assume normal
/// errors, normal priors on the means, inverse gamma priors on the variances, and a uniform prior on escapement.
/// <para>
/// The sampler allows other priors and errors too, so it has more general forms of its own. Each summary below names
/// that form. It also adds moves that the paper lacks, which shift or spread all the years' timings at once.
/// </para>
/// </summary>
/// <param name="runs">Each year's parameters, in the order of the posterior's years.</param>
internal sealed class FullConditionals(
    JointPosterior posterior,
    SharedParameters shared,
    IReadOnlyList<YearParameters> runs
)
{
    private readonly ModelPriors priors = posterior.Priors;
    private readonly NormalErrors errors = (NormalErrors)posterior.Errors;
    private readonly double sigma2 = shared.Dispersion;
    private readonly double[] meanDays = [.. runs.Select(run => run.Timing.MeanDay)];
    private readonly double[] logSds = [.. runs.Select(run => run.Timing.LogSd)];

    /// <summary>Equation 13. The sampler draws equations 13 to 16 in <c>TimingLevel.CentredUpdates</c>.</summary>
    public NormalDistribution MuM() => OfMean(priors.MuM.Normal!, meanDays, shared.Tau2M);

    /// <summary>Equation 14.</summary>
    public InverseGammaDistribution Tau2M() =>
        OfVariance(priors.Tau2M.InverseGamma!, shared.MeanDays.SumOfSquares(meanDays), runs.Count);

    /// <summary>Equation 15.</summary>
    public NormalDistribution MuS() => OfMean(priors.MuS.Normal!, logSds, shared.Tau2S);

    /// <summary>Equation 16.</summary>
    public InverseGammaDistribution Tau2S() =>
        OfVariance(priors.Tau2S.InverseGamma!, shared.LogSds.SumOfSquares(logSds), runs.Count);

    /// <summary>Equation 17. The sampler draws it in <c>EscapementChain.DispersionUpdates</c>.</summary>
    public InverseGammaDistribution Sigma2()
    {
        var countOfCounts = posterior.Years.Sum(year => year.Counts.Length);
        return OfVariance(priors.Sigma2.InverseGamma!, SumOfSquaresOfAllYears(), countOfCounts);
    }

    /// <summary>
    /// Equation 18, for the visible escapement of year <paramref name="y"/>. The paper gives it without conditions, but
    /// it holds only under scaling, and it must be cut off at the limits of <see cref="EscapementPrior"/>. The paper
    /// divides c and E by the peak count. Ours are in fish, so the variance gains the square of the peak count.
    /// The sampler draws it from <c>EscapementIntegral</c>, or else takes a Metropolis step in <c>SeasonUpdates</c>.
    /// </summary>
    public NormalDistribution Escapement(int y)
    {
        var year = posterior.Years[y];
        var sharesAlive = posterior.SharesAlive(year, runs[y]);
        var sumOfProducts = sharesAlive.Zip(year.Counts, (share, count) => share * count).Sum();
        var sumOfSquares = sharesAlive.Sum(share => share * share);
        return new NormalDistribution(
            Mean: sumOfProducts / sumOfSquares,
            Variance: sigma2 * year.PeakCount * year.PeakCount / sumOfSquares
        );
    }

    /// <summary>
    /// Equation 19, up to a constant. The paper moves M_y and ln S_y one at a time, with E_y held. The sampler moves
    /// them together in <c>SeasonUpdates</c>, and lets E_y follow.
    /// </summary>
    public double LogDensityOfMeanDay(int y) =>
        shared.MeanDays.LogDensity(meanDays[y]) - SumOfSquares(y) / (2 * sigma2);

    /// <summary>Equation 20, up to a constant.</summary>
    public double LogDensityOfLogSd(int y) => shared.LogSds.LogDensity(logSds[y]) - SumOfSquares(y) / (2 * sigma2);

    /// <summary>Equation 21, up to a constant: ln S under My-S. The sampler moves it in <c>ShiftMove</c>.</summary>
    public double LogDensityOfCommonLogSd() =>
        priors.MuS.LogDensity(shared.MuS) - SumOfSquaresOfAllYears() / (2 * sigma2);

    /// <summary>Equation 22, up to a constant: M under M-Sy. The sampler moves it in <c>ShiftMove</c>.</summary>
    public double LogDensityOfCommonMeanDay() =>
        priors.MuM.LogDensity(shared.MuM) - SumOfSquaresOfAllYears() / (2 * sigma2);

    /// <summary>The form of equations 13 and 15. The prior is N(a, V), and the Y values average mu-hat.</summary>
    private static NormalDistribution OfMean(NormalPrior prior, double[] values, double tau2)
    {
        var priorVariance = prior.Sd * prior.Sd;
        var years = values.Length;
        var muHat = values.Average();
        return new NormalDistribution(
            Mean: (prior.Mean * tau2 + years * muHat * priorVariance) / (tau2 + years * priorVariance),
            Variance: priorVariance * tau2 / (tau2 + years * priorVariance)
        );
    }

    /// <summary>The form of equations 14, 16 and 17. The prior is IG(c, d).</summary>
    /// <param name="sumOfSquares">The paper writes it as Y times tau2-hat, or n times sigma2-hat.</param>
    /// <param name="count">Y or n.</param>
    private static InverseGammaDistribution OfVariance(InverseGammaPrior prior, double sumOfSquares, int count) =>
        new(Shape: prior.Shape + count / 2.0, Scale: prior.Scale + sumOfSquares / 2);

    private double SumOfSquares(int y)
    {
        var year = posterior.Years[y];
        return errors.SumOfSquares(year, posterior.SharesAlive(year, runs[y]), runs[y].Visible);
    }

    private double SumOfSquaresOfAllYears() => Enumerable.Range(0, runs.Count).Sum(SumOfSquares);
}
