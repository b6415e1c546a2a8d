using Pipeline.Numerics.Randomness;
using Pipeline.Numerics.Threading;
using Pipeline.Plugins.Depensation.Kernels;
using Pipeline.Plugins.Depensation.Model;
using Pipeline.Plugins.Depensation.Stages.Fitting;
using Pipeline.Plugins.Depensation.Stages.Simulation;
using Pipeline.Plugins.Depensation.Stages.Taxa;

namespace Pipeline.Plugins.Depensation.Stages.Checks;

/// <summary>Measures the ways in which the q found for a taxon can mislead.</summary>
internal sealed class TaxonChecker
{
    /// <summary>Half the cells of a default analysis, which is enough for a mean and takes half the time.</summary>
    private const int CellCount = 50;

    private readonly Workers workers;
    private readonly Cells cells;
    private readonly TaxonAnalysis analysis;
    private readonly Profiler profiler;
    private readonly Profiler otherCurveProfiler;

    public TaxonChecker(DepensationModel model, Integration method, Workers workers)
    {
        this.workers = workers;
        cells = model.CellsOfQ(CellCount);
        analysis = new TaxonAnalysis(model, cells, new TaxaSettings { Method = method });
        profiler = model.CreateProfiler(cells);

        var other = model.WithOtherCurve();
        otherCurveProfiler = other.CreateProfiler(other.CellsOfQ(CellCount));
    }

    /// <summary>The predictive distribution of q that the analysis finds in the real stocks.</summary>
    public Summary Analyse(Stock[] stocks) => Analyse(stocks, workers);

    /// <summary>
    /// Simulates every stock from its best standard curve, and repeats the analysis. It returns the predictive
    /// distribution of q that each replicate finds. A seed gives the same errors in recruits under any distortions.
    /// </summary>
    public Summary[] AnalyseWithoutDepensation(StockSimulator[] simulators, int replicates, Seed seed)
    {
        return workers.Map(replicates, AnalyseOne);

        Summary AnalyseOne(int replicate)
        {
            var stocks = Array.ConvertAll(simulators, simulator =>
                Simulate(simulator, seed.For(simulator.Name).For(replicate))
            );
            return Analyse(stocks, workers.Alone);
        }
    }

    /// <summary>By how much the other family of curves fits the stocks better, in log likelihood.</summary>
    public double OtherCurveGain(Stock[] stocks) => workers.Map(stocks.Length, i => OtherCurveGain(stocks[i])).Sum();

    private static Stock Simulate(StockSimulator simulator, Seed seed) =>
        simulator.Simulate(truth: simulator.Fitted, recruitment: seed.Open(), reporting: seed.For("spawners")).Stock;

    private Summary Analyse(Stock[] stocks, Workers threads) =>
        cells.Summarise(analysis.Fit(stocks, threads).Predictive);

    private double OtherCurveGain(Stock stock) =>
        otherCurveProfiler.Of(stock).BestLogLikelihood - profiler.Of(stock).BestLogLikelihood;
}
