using System.Runtime.CompilerServices;
using Pipeline.Numerics.Functions;
using Pipeline.Plugins.Depensation.Model;

namespace Pipeline.Plugins.Depensation.Kernels;

/// <summary>
/// Some distributions of z within a taxon, under all of which it turns a stock's surface into
/// <see cref="MarginalLikelihood.LogLikelihood(double, TaxonCompensation)"/>, without the log.
/// </summary>
internal sealed class CompensationGrid
{
    /// <summary>
    /// A floor that keeps products clear of subnormal numbers. It is 28 sds out, and the range of z is that far from
    /// the mean only in one corner of the hyperprior, where the range is narrow too.
    /// </summary>
    private const double LeastLogDensity = -400;

    /// <summary>By distribution and knot.</summary>
    private readonly Matrix densities;

    /// <summary>The density's integral over the range that q allows, by distribution and cell.</summary>
    private readonly Matrix masses;

    public CompensationGrid(TaxonCompensation[] points, SurfaceIntegrator integrator)
    {
        Points = points;
        densities = Matrix.OfRows(Array.ConvertAll(points, LogDensities));
        Portable.ExpInPlace(densities.Elements);
        masses = densities.Times(integrator.FlatSurface);
    }

    public TaxonCompensation[] Points { get; }

    /// <summary>A stock's likelihood, by distribution of z and cell of q.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public Matrix Likelihoods(Matrix surface)
    {
        var likelihoods = densities.Times(surface);
        var elements = likelihoods.Elements;
        var divisors = masses.Elements;
        for (var i = 0; i < elements.Length; i++)
            elements[i] = elements[i] / divisors[i] + SurfaceIntegrator.LeastLikelihood;
        return likelihoods;
    }

    private static double[] LogDensities(TaxonCompensation point) =>
        Array.ConvertAll(Knots.Compensations, knot => Math.Max(LeastLogDensity, point.LogDensity(knot)));
}
