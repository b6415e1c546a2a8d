using Pipeline.Numerics.Functions;
using Pipeline.Numerics.Randomness;
using Pipeline.Plugins.Ssra.Inputs;
using Pipeline.Plugins.Ssra.Kernels;
using Pipeline.Plugins.Ssra.Model;
using Pipeline.Sdk.Models;

namespace Pipeline.Plugins.Ssra.Stages.Checks;

/// <summary>Draws a true stock from a model's priors, and observes it as the real stock was observed.</summary>
internal sealed class StockSimulator(SsraModel model) : ISimulatingModel
{
    private readonly Stock stock = model.Stock;

    /// <returns>Null if the stock that was drawn could not have had this history of landings.</returns>
    public Replicate? Simulate(Seed seed)
    {
        var random = seed.Open();
        var path = PriorPath.Draw(model, random);
        if (!IsPossible(path))
            return null;

        var surveys = new Survey[stock.Surveys.Length];
        for (var place = 0; place < surveys.Length; place++)
            surveys[place] = ObserveSurvey(place, path, random);
        var years = ObserveMortality(path, random);

        // Deriving the truth rescales the path's indices, so it must come after they are observed.
        var truth = Truth(path);
        var simulated = new Stock(stock.Biology, years, surveys, stock.Settings, stock.Depensation);
        return new Replicate(new SsraModel(simulated), truth);
    }

    /// <summary>An observation of a new value, with the real one's CV.</summary>
    private static Observation WithCvOf(Observation real, double value) => new(value, value * real.Se / real.Value);

    private bool IsPossible(PriorPath path)
    {
        foreach (var (step, year) in stock.Years.Index())
        {
            var f = path.History[SeriesRow.F, step];
            var vulnerableBiomass = path.History[SeriesRow.VulnerableBiomass, step];
            if (!ParticleWeight.IsPossible(f, year.LowestF, year.HighestF, vulnerableBiomass))
                return false;
        }

        return true;
    }

    private Survey ObserveSurvey(int place, PriorPath path, RandomStream random)
    {
        var values = ObserveValues(place, path, random);
        var lambdas = ObserveLambdas(place, values, path, random);
        return stock.Surveys[place] with { Values = values, Lambdas = lambdas };
    }

    /// <summary>An index has lognormal errors, however it is fitted.</summary>
    private Observation?[] ObserveValues(int place, PriorPath path, RandomStream random)
    {
        var survey = stock.Surveys[place];
        var extraSd = model.ParameterLayout.ReadExtraSd(path.Parameters, place);
        var values = new Observation?[survey.Values.Length];
        for (var step = 0; step < values.Length; step++)
        {
            if (survey.Values[step] is not { } real)
                continue;

            var logError = Math.Sqrt(LevelLikelihood.Variance(real, extraSd)) * random.NextNormal();
            var trueValue = path.History[SeriesRow.SurveyIndex(place), step];
            values[step] = WithCvOf(real, trueValue * Portable.Exp(logError));
        }

        return values;
    }

    /// <summary>
    /// The ratios of an index share its values' errors, as real ones do. Ratios that were given as such have normal
    /// errors of their own.
    /// </summary>
    private Observation?[] ObserveLambdas(int place, Observation?[] values, PriorPath path, RandomStream random)
    {
        var survey = stock.Surveys[place];
        var lambdas = new Observation?[survey.Lambdas.Length];
        for (var step = 0; step < lambdas.Length; step++)
        {
            if (survey.Lambdas[step] is not { } real)
                continue;

            var previousStep = survey.PreviousStep(step);
            if (values[step] is { } observed)
            {
                var previous = values[previousStep]!.Value;
                lambdas[step] = WithCvOf(real, GradientLikelihood.Lambda(observed.Value, previous.Value));
            }
            else
            {
                var trueLambda = StockSeries.Lambda(path.History, SeriesRow.SurveyIndex(place), step, previousStep);
                lambdas[step] = real with { Value = trueLambda + real.Se * random.NextNormal() };
            }
        }

        return lambdas;
    }

    private FishingYear[] ObserveMortality(PriorPath path, RandomStream random)
    {
        FishingYear[] years = [.. stock.Years];
        for (var step = 0; step < years.Length; step++)
        {
            if (years[step].TotalMortality is not { } real)
                continue;

            var z = path.History[SeriesRow.Z, step] + real.Se * random.NextNormal();
            years[step] = years[step] with { TotalMortality = new Observation(z, real.Se) };
        }

        return years;
    }

    /// <summary>The true values of the main quantities that a fit estimates, apart from probabilities.</summary>
    private Dictionary<string, double> Truth(PriorPath path)
    {
        var truth = new Dictionary<string, double>();
        foreach (var (parameter, value) in model.Parameters.Zip(path.Parameters))
        {
            if (parameter.Prior.Fixed is null)
                AddIfMain(parameter.Quantity, value);
        }

        var derived = model.Derive(path.Parameters, path.History, path.State);
        foreach (var (quantity, value) in model.Derived.Zip(derived))
            AddIfMain(quantity, value);
        return truth;

        void AddIfMain(Quantity quantity, double value)
        {
            if (quantity.IsMain && !quantity.IsProbability)
                truth.Add(quantity.Name, value);
        }
    }
}
