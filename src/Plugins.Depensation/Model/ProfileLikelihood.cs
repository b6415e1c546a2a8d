using Pipeline.Numerics.Optimisation;

namespace Pipeline.Plugins.Depensation.Model;

/// <summary>
/// Equation 9 of Liermann and Hilborn (1997): the likelihood of q, maximised over R* and z. The paper covers a grid of
/// a, b and d (Appendix 2). Here d follows from z and q, and the best R* has a closed form, so only z is searched.
/// This exhaustive search is the definition. The stages use <c>Kernels/Profiler</c>, which tests hold to it.
/// </summary>
internal sealed class ProfileLikelihood(Stock stock, Curve curve, ErrorModel errors)
{
    /// <summary>The likelihood can have several peaks in z, so the search starts with a fine scan.</summary>
    private const int ScanSteps = 500;

    private readonly SerialErrors serialErrors = new(stock, errors.YearStep);

    /// <summary>
    /// The log of equation 9, with sigma and any rho at their best too. For the paper's fixed sigma, see
    /// <see cref="LognormalErrors.RelativeLikelihood"/>. The best R* and z are the same either way.
    /// </summary>
    public double LogProfile(double q)
    {
        var shapeAt = curve.ShapesWith(q);
        var positions = Enumerable.Range(0, ScanSteps + 1).Select(step => (double)step / ScanSteps);
        var scanned = positions.MaxBy(AtPosition);

        var low = Math.Max(0, scanned - 1.0 / ScanSteps);
        var high = Math.Min(1, scanned + 1.0 / ScanSteps);
        return AtPosition(LineSearch.Maximise(AtPosition, low, high));

        double AtPosition(double position) => LogLikelihood(shapeAt(position));
    }

    /// <summary>ln L(q, z, R* | data) at the best R*, for the q and z of a shape.</summary>
    private double LogLikelihood(Shape shape)
    {
        var residuals = LognormalErrors.Residuals(stock, curve, shape);
        if (errors.Form == ErrorForm.Independent)
            return LognormalErrors.LogLikelihood(LognormalErrors.SumOfSquares(residuals), residuals.Length);

        return SerialErrors.AtBestRho(rho =>
            serialErrors.LogLikelihood(residuals, serialErrors.BestLogRStar(residuals, rho), rho)
        );
    }
}
