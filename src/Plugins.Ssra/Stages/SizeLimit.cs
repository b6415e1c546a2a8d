using Pipeline.Plugins.Ssra.Inputs;
using Pipeline.Plugins.Ssra.Model;
using Pipeline.Sdk.Models;

namespace Pipeline.Plugins.Ssra.Stages;

/// <summary>
/// Whether the data put an upper limit on a stock's size. Landings show only that it is large enough. A limit must come
/// from what is known of F, or from an index that the landings visibly moved.
/// </summary>
internal sealed class SizeLimit(SsraModel model, IReadOnlyDictionary<string, Estimate> estimates)
{
    /// <summary>What is known of F must rule out a stock this many times the top of r0's 95% interval.</summary>
    private const double LargerStock = 2;

    /// <summary>Estimates of Z rule a stock out if together they exceed its Z by so many standard errors.</summary>
    private const double DecisiveErrors = 3;

    /// <summary>exp(-1.92): the relative likelihood at the end of a 95% likelihood interval.</summary>
    private const double RuledOutLikelihood = 0.147;

    // The shares of a posterior that lie above its 95% interval, and between its median and the interval's top.
    private const double PosteriorAbove = 0.025;
    private const double PosteriorBetween = 0.475;

    /// <summary>Beside the swings of recruitment, no index shows that fishing has left this share of SSB.</summary>
    private const double BarelyFished = 0.8;

    private readonly Stock stock = model.Stock;
    private readonly Prior prior = model.Stock.Settings.Priors.R0;
    private readonly double medianR0 = estimates["r0"].Value ?? double.NaN;
    private readonly double upperR0 = estimates["r0"].Upper ?? double.NaN;

    /// <summary>Whether only the prior limits the size. A fixed r0 is taken as known.</summary>
    public bool IsMissing
    {
        get
        {
            if (prior.Fixed is not null || KnownFRulesOutLargerStock())
                return false;

            return !LikelihoodFallsAway() || IsBarelyFishedAtUpperLimit();
        }
    }

    private FishingYear[] FittedYears => stock.Years[..(stock.LastStep + 1)];

    /// <summary>A larger stock gives the same landings at a lower F, which may be known to be too low.</summary>
    private bool KnownFRulesOutLargerStock()
    {
        // A higher M leaves less of Z to fishing and fewer fish to a recruit, so it is the hardest to rule out.
        var parameters = MediansWith(LargerStock * upperR0);
        if (parameters.MortalityScale is not null)
            parameters = parameters with { MortalityScale = estimates["m_scale"].Upper };

        var path = MeanPath(parameters, year => year.Landings);
        var breaksBound = FittedYears.Zip(path).Any(step => step.Second.F < step.First.LowestF);
        return breaksBound || ExcessOfObservedZ(path, parameters.MortalityScale ?? 1) > DecisiveErrors;
    }

    /// <summary>The weighted mean of observed less predicted Z, in standard errors, or 0 with no Z.</summary>
    private double ExcessOfObservedZ(List<PathYear> path, double mortalityScale)
    {
        var weightedExcess = 0.0;
        var precision = 0.0;
        foreach (var (year, predicted) in FittedYears.Zip(path))
        {
            if (year.TotalMortality is not { } z)
                continue;

            var weight = 1 / (z.Se * z.Se);
            var predictedZ = MortalityLikelihood.PredictedZ(predicted.F, stock.MStar, mortalityScale);
            weightedExcess += weight * (z.Value - predictedZ);
            precision += weight;
        }

        return precision > 0 ? weightedExcess / Math.Sqrt(precision) : 0;
    }

    /// <summary>
    /// Whether the posterior ends because the likelihood does, and not because the prior does. A range's mean
    /// likelihood is in proportion to its share of the posterior over its share of the prior.
    /// </summary>
    private bool LikelihoodFallsAway()
    {
        var priorAbove = 1 - prior.Cdf(upperR0);
        var priorBetween = prior.Cdf(upperR0) - prior.Cdf(medianR0);
        var likelihoodAbove = PosteriorAbove / priorAbove;
        var likelihoodBetween = PosteriorBetween / priorBetween;
        return likelihoodAbove < RuledOutLikelihood * likelihoodBetween;
    }

    /// <summary>If so, every larger stock fits as well, however little of the posterior lies there.</summary>
    private bool IsBarelyFishedAtUpperLimit()
    {
        var parameters = MediansWith(upperR0);
        var fished = MeanPath(parameters, year => year.Landings);
        var unfished = MeanPath(parameters, _ => 0);
        return fished.Zip(unfished).All(step => step.First.Ssb > BarelyFished * step.Second.Ssb);
    }

    private StockParameters MediansWith(double r0)
    {
        var medians = model.Parameters.Select(parameter => estimates[parameter.Quantity.Name].Value ?? double.NaN);
        return model.ParameterLayout.Read([.. medians]) with { R0 = r0 };
    }

    /// <summary>The stock's history with no recruitment deviations.</summary>
    private List<PathYear> MeanPath(StockParameters parameters, Func<FishingYear, double> landingsOf)
    {
        var maxF = stock.Settings.MaxF;
        var productivity = new Productivity(stock.Biology, parameters);
        var population = FishPopulation.Initial(productivity, stock.Settings.RecruitmentLag, maxF);
        var path = new List<PathYear>();
        foreach (var year in FittedYears)
        {
            population.Recruit(logDeviation: 0);
            var f = population.SolveForF(landingsOf(year), maxF) ?? maxF;
            path.Add(new PathYear(f, population.Ssb));
            population.Survive(f);
        }

        return path;
    }

    private readonly record struct PathYear(double F, double Ssb);
}
