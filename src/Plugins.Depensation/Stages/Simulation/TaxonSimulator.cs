using Pipeline.Numerics.Randomness;
using Pipeline.Numerics.Threading;
using Pipeline.Plugins.Depensation.Kernels;
using Pipeline.Plugins.Depensation.Model;
using Pipeline.Plugins.Depensation.Stages.Fitting;
using Pipeline.Plugins.Depensation.Stages.Taxa;
using Pipeline.Sdk.Models;

namespace Pipeline.Plugins.Depensation.Stages.Simulation;

/// <summary>
/// Draws a taxon from the paper's hyperprior, and fits it by both methods of <c>depensation.taxa</c>.
/// </summary>
/// <param name="design">The real stocks whose spawners, z and scatter are copied.</param>
internal sealed class TaxonSimulator(DepensationModel model, Stock[] design) : ISimulatingModel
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

    // These two are made when first needed, since the model is also built just to check a pipeline.
    private Profiler Profiler => field ??= model.CreateProfiler(cells);

    private Shape[] StandardShapes => field ??= model.FitStandardShapes(design);

    public Replicate? Simulate(Seed seed)
    {
        var random = seed.Open();
        var mean = random.NextUniform();
        var spread = random.NextUniform();
        var chances = new BetaCells(cells.Count).Chances(new TaxonBeta(mean, spread).Distribution);
        var stockQs = DrawQ(chances, design.Length, random);
        var newStockQ = cells.Quantile(chances, random.NextUniform());

        var likelihoods = new double[design.Length][];
        for (var stock = 0; stock < design.Length; stock++)
            likelihoods[stock] = SimulateProfile(stock, stockQs[stock], random);

        var truth = new Dictionary<string, double>
        {
            [MeanQ] = mean * cells.HighestQ,
            [FirstStockQ] = stockQs[0],
            [NewStockQ] = newStockQ,
        };
        var methods = new Dictionary<string, Func<Seed, IReadOnlyDictionary<string, double[]>>>
        {
            ["taxa"] = fitSeed => Fit(likelihoods, Integration.Exact, fitSeed.Open()),
            ["taxa_beta"] = fitSeed => Fit(likelihoods, Integration.Beta, fitSeed.Open()),
        };
        return new Replicate(model, truth) { OwnMethods = methods };
    }

    private double[] SimulateProfile(int stock, double q, RandomStream random)
    {
        var standard = StandardShapes[stock];
        var truth = NearestShape(q, standard.Z);
        var simulated = LognormalErrors.Simulate(design[stock], model.Curve, standard, truth, random);
        return Profiler.Of(simulated).Likelihood;
    }

    /// <summary>The shape with a given q whose z is nearest to a given one, which that q may not allow.</summary>
    private Shape NearestShape(double q, double z)
    {
        var shapeAt = model.Curve.ShapesWith(Math.Clamp(q, LeastQ, cells.Midpoints[^1]));
        var shapes = Enumerable.Range(0, PositionSteps + 1).Select(step => shapeAt((double)step / PositionSteps));
        return shapes.MinBy(shape => Math.Abs(shape.Z - z));
    }

    /// <summary>Posterior draws of each quantity.</summary>
    private Dictionary<string, double[]> Fit(double[][] likelihoods, Integration method, RandomStream random)
    {
        var posterior = new TaxaSettings { Method = method }.Fit(cells, likelihoods, Workers.Serial);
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
