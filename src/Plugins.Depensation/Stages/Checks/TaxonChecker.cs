using Pipeline.Numerics.Randomness;
using Pipeline.Numerics.Threading;
using Pipeline.Plugins.Depensation.Kernels;
using Pipeline.Plugins.Depensation.Model;
using Pipeline.Plugins.Depensation.Stages.Fitting;
using Pipeline.Plugins.Depensation.Stages.Taxa;

namespace Pipeline.Plugins.Depensation.Stages.Checks;

/// <summary>Measures two ways in which a taxon's stocks can seem depensatory when they are not.</summary>
internal sealed class TaxonChecker
{
    /// <summary>Half the cells of a default analysis, which is enough for a mean and takes half the time.</summary>
    private const int CellCount = 50;

    private readonly DepensationModel model;
    private readonly Workers workers;
    private readonly Cells cells;
    private readonly Profiler profiler;
    private readonly Profiler otherCurveProfiler;

    public TaxonChecker(DepensationModel model, Workers workers)
    {
        this.model = model;
        this.workers = workers;
        cells = model.CellsOfQ(CellCount);
        profiler = model.CreateProfiler(cells);

        var other = model.WithOtherCurve();
        otherCurveProfiler = other.CreateProfiler(other.CellsOfQ(CellCount));
    }

    /// <summary>
    /// Simulates every stock from its best standard curve, and repeats the analysis with the default settings. It
    /// returns the predictive distribution of q that each replicate finds.
    /// </summary>
    public Summary[] AnalyseWithoutDepensation(Stock[] stocks, int replicates, Seed seed)
    {
        var standardShapes = model.FitStandardShapes(stocks);
        return workers.Map(replicates, Analyse);

        Summary Analyse(int replicate)
        {
            var likelihoods = new double[stocks.Length][];
            foreach (var (i, stock) in stocks.Index())
            {
                var random = seed.For(stock.Name).For(replicate).Open();
                var shape = standardShapes[i];
                var simulated = LognormalErrors.Simulate(stock, model.Curve, fitted: shape, truth: shape, random);
                likelihoods[i] = profiler.Of(simulated).Likelihood;
            }

            var posterior = new TaxaSettings().Fit(cells, likelihoods, workers.Alone);
            return cells.Summarise(posterior.Predictive);
        }
    }

    /// <summary>By how much the other family of curves fits the stocks better, in log likelihood.</summary>
    public double OtherCurveGain(Stock[] stocks) => workers.Map(stocks.Length, i => OtherCurveGain(stocks[i])).Sum();

    private double OtherCurveGain(Stock stock) =>
        otherCurveProfiler.Of(stock).BestLogLikelihood - profiler.Of(stock).BestLogLikelihood;
}
