using Pipeline.Numerics.Functions;
using Pipeline.Numerics.Randomness;
using Pipeline.Sdk.Models;
using Pipeline.Sdk.Text;

namespace Schaefer;

/// <summary>B' = B + r B (1 - B / K) - C, seen through an index with lognormal errors.</summary>
internal sealed class SchaeferModel(SchaeferSettings settings, IReadOnlyList<YearRow> years)
    : LikelihoodModel,
        IPlanModel
{
    private const int Horizon = 10;

    public override IReadOnlyList<Parameter> Parameters { get; } =
    [
        new(new("r", "1/year"), settings.R, "r"),
        new(new("k", "t"), settings.K, "k"),
        new(new("q"), settings.Q, "q"),
        new(new("sigma"), settings.Sigma, "sigma"),
    ];

    public override IReadOnlyList<Quantity> Derived { get; } =
    [new("msy", "t"), new("biomass", "t"), new("b_over_bmsy")];

    // Portable's functions give the same bits on every machine. Math.Log does not.
    public override IReadOnlyList<DataPoint> Points { get; } =
    [
        .. years
            .Where(year => year.Index is not null)
            .Select(year => new DataPoint(
                $"index[{year.Year}]",
                year.Index!.Value,
                Portable.Log(year.Index.Value),
                -Portable.Log(year.Index.Value)
            )),
    ];

    public IReadOnlyList<string> Plans { get; } = [.. settings.Catches.Select(amount => $"catch-{amount}")];

    public IReadOnlyList<string> Inputs { get; } = ["r", "k", "biomass"];

    public IReadOnlyList<Quantity> Outcomes { get; } =
    [new("b_over_bmsy"), new("p_overfished") { IsProbability = true }];

    public override PointFit[] Fit(double[] draw)
    {
        var (biomass, q, sigma) = (History(draw), draw[2], draw[3]);
        var expected = years
            .Index()
            .Where(year => year.Item.Index is not null)
            .Select(year => Portable.Log(q * biomass[year.Index]));
        return
        [
            .. Points.Zip(expected, (point, mean) =>
                new PointFit(
                    mean,
                    sigma * sigma,
                    biomass[^1] > 0 ? Normal.LogDensity(point.Response, mean, sigma) : double.NegativeInfinity
                )
            ),
        ];
    }

    public override double[] Derive(double[] parameters)
    {
        var (r, k, biomass) = (parameters[0], parameters[1], History(parameters)[^1]);
        return [r * k / 4, biomass, biomass / (k / 2)];
    }

    public double[] Simulate(int plan, double[] inputs, Seed seed)
    {
        var (r, k, biomass) = (inputs[0], inputs[1], inputs[2]);
        for (var year = 0; year < Horizon; year++)
            biomass = Next(biomass, r, k, settings.Catches[plan]);
        return [biomass / (k / 2), biomass < k / 2 ? 1 : 0];
    }

    public override IReadOnlyList<string> Conclude(IReadOnlyDictionary<string, Estimate> estimates) =>
        estimates.GetValueOrDefault("msy")?.Value is { } msy && estimates["b_over_bmsy"].Value is { } status
            ? [$"MSY is {Words.Number(msy)} t. After {years[^1].Year}, biomass is {status:0.00} times B_msy."]
            : [];

    private static double Next(double biomass, double r, double k, double taken) =>
        Math.Max(0, biomass + r * biomass * (1 - biomass / k) - taken);

    /// <summary>Biomass at the start of each year, and after the last.</summary>
    private double[] History(double[] parameters)
    {
        var biomass = new double[years.Count + 1];
        biomass[0] = parameters[1];
        for (var i = 0; i < years.Count; i++)
            biomass[i + 1] = Next(biomass[i], parameters[0], parameters[1], years[i].Catch);
        return biomass;
    }
}
