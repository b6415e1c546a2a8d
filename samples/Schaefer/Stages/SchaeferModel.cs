using Pipeline.Numerics.Functions;
using Pipeline.Numerics.Randomness;
using Pipeline.Sdk.Models;
using Pipeline.Sdk.Text;
using Schaefer.Inputs;
using Schaefer.Model;

namespace Schaefer.Stages;

/// <summary>
/// Binds the equations in Model/ to one stock's data, and offers them to the general stages.
/// <see cref="LikelihoodModel"/> gives it <c>mle</c>, <c>mcmc</c> and <c>compare</c>, and <see cref="IPlanModel"/>
/// gives it <c>plan</c>.
/// </summary>
internal sealed class SchaeferModel : LikelihoodModel, IPlanModel
{
    private const int ProjectionYears = 10;

    private static readonly Quantity GrowthRate = new("r", "1/year");
    private static readonly Quantity CarryingCapacity = new("k", "t");
    private static readonly Quantity Catchability = new("q");
    private static readonly Quantity SdOfLogIndex = new("sigma");
    private static readonly Quantity Msy = new("msy", "t");
    private static readonly Quantity FinalBiomass = new("biomass", "t");
    private static readonly Quantity BOverBmsy = new("b_over_bmsy");
    private static readonly Quantity Overfished = new("p_overfished") { IsProbability = true };

    private readonly IReadOnlyList<YearRow> years;
    private readonly IReadOnlyList<double> pastCatches;
    private readonly IReadOnlyList<double> plannedCatches;
    private readonly IReadOnlyList<Survey> surveys;

    public SchaeferModel(SchaeferSettings settings, IReadOnlyList<YearRow> years)
    {
        this.years = years;
        pastCatches = [.. years.Select(year => year.Catch)];
        plannedCatches = settings.Catches;
        surveys = [.. SurveysIn(years)];

        Parameters =
        [
            new Parameter(GrowthRate, settings.R, Setting: "r"),
            new Parameter(CarryingCapacity, settings.K, Setting: "k"),
            new Parameter(Catchability, settings.Q, Setting: "q"),
            new Parameter(SdOfLogIndex, settings.Sigma, Setting: "sigma"),
        ];
        Points = [.. surveys.Select(survey => survey.Point)];
        Plans = [.. plannedCatches.Select(annualCatch => $"catch-{annualCatch}")];
    }

    public override IReadOnlyList<Parameter> Parameters { get; }

    public override IReadOnlyList<Quantity> Derived { get; } = [Msy, FinalBiomass, BOverBmsy];

    public override IReadOnlyList<DataPoint> Points { get; }

    public IReadOnlyList<string> Plans { get; }

    public IReadOnlyList<string> Inputs { get; } = [GrowthRate.Name, CarryingCapacity.Name, FinalBiomass.Name];

    public IReadOnlyList<Quantity> Outcomes { get; } = [BOverBmsy, Overfished];

    public override PointFit[] Fit(double[] draw)
    {
        var (stock, index) = ParameterValues.From(draw);
        var history = stock.BiomassHistory(pastCatches);

        // The catches were really taken, so values under which they wipe the stock out are impossible.
        var survives = history[^1] > 0;

        var fits = new List<PointFit>();
        foreach (var survey in surveys)
        {
            var biomass = history[survey.YearsFromStart];
            var logIndex = survey.Point.Response;
            var logLikelihood = survives ? index.LogLikelihood(logIndex, biomass) : double.NegativeInfinity;
            fits.Add(new PointFit(index.ExpectedLogIndex(biomass), index.VarianceOfLog, logLikelihood));
        }

        return [.. fits];
    }

    public override double[] Derive(double[] parameters)
    {
        var stock = ParameterValues.From(parameters).Stock;
        var finalBiomass = stock.BiomassHistory(pastCatches)[^1];
        return [stock.Msy, finalBiomass, finalBiomass / stock.Bmsy];
    }

    /// <summary>Projects the stock under a constant catch. The dynamics have no noise, so the seed is unused.</summary>
    public double[] Simulate(int plan, double[] inputs, Seed seed)
    {
        var (stock, biomass) = ProjectionStart.From(inputs);
        for (var year = 0; year < ProjectionYears; year++)
            biomass = stock.NextBiomass(biomass, plannedCatches[plan]);

        var isOverfished = biomass < stock.Bmsy;
        return [biomass / stock.Bmsy, isOverfished ? 1 : 0];
    }

    public override IReadOnlyList<string> Conclude(IReadOnlyDictionary<string, Estimate> estimates)
    {
        // Every stage that uses the model asks for this, and not all of them estimate these quantities.
        var msy = estimates.GetValueOrDefault(Msy.Name)?.Value;
        var status = estimates.GetValueOrDefault(BOverBmsy.Name)?.Value;
        if (msy is null || status is null)
            return [];

        var lastYear = years[^1].Year;
        return [$"MSY is {Words.Number(msy.Value)} t. After {lastYear}, biomass is {status:0.00} times B_msy."];
    }

    private static IEnumerable<Survey> SurveysIn(IReadOnlyList<YearRow> years)
    {
        foreach (var (yearsFromStart, row) in years.Index())
        {
            if (row.Index is null)
                continue;

            // The likelihood is that of ln I. The Jacobian lets 'compare' set it beside a model of I itself.
            var logIndex = Portable.Log(row.Index.Value);
            var point = new DataPoint($"index[{row.Year}]", row.Index.Value, logIndex, LogJacobian: -logIndex);
            yield return new Survey(yearsFromStart, point);
        }
    }

    /// <summary>A year in which the index was observed.</summary>
    private sealed record Survey(int YearsFromStart, DataPoint Point);

    /// <summary>Gives names to values that arrive in the order of <see cref="Parameters"/>.</summary>
    private readonly record struct ParameterValues(SurplusProduction Stock, SurveyIndex Index)
    {
        public static ParameterValues From(double[] values)
        {
            var stock = new SurplusProduction(GrowthRate: values[0], CarryingCapacity: values[1]);
            var index = new SurveyIndex(Catchability: values[2], SdOfLog: values[3]);
            return new ParameterValues(stock, index);
        }
    }

    /// <summary>Gives names to values that arrive in the order of <see cref="Inputs"/>.</summary>
    private readonly record struct ProjectionStart(SurplusProduction Stock, double Biomass)
    {
        public static ProjectionStart From(double[] inputs)
        {
            var stock = new SurplusProduction(GrowthRate: inputs[0], CarryingCapacity: inputs[1]);
            return new ProjectionStart(stock, Biomass: inputs[2]);
        }
    }
}
