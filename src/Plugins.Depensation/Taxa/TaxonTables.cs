using Pipeline.Numerics.Statistics;
using Pipeline.Numerics.Threading;
using Pipeline.Plugins.Depensation.Profiles;
using Pipeline.Sdk.Models;
using Pipeline.Sdk.Settings;

namespace Pipeline.Plugins.Depensation.Taxa;

internal sealed record TaxonRow(
    string Taxon,
    int Stocks,
    double Mode,
    double Mean,
    double Sd,
    double PDepensation,
    [property: Named("p_between_0.5_and_1.4")] double PMiddle,
    double PointMean,
    double PointSd,
    double AverageMean,
    double AverageSd
);

internal sealed record PriorRow(
    string Taxon,
    string Curve,
    double Q,
    double Density,
    double PointDensity,
    double AverageDensity
);

/// <param name="Distance">The most by which the beta's probability of any set of q differs.</param>
internal sealed record BetaRow(string Taxon, double Alpha, double Beta, double Upper, double Distance);

internal sealed record HyperRow(string Taxon, double Alpha, double Beta, double Weight);

internal sealed record SensitivityRow(string Taxon, Hyperprior Hyperprior, double Mean, double Sd, double PDepensation);

internal sealed record InfluenceRow(string Taxon, string Without, double Mean, double Sd, double PDepensation);

internal sealed record ShrunkenRow(
    string Stock,
    string Taxon,
    bool New,
    double? Estimate,
    double? Mean,
    double? Sd,
    [property: Named("q2.5")] double? Lower,
    [property: Named("q97.5")] double? Upper,
    double PDepensation
);

/// <summary>One taxon's rows of each table.</summary>
internal sealed class TaxonTables
{
    private readonly Taxon taxon;
    private readonly Cells cells;

    /// <summary>The two naive distributions: the histogram of point estimates, and the mean of the scaled profiles (equation 1).</summary>
    private readonly double[] points;
    private readonly double[] average;

    public TaxonTables(Taxon taxon, Cells cells, Workers workers)
    {
        (this.taxon, this.cells) = (taxon, cells);
        (points, average) = (new double[cells.Count], new double[cells.Count]);
        foreach (var stock in taxon.Stocks)
            points[Cells.Peak(stock.Likelihood)] += 1.0 / taxon.Stocks.Length;
        Numerics.LinearAlgebra.Vectors.AddWeighted(
            average,
            [.. taxon.Stocks.Select(stock => Cells.Normalised(stock.Likelihood))],
            [.. taxon.Stocks.Select(_ => 1.0 / taxon.Stocks.Length)]
        );

        var without = workers.Map(taxon.Stocks.Length, taxon.Without);
        Influence =
        [
            .. without
                .Select(chances => cells.Summarise(chances))
                .Zip(taxon.Stocks, (summary, stock) =>
                    new InfluenceRow(taxon.Name, stock.Name, summary.Mean, summary.Sd, summary.Depensation)
                ),
        ];
        Shrunken = [.. taxon.Stocks.Select((stock, i) => Describe(stock, taxon.Shrunken(i, without[i])))];
        Sensitivity =
        [
            .. Enum.GetValues<Hyperprior>()
                .Select(hyperprior => (hyperprior, Summary: cells.Summarise(taxon.Under(hyperprior))))
                .Select(pair => new SensitivityRow(
                    taxon.Name,
                    pair.hyperprior,
                    pair.Summary.Mean,
                    pair.Summary.Sd,
                    pair.Summary.Depensation
                )),
        ];

        var (own, byPoints, byAverage) = (
            cells.Summarise(taxon.Predictive),
            cells.Summarise(points),
            cells.Summarise(average)
        );
        Row = new TaxonRow(
            taxon.Name,
            taxon.Stocks.Length,
            cells.Midpoints[Cells.Peak(taxon.Predictive)],
            own.Mean,
            own.Sd,
            own.Depensation,
            cells.Below(taxon.Predictive, 1.4) - cells.Below(taxon.Predictive, 0.5),
            byPoints.Mean,
            byPoints.Sd,
            byAverage.Mean,
            byAverage.Sd
        );
    }

    public TaxonRow Row { get; }

    public InfluenceRow[] Influence { get; }

    public ShrunkenRow[] Shrunken { get; }

    public SensitivityRow[] Sensitivity { get; }

    public IEnumerable<Estimate> Main =>
        [
            cells.Describe($"q[{taxon.Name}]", taxon.Predictive),
            new()
            {
                Parameter = $"p_depensation[{taxon.Name}]",
                Value = Row.PDepensation,
                Mean = Row.PDepensation,
            },
        ];

    public IEnumerable<Estimate> Hyperparameters =>
        [Marginal("mean_q", point => point.Mean * cells.Highest), Marginal("sd_q", point => point.Summary.Sd)];

    public IEnumerable<HyperRow> Posterior =>
        taxon
            .Grid.Points.Zip(taxon.Posterior, (point, weight) =>
                new HyperRow(taxon.Name, point.Alpha, point.Beta, weight)
            )
            .Where(row => row.Weight > 1e-7);

    public BetaRow NearestBeta
    {
        get
        {
            var (a, b) = BetaFit.ByMoments(cells, taxon.Predictive);
            return new BetaRow(
                taxon.Name,
                a,
                b,
                cells.Highest,
                new BetaCells(cells.Count).Chances(a, b).Zip(taxon.Predictive, (x, y) => Math.Abs(x - y)).Sum() / 2
            );
        }
    }

    public IEnumerable<PriorRow> Prior(string curve) =>
        cells.Midpoints.Select(
            (q, cell) =>
                new PriorRow(
                    taxon.Name,
                    curve,
                    q,
                    taxon.Predictive[cell] / cells.Width,
                    points[cell] / cells.Width,
                    average[cell] / cells.Width
                )
        );

    public ShrunkenRow Newcomer(StockProfile stock) =>
        Describe(stock, Taxon.Update(taxon.Predictive, stock.Likelihood));

    private ShrunkenRow Describe(StockProfile stock, double[] chances)
    {
        var row = cells.Describe(stock.Name, chances);
        return new ShrunkenRow(
            stock.Name,
            taxon.Name,
            stock.IsNew,
            row.Value,
            row.Mean,
            row.Sd,
            row.Lower,
            row.Upper,
            cells.Below(chances, 1)
        );
    }

    private Estimate Marginal(string name, Func<HyperPoint, double> value)
    {
        var summary = new WeightedSample(taxon.Posterior).Summarise([.. taxon.Grid.Points.Select(value)]);
        return Estimate.Of(new Quantity(name).In(taxon.Name), summary) with { Mcse = null, Ess = null };
    }
}
