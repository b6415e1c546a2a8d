using Pipeline.Numerics.Threading;
using Pipeline.Plugins.Depensation.Kernels;
using Pipeline.Plugins.Depensation.Model;
using Pipeline.Plugins.Depensation.Stages.Fitting;

namespace Pipeline.Plugins.Depensation.Stages.Taxa;

/// <summary>
/// The whole way from a taxon's spawners and recruits to its posterior, by any method. Any number of threads may share
/// it.
/// </summary>
/// <param name="model">Gives the curve and the errors. The stocks fitted need not be its own.</param>
internal sealed class TaxonAnalysis(DepensationModel model, Cells cells, TaxaSettings settings)
{
    // Each is made when first needed, since a method needs only one.
    private Profiler Profiler => field ??= model.CreateProfiler(cells);

    private SurfaceIntegrator Integrator => field ??= new SurfaceIntegrator(model.Curve, model.Errors, cells);

    public TaxonPosterior Fit(Stock[] stocks, Workers workers)
    {
        if (settings.Method == Integration.Marginal)
            return FitMarginal(stocks, workers);

        var likelihoods = workers.Map(stocks.Length, i => Profiler.Of(stocks[i]).Likelihood);
        return settings.FitProfiles(cells, likelihoods, workers);
    }

    public MarginalPosterior FitMarginal(Stock[] stocks, Workers workers)
    {
        var surfaces = workers.Map(stocks.Length, i => Integrator.SurfaceOf(stocks[i]));
        return MarginalPosterior.Fit(Integrator, surfaces, settings.Hyperprior, workers);
    }
}
