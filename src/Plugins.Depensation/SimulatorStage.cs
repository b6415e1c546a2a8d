using System.ComponentModel;
using Pipeline.Numerics.Randomness;
using Pipeline.Numerics.Threading;
using Pipeline.Plugins.Depensation.Curves;
using Pipeline.Plugins.Depensation.Profiles;
using Pipeline.Plugins.Depensation.Stocks;
using Pipeline.Plugins.Depensation.Taxa;
using Pipeline.Sdk.Findings;
using Pipeline.Sdk.Models;
using Pipeline.Sdk.Stages;
using Pipeline.Sdk.Text;

namespace Pipeline.Plugins.Depensation;

internal sealed record SimulatorSettings
{
    [Description("The taxon whose stocks are copied. If not set, the first.")]
    public string? Taxon { get; init; }
}

internal sealed class SimulatorStage()
    : ModelStage<SimulatorSettings, TaxonSimulator>(
        "depensation.simulator",
        "For 'calibrate': a taxon drawn from the paper's hyperprior, with the spawners, z and scatter of a real one. It is fitted by both methods of 'depensation.taxa'.",
        [Port.Model<DepensationModel>("model", "The stocks.")]
    )
{
    protected override TaxonSimulator Build(SimulatorSettings settings, IStageInputs inputs, Action<Finding> report)
    {
        var model = inputs.Model<DepensationModel>("model");
        var taxon = settings.Taxon ?? model.Stocks[0].Taxon;
        return model.Stocks.Where(stock => stock.Taxon == taxon).ToArray() is { Length: > 0 } stocks
            ? new TaxonSimulator(model, stocks)
            : throw new InputException(
                Place.InSetting("taxon"),
                $"there is no such taxon. {Words.Suggest(taxon, model.Stocks.Select(stock => stock.Taxon).Distinct())}"
            );
    }
}

/// <summary>Judges mean_q, the first stock's shrunken q, and new_q, which is a further stock's under the taxon's prior.</summary>
internal sealed class TaxonSimulator(DepensationModel model, Stock[] design) : ISimulatingModel
{
    private const int Draws = 1000;
    private const int Positions = 200;

    private readonly Cells cells = new(100, model.Curve.HighestQ);

    private Profiler Profiler => field ??= new Profiler(model, cells, false);

    private Profile[] Standard => field ??= Array.ConvertAll(design, Profiler.Standard(model).Of);

    public Replicate? Simulate(Seed seed)
    {
        var random = seed.Open();
        var (mean, spread) = (random.NextUniform(), random.NextUniform());
        var chances = new BetaCells(cells.Count).Chances(mean / (spread * spread), (1 - mean) / (spread * spread));
        var q = Sample(chances, design.Length + 1, random);
        StockProfile[] profiles =
        [
            .. Standard.Select(
                (standard, i) =>
                    new StockProfile(
                        standard.Stock.Name,
                        standard.Stock.Taxon,
                        false,
                        Profiler
                            .Of(standard.Simulate(model.Curve, Nearest(q[i], standard.Shapes[0].Z), random))
                            .Likelihood
                    )
            ),
        ];
        return new Replicate(
            model,
            new Dictionary<string, double>
            {
                ["mean_q"] = mean * cells.Highest,
                ["q"] = q[0],
                ["new_q"] = q[^1],
            }
        )
        {
            OwnMethods = Enum.GetValues<Integration>()
                .ToDictionary(
                    method => method == Integration.Exact ? "taxa" : "taxa_beta",
                    method =>
                        (Func<Seed, IReadOnlyDictionary<string, double[]>>)(own => Fit(profiles, method, own.Open()))
                ),
        };
    }

    private Shape Nearest(double q, double z)
    {
        var family = model.Curve.Having(Math.Clamp(q, 1e-3, cells.Midpoints[^1]));
        return Enumerable
            .Range(0, Positions + 1)
            .Select(i => family((double)i / Positions))
            .MinBy(shape => Math.Abs(shape.Z - z));
    }

    private double[] Sample(double[] chances, int count, RandomStream random) =>
        [.. Enumerable.Range(0, count).Select(_ => cells.Quantile(chances, random.NextUniform()))];

    private Dictionary<string, double[]> Fit(StockProfile[] profiles, Integration method, RandomStream random)
    {
        var taxon = new Taxon("", profiles, cells, new TaxaSettings { Method = method }, Workers.Serial);
        var points = new Cells(taxon.Posterior.Length, taxon.Posterior.Length);
        return new()
        {
            ["mean_q"] =
            [
                .. Enumerable
                    .Range(0, Draws)
                    .Select(_ =>
                        taxon.Grid.Points[
                            Math.Min(points.Count - 1, (int)points.Quantile(taxon.Posterior, random.NextUniform()))
                        ]
                    )
                    .Select(point => cells.Highest * (point.Mean + taxon.Grid.MeanStep * (random.NextUniform() - 0.5))),
            ],
            ["q"] = Sample(taxon.Shrunken(0, taxon.Without(0)), Draws, random),
            ["new_q"] = Sample(taxon.Predictive, Draws, random),
        };
    }
}
