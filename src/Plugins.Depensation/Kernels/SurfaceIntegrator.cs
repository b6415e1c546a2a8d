using System.Runtime.CompilerServices;
using Pipeline.Numerics.Functions;
using Pipeline.Plugins.Depensation.Model;

namespace Pipeline.Plugins.Depensation.Kernels;

/// <summary>
/// Does the part of <see cref="MarginalLikelihood"/> that does not depend on the taxon. A stock's surface is its
/// likelihood integrated around each of the <see cref="Knots"/>, by knot and cell of q. <see cref="CompensationGrid"/>
/// does the rest. Any number of threads may share it.
/// </summary>
internal sealed class SurfaceIntegrator
{
    /// <summary>
    /// A likelihood under this share of the stock's best counts as this. That keeps every log finite, and later
    /// products clear of subnormal numbers, which are slow.
    /// </summary>
    public const double LeastLikelihood = 1e-100;

    private readonly Curve curve;
    private readonly ErrorModel errors;
    private readonly ShapeQuadrature[] quadratures;

    public SurfaceIntegrator(Curve curve, ErrorModel errors, Cells cells)
    {
        this.curve = curve;
        this.errors = errors;
        Cells = cells;
        quadratures = Array.ConvertAll(cells.Midpoints, q => new ShapeQuadrature(curve, q));
        FlatSurface = Integrate(_ => 0);
    }

    public Cells Cells { get; }

    /// <summary>The surface of a likelihood that is 1 everywhere, which traces the range of z at each q.</summary>
    public Matrix FlatSurface { get; }

    public Matrix SurfaceOf(Stock stock) => Integrate(LogLikelihoodOf(stock));

    /// <summary>Computes <see cref="MarginalLikelihood.LogLikelihood(Shape)"/>, on one thread at a time.</summary>
    public Func<Shape, double> LogLikelihoodOf(Stock stock)
    {
        var residuals = new ResidualsKernel(stock, curve);
        if (errors.Form == ErrorForm.Independent)
            return shape => MarginalLikelihood.OfSumOfSquares(residuals.SumOfSquares(shape), stock.Pairs.Length);

        var rhoSum = new RhoSum(stock, errors.YearStep);
        return shape => rhoSum.LogLikelihood(residuals.About(shape));
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private Matrix Integrate(Func<Shape, double> logLikelihood)
    {
        var integrals = Array.ConvertAll(quadratures, quadrature => quadrature.Integrate(logLikelihood));
        var peak = integrals.Max(integral => integral.LogScale);
        foreach (var (shares, logScale) in integrals)
        {
            var scale = Portable.Exp(logScale - peak);
            foreach (ref var share in shares.AsSpan())
                share = share * scale > LeastLikelihood ? share * scale : 0;
        }

        return Matrix.OfColumns(Array.ConvertAll(integrals, integral => integral.Shares));
    }
}
