using Pipeline.Numerics.Functions;
using Pipeline.Numerics.Optimisation;

namespace Pipeline.Plugins.Depensation.Model;

/// <summary>
/// Equation 10 with stationary AR(1) errors, which the paper does not have. Errors k steps apart have the correlation
/// c = rho^k. So given its predecessor V', an error is normal with mean c V' and variance sigma^2 (1 - c^2), whatever
/// years are missing. The stages use the faster <c>Kernels/SerialErrorSums</c>, which tests hold to this.
/// </summary>
internal sealed class SerialErrors
{
    /// <summary>The limit of the search for rho, on either side. At 1 the errors would not be stationary.</summary>
    public const double HighestRho = 0.98;

    private const double RhoPrecision = 1e-4;

    /// <param name="yearStep">The years in one step. If null, the most that divide all the stock's gaps.</param>
    public SerialErrors(Stock stock, int? yearStep)
    {
        var years = Array.ConvertAll(stock.Pairs, pair => pair.Year);
        var step = yearStep ?? stock.YearStep;
        Links = Array.ConvertAll(years, year => LinkOf(year, years, step));
    }

    /// <summary>Each pair's predecessor.</summary>
    public Link[] Links { get; }

    /// <summary>c = rho^k, or 0 for a pair with no predecessor, whose k is 0.</summary>
    public static double Correlation(double rho, int steps)
    {
        if (steps == 0)
            return 0;

        var correlation = rho;
        for (var k = 1; k < steps; k++)
            correlation *= rho;
        return correlation;
    }

    /// <summary>The highest value of a log likelihood, over rho.</summary>
    public static double AtBestRho(Func<double, double> logLikelihood) =>
        logLikelihood(LineSearch.Maximise(logLikelihood, -HighestRho, HighestRho, RhoPrecision));

    /// <summary>The log likelihood at the best sigma.</summary>
    /// <param name="residuals">From <see cref="LognormalErrors.Residuals"/>.</param>
    public double LogLikelihood(double[] residuals, double logRStar, double rho) =>
        LognormalErrors.LogLikelihood(SumOfSquares(residuals, logRStar, rho), Links.Length) - 0.5 * LogDeterminant(rho);

    /// <summary>The sum of the errors' squares given their predecessors, each over 1 - c^2.</summary>
    public double SumOfSquares(double[] residuals, double logRStar, double rho)
    {
        var squares = 0.0;
        foreach (var (i, link) in Links.Index())
        {
            var c = Correlation(rho, link.Steps);
            var error = residuals[i] - logRStar;
            var expectedError = c * (link.ValueIn(residuals) - logRStar);
            squares += (error - expectedError) * (error - expectedError) / (1 - c * c);
        }

        return Math.Max(LognormalErrors.LeastSumOfSquares, squares);
    }

    /// <summary>The log determinant of the errors' correlations.</summary>
    public double LogDeterminant(double rho) => Correlations(rho).Sum(c => Portable.Log(1 - c * c));

    /// <summary>How many independent errors would fix ln R* as closely as these do.</summary>
    public double WeightOfMean(double rho) => Correlations(rho).Sum(c => (1 - c) / (1 + c));

    /// <summary>The best ln R* at one rho, by generalised least squares.</summary>
    public double BestLogRStar(double[] residuals, double rho)
    {
        var sum = 0.0;
        foreach (var (i, link) in Links.Index())
        {
            var c = Correlation(rho, link.Steps);
            sum += (residuals[i] - c * link.ValueIn(residuals)) / (1 + c);
        }

        return sum / WeightOfMean(rho);
    }

    private IEnumerable<double> Correlations(double rho) => Links.Select(link => Correlation(rho, link.Steps));

    private static Link LinkOf(int year, int[] years, int step)
    {
        var previous = Array.FindLastIndex(years, earlier => earlier < year && (year - earlier) % step == 0);
        var steps = previous < 0 ? 0 : (year - years[previous]) / step;
        return new Link(previous, steps);
    }

    /// <summary>A pair's predecessor, which is the last pair that is a whole number of steps before it.</summary>
    /// <param name="Previous">Its index, or -1 if there is none.</param>
    /// <param name="Steps">k, or 0 if there is none.</param>
    public readonly record struct Link(int Previous, int Steps)
    {
        public bool Exists => Previous >= 0;

        /// <summary>The predecessor's value, or 0 if there is none.</summary>
        public double ValueIn(double[] values) => Exists ? values[Previous] : 0;
    }
}
