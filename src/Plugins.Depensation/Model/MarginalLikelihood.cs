using Pipeline.Numerics.Functions;

namespace Pipeline.Plugins.Depensation.Model;

/// <summary>
/// The likelihood of q with a stock's other parameters integrated out, which Liermann and Hilborn (1997) replace by the
/// profile of equation 9. The priors are flat on ln R*, ln sigma and any rho, and z has its taxon's distribution:
/// <code>p(x | q, m, t) = integral of L(q, z) p(z | q, m, t) dz</code>
/// This plain sum is the definition. The stages use <c>Kernels/SurfaceIntegrator</c>, which tests hold to it.
/// </summary>
internal sealed class MarginalLikelihood(Stock stock, Curve curve, ErrorModel errors)
{
    /// <summary>Recruitment seldom alternates strongly between good and bad years.</summary>
    private const double LowestRho = -0.4;

    /// <summary>Above this the errors are almost a random walk, which leaves R* without meaning.</summary>
    private const double HighestRho = 0.95;

    private const int PositionSteps = 4000;

    private readonly SerialErrors serialErrors = new(stock, errors.YearStep);

    /// <summary>
    /// The equally likely values of rho. The likelihood of rho narrows with the root of the number of pairs, and so
    /// does the step between these.
    /// </summary>
    public static double[] Rhos(int pairs)
    {
        const int PairsPerBatch = 10;
        const int BatchSize = 8;

        var count = BatchSize * (int)Math.Ceiling(Math.Sqrt((double)pairs / PairsPerBatch));
        return Array.ConvertAll(new Cells(count, HighestRho - LowestRho).Midpoints, rise => LowestRho + rise);
    }

    /// <summary>The integral over ln R* and ln sigma is the sum of squares to this power, times a constant.</summary>
    public static double Power(int n) => -0.5 * (n - 1);

    /// <summary>The log of that integral.</summary>
    public static double OfSumOfSquares(double sumOfSquares, int n) => Power(n) * Portable.Log(sumOfSquares);

    /// <summary>
    /// The log of what that integral gains under AR(1) errors, from the determinant of their correlations and from the
    /// width of the likelihood of ln R*.
    /// </summary>
    public static double LogFactorOfRho(SerialErrors errors, double rho) =>
        -0.5 * (errors.LogDeterminant(rho) + Portable.Log(errors.WeightOfMean(rho)));

    /// <summary>ln p(x | q, m, t), up to a constant of the stock.</summary>
    public double LogLikelihood(double q, TaxonCompensation taxon)
    {
        // Equal steps of the position are equal steps of the compensation.
        var shapes = new Cells(PositionSteps, 1).Midpoints.Select(curve.ShapesWith(q)).ToArray();
        var logPriors = Array.ConvertAll(shapes, shape => taxon.LogDensity(curve.Compensation(shape)));
        var logProducts = shapes.Select((shape, i) => LogLikelihood(shape) + logPriors[i]).ToArray();
        return Portable.LogSumExp(logProducts) - Portable.LogSumExp(logPriors);
    }

    /// <summary>ln L(q, z) for the q and z of a shape, up to a constant of the stock.</summary>
    public double LogLikelihood(Shape shape)
    {
        var residuals = LognormalErrors.Residuals(stock, curve, shape);
        if (errors.Form == ErrorForm.Independent)
            return OfSumOfSquares(LognormalErrors.SumOfSquares(residuals), residuals.Length);

        return Portable.LogSumExp(Array.ConvertAll(Rhos(residuals.Length), rho => AtRho(residuals, rho)));
    }

    private double AtRho(double[] residuals, double rho)
    {
        var sumOfSquares = serialErrors.SumOfSquares(residuals, serialErrors.BestLogRStar(residuals, rho), rho);
        return OfSumOfSquares(sumOfSquares, residuals.Length) + LogFactorOfRho(serialErrors, rho);
    }
}
