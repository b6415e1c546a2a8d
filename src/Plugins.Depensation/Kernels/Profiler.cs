using Pipeline.Numerics.Functions;
using Pipeline.Plugins.Depensation.Model;

namespace Pipeline.Plugins.Depensation.Kernels;

/// <summary>
/// Computes <see cref="ProfileLikelihood"/> (equation 9) at the same values of q for many stocks. Any number of threads
/// may share it.
/// </summary>
internal sealed class Profiler(Curve curve, ErrorModel errors, double[] qValues)
{
    private readonly ShapeSearch[] searches = Array.ConvertAll(qValues, q => new ShapeSearch(curve, q));

    public Profile Of(Stock stock) =>
        errors.Form == ErrorForm.Ar1 ? WithSerialErrors(stock) : WithIndependentErrors(stock);

    /// <summary>The cost of a shape is its sum of squares.</summary>
    private Profile WithIndependentErrors(Stock stock)
    {
        var residuals = new ResidualsKernel(stock, curve);
        var fits = BestFitAtEachQ(residuals.SumOfSquares);

        var n = stock.Pairs.Length;
        var least = fits.Min(fit => fit.Cost);
        var likelihood = Array.ConvertAll(fits, fit =>
            LognormalErrors.RelativeLikelihood(fit.Cost, least, n, errors.Sigma)
        );
        return new Profile(stock, likelihood, ShapesOf(fits), LognormalErrors.LogLikelihood(least, n));
    }

    /// <summary>The cost of a shape is its negative log likelihood, at the best rho.</summary>
    private Profile WithSerialErrors(Stock stock)
    {
        var residuals = new ResidualsKernel(stock, curve);
        var sums = new SerialErrorSums(stock, errors.YearStep);
        var fits = BestFitAtEachQ(shape => -sums.BestLogLikelihood(residuals.About(shape)));

        var least = fits.Min(fit => fit.Cost);
        var likelihood = Array.ConvertAll(fits, fit => Portable.Exp(least - fit.Cost));
        return new Profile(stock, likelihood, ShapesOf(fits), BestLogLikelihood: -least);
    }

    private ShapeFit[] BestFitAtEachQ(Func<Shape, double> cost) =>
        Array.ConvertAll(searches, search => search.Minimise(cost));

    private static Shape[] ShapesOf(ShapeFit[] fits) => Array.ConvertAll(fits, fit => fit.Shape);
}
