using Pipeline.Numerics.Randomness;
using Pipeline.Numerics.Threading;
using Pipeline.Plugins.Depensation.Kernels;
using Pipeline.Plugins.Depensation.Model;
using Pipeline.Plugins.Depensation.Stages.Fitting;
using Pipeline.Plugins.Depensation.Stages.StateSpace;
using Pipeline.Plugins.Depensation.Stages.Taxa;
using Pipeline.Sdk.Models;

namespace Pipeline.Plugins.Depensation.Stages.Simulation;

/// <summary>Simulates a taxon, and fits it by the methods of <c>depensation.taxa</c>.</summary>
/// <param name="design">The real stocks whose spawners, z and scatter are copied.</param>
/// <param name="held">The true distribution of q, or null to draw it from the paper's hyperprior.</param>
internal sealed class TaxonSimulator(
    DepensationModel model,
    Stock[] design,
    SimulatorSettings settings,
    TaxonBeta? held
) : ISimulatingModel
{
    // The quantities judged: the taxon's mean q, its first stock's shrunken q, and the q of a further stock.
    private const string MeanQ = "mean_q";
    private const string FirstStockQ = "q";
    private const string NewStockQ = "new_q";

    private const int CellCount = 100;
    private const int PosteriorDraws = 1000;

    /// <summary>The steps in the range of z, among which the nearest to a real stock's is sought.</summary>
    private const int PositionSteps = 200;

    /// <summary>A curve with a q of 0 is degenerate, so a lower draw is simulated at this.</summary>
    private const double LeastQ = 1e-3;

    private readonly Cells cells = model.CellsOfQ(CellCount);

    // These are made when first needed, since the model is also built just to check a pipeline.
    private Profiler Profiler => field ??= model.CreateProfiler(cells);

    private TaxonAnalysis Analysis => field ??= new TaxonAnalysis(model, cells, new TaxaSettings());

    private StockSimulator[] Simulators => field ??= StockSimulator.AllOf(model, design, settings);

    public Replicate? Simulate(Seed seed)
    {
        var random = seed.Open();
        var taxon = held ?? new TaxonBeta(Mean: random.NextUniform(), Spread: random.NextUniform());
        var chances = new BetaCells(cells.Count).Chances(taxon.Distribution);
        var stockQs = DrawQ(chances, design.Length, random);
        var newStockQ = cells.Quantile(chances, random.NextUniform());

        var simulated = new SimulatedStock[design.Length];
        foreach (var (i, simulator) in Simulators.Index())
        {
            var shape = NearestShape(stockQs[i], simulator.Fitted.Z);
            simulated[i] = simulator.Simulate(shape, recruitment: random, reporting: seed.For(i));
        }

        var meanShift = simulated.Average(stock => stock.QShift);
        var truth = new Dictionary<string, double>
        {
            [MeanQ] = taxon.Mean * cells.HighestQ + meanShift,
            [FirstStockQ] = stockQs[0] + simulated[0].QShift,
            [NewStockQ] = newStockQ + meanShift,
        };
        var stocks = Array.ConvertAll(simulated, stock => stock.Stock);
        return new Replicate(ModelOf(stocks), truth) { OwnMethods = MethodsOf(stocks) };
    }

    private static string NameOf(Integration method) =>
        method switch
        {
            Integration.Beta => "taxa_beta",
            Integration.Marginal => "taxa_marginal",
            _ => "taxa",
        };

    /// <summary>What the general stages are to fit.</summary>
    private IModel ModelOf(Stock[] stocks)
    {
        if (!settings.StateSpace)
            return model;

        var hasFeedback = settings.Feedback != FeedbackForm.None;
        return new StateSpaceModel(model, stocks, new SpawnerError(settings.SpawnerCv), hasFeedback);
    }

    private Dictionary<string, Func<Seed, IReadOnlyDictionary<string, double[]>>> MethodsOf(Stock[] stocks)
    {
        // The two profile methods share their profiles, and the marginal method needs none.
        var profiles = new Lazy<double[][]>(() => Array.ConvertAll(stocks, stock => Profiler.Of(stock).Likelihood));
        var methods = new Dictionary<string, Func<Seed, IReadOnlyDictionary<string, double[]>>>();
        foreach (var method in settings.Methods)
            methods[NameOf(method)] = seed => Draw(Fit(method), seed.Open());
        return methods;

        TaxonPosterior Fit(Integration method) =>
            method == Integration.Marginal
                ? Analysis.FitMarginal(stocks, Workers.Serial)
                : new TaxaSettings { Method = method }.FitProfiles(cells, profiles.Value, Workers.Serial);
    }

    /// <summary>The shape with a given q whose z is nearest to a given one, which that q may not allow.</summary>
    private Shape NearestShape(double q, double z)
    {
        var shapeAt = model.Curve.ShapesWith(Math.Clamp(q, LeastQ, cells.Midpoints[^1]));
        var shapes = Enumerable.Range(0, PositionSteps + 1).Select(step => shapeAt((double)step / PositionSteps));
        return shapes.MinBy(shape => Math.Abs(shape.Z - z));
    }

    /// <summary>Posterior draws of each quantity.</summary>
    private Dictionary<string, double[]> Draw(TaxonPosterior posterior, RandomStream random)
    {
        var firstStock = posterior.OfMember(0).Own;
        return new Dictionary<string, double[]>
        {
            [MeanQ] = DrawMeanQ(posterior, random),
            [FirstStockQ] = DrawQ(firstStock, PosteriorDraws, random),
            [NewStockQ] = DrawQ(posterior.Predictive, PosteriorDraws, random),
        };
    }

    private double[] DrawQ(double[] chances, int count, RandomStream random)
    {
        var draws = new double[count];
        for (var i = 0; i < count; i++)
            draws[i] = cells.Quantile(chances, random.NextUniform());
        return draws;
    }

    /// <summary>Each draw picks a point of the grid by its weight, and then a mean within that point's step.</summary>
    private double[] DrawMeanQ(TaxonPosterior posterior, RandomStream random)
    {
        var grid = posterior.Grid;
        var draws = new double[PosteriorDraws];
        for (var i = 0; i < draws.Length; i++)
        {
            var pointsPassed = (int)Cells.CellsHolding(posterior.PointWeights, random.NextUniform());
            var point = grid.Points[Math.Min(grid.Points.Length - 1, pointsPassed)];
            var mean = point.Hyperparameters.Mean + grid.MeanStep * (random.NextUniform() - 0.5);
            draws[i] = cells.HighestQ * mean;
        }

        return draws;
    }
}
