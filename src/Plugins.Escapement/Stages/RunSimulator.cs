using Pipeline.Numerics.Randomness;
using Pipeline.Plugins.Escapement.Inputs;
using Pipeline.Plugins.Escapement.Kernels;
using Pipeline.Plugins.Escapement.Model;
using Pipeline.Plugins.Escapement.Sampling;
using Pipeline.Sdk.Models;

namespace Pipeline.Plugins.Escapement.Stages;

/// <summary>Draws runs from a model's priors, and counts them on its survey days.</summary>
/// <param name="design">The seasons to simulate. Their days are used, but not their counts.</param>
internal sealed class RunSimulator(EscapementModel model, Season[] design, SimulatorSettings simulation)
    : ISimulatingModel
{
    private readonly EscapementSettings settings = model.Settings;
    private readonly CountErrors errors = model.Settings.CreateErrors();

    /// <summary>Null if a run falls outside the model's bounds, or if no fish are counted in some year.</summary>
    public Replicate? Simulate(Seed seed)
    {
        var random = seed.Open();
        var truth = new Dictionary<string, double>();
        var shared = DrawShared(random, truth);

        var curve = model.CreateCurve();
        var simulated = new List<Season>();
        foreach (var season in design)
        {
            var timing = DrawTiming(season, shared, random);
            var isFinite = double.IsFinite(timing.MeanDay + timing.LogSd + shared.Dispersion);
            if (!isFinite || settings.TimingBounds.Exclude(timing))
                return null;

            var escapement = simulation.Escapement.Quantile(random.NextUniform());
            var visible = escapement * season.Efficiency.Stated * season.Efficiency.Factor(random.NextNormal());
            curve.Set(timing, season.Life);
            simulated.Add(season.WithSurveys(DrawCounts(SurveysOf(season), curve, visible, shared.Dispersion, random)));

            var isJudged = season == design[0] || season == design[^1];
            if (isJudged)
                truth[Reported.Escapement.NameIn(season)] = escapement;
        }

        if (!simulated.TrueForAll(season => season.Series.SawFish))
            return null;

        return new Replicate(new EscapementModel(settings, [.. simulated]), truth);
    }

    /// <summary>Draws the shared parameters, and adds those that are not fixed to the truth.</summary>
    private SharedParameters DrawShared(RandomStream random, Dictionary<string, double> truth)
    {
        var priors = settings.Priors;
        var muM = Draw(Reported.MuM.Name, priors.MuM);
        var muS = Draw(Reported.MuS.Name, priors.MuS);
        var tau2M = settings.MeanDayVaries ? Draw(Reported.Tau2M.Name, priors.Tau2M) : 0;
        var tau2S = settings.SdVaries ? Draw(Reported.Tau2S.Name, priors.Tau2S) : 0;
        var dispersion = Draw(errors.DispersionName, priors.OfDispersion(errors));
        return new SharedParameters(muM, tau2M, muS, tau2S, dispersion);

        double Draw(string name, Prior prior)
        {
            if (prior.Fixed is { } known)
                return known;

            truth[name] = prior.Quantile(random.NextUniform());
            return truth[name];
        }
    }

    private static Timing DrawTiming(Season season, SharedParameters shared, RandomStream random)
    {
        var meanDay = shared.MeanDays.ValueAt(random.NextNormal());
        var logSd = shared.LogSds.ValueAt(random.NextNormal());
        var logLifeFactor = season.Life.SdOfLog * random.NextNormal();
        return new Timing(meanDay, logSd, logLifeFactor);
    }

    /// <summary>The season's surveys. Those of the last year stop at <c>last_day</c>.</summary>
    private Survey[] SurveysOf(Season season)
    {
        if (season != design[^1] || simulation.LastDay is null)
            return season.Series.Surveys;

        return Array.FindAll(season.Series.Surveys, survey => survey.Day <= simulation.LastDay);
    }

    private Survey[] DrawCounts(
        Survey[] surveys,
        RunCurve curve,
        double visible,
        double dispersion,
        RandomStream random
    )
    {
        var expectedPeak = visible * surveys.Max(survey => curve.ShareAlive(survey.Day));
        var counted = new Survey[surveys.Length];
        for (var i = 0; i < surveys.Length; i++)
        {
            var expected = visible * curve.ShareAlive(surveys[i].Day);
            var count = errors.Draw(expected, expectedPeak, dispersion, random);
            counted[i] = surveys[i] with { Count = count };
        }

        return counted;
    }
}
