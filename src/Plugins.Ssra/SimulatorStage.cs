using Pipeline.Numerics.Functions;
using Pipeline.Numerics.Randomness;
using Pipeline.Plugins.Ssra.Dynamics;
using Pipeline.Sdk.Findings;
using Pipeline.Sdk.Models;
using Pipeline.Sdk.Settings;
using Pipeline.Sdk.Stages;

namespace Pipeline.Plugins.Ssra;

internal sealed class SimulatorStage()
    : ModelStage<NoSettings, StockSimulator>(
        "ssra.simulator",
        "For 'calibrate': stocks drawn from a model's priors that can sustain its landings, observed in its years and with its errors.",
        [Port.Model<SsraModel>("model", "The stock. The values of its observations are not used.")]
    )
{
    protected override StockSimulator Build(NoSettings settings, IStageInputs inputs, Action<Finding> report) =>
        new(inputs.Model<SsraModel>("model"));
}

internal sealed class StockSimulator(SsraModel model) : ISimulatingModel
{
    private readonly Stock stock = model.Stock;

    public Replicate? Simulate(Seed seed)
    {
        var random = seed.Open();
        var (parameters, history, state) = PriorPath.Draw(model, random);
        if (
            !stock
                .Years.Index()
                .All(year =>
                    history[SeriesRow.F, year.Index] is var f
                    && f >= year.Item.LowestF
                    && f <= year.Item.HighestF
                    && history[SeriesRow.Index, year.Index] > 0
                )
        )
            return null;

        Survey[] surveys = [.. stock.Surveys.Select((_, i) => Observe(i, parameters, history, random))];
        FishingYear[] years =
        [
            .. stock.Years.Select(
                (year, step) =>
                    year.Mortality is { } z
                        ? year with
                        {
                            Mortality = z with { Value = history[SeriesRow.Z, step] + z.Se * random.NextNormal() },
                        }
                        : year
            ),
        ];
        var truth = model
            .Parameters.Zip(parameters)
            .Where(pair => pair.First.Prior.Fixed is null)
            .Select(pair => (pair.First.Quantity, Value: pair.Second))
            .Concat(
                model.Derived.Zip(model.Derive(parameters, history, state), (quantity, value) =>
                    (Quantity: quantity, Value: value)
                )
            )
            .Where(pair => pair.Quantity is { IsMain: true, IsProbability: false });
        return new Replicate(
            new SsraModel(new Stock(stock.Biology, years, surveys, stock.Settings, stock.Depensation)),
            truth.ToDictionary(pair => pair.Quantity.Name, pair => pair.Value)
        );
    }

    /// <summary>An index has lognormal errors however it is fitted, so its ratios share them as real ones do. Ratios given as such have their own.</summary>
    private Survey Observe(int index, double[] parameters, double[,] history, RandomStream random)
    {
        var (survey, row) = (stock.Surveys[index], SeriesRow.Survey(index));
        var extra = stock.Layout.ExtraSd[index] is { } place ? parameters[place] : survey.ExtraSd;
        Observation?[] values =
        [
            .. survey.Values.Select(
                (old, step) =>
                    old is { } design
                        ? Rescaled(
                            design,
                            history[row, step]
                                * Portable.Exp(
                                    Math.Sqrt(Survey.LogVariance(design) + extra * extra) * random.NextNormal()
                                )
                        )
                        : (Observation?)null
            ),
        ];
        Observation?[] ratios =
        [
            .. survey.Ratios.Select(
                (old, step) =>
                    old is not { } design ? (Observation?)null
                    : values[step] is { } seen
                        ? Rescaled(design, seen.Value / values[survey.Previous(step)]!.Value.Value)
                    : design with
                    {
                        Value =
                            history[row, step] / history[row, survey.Previous(step)] + design.Se * random.NextNormal(),
                    }
            ),
        ];
        return survey with { Values = values, Ratios = ratios };

        static Observation Rescaled(Observation design, double value) => new(value, value * design.Se / design.Value);
    }
}
