using Pipeline.Numerics.Functions;
using Pipeline.Numerics.Statistics;
using Pipeline.Plugins.Escapement.Inputs;
using Pipeline.Plugins.Escapement.Kernels;
using Pipeline.Plugins.Escapement.Model;
using Pipeline.Plugins.Escapement.Sampling;
using Pipeline.Sdk.Findings;
using Pipeline.Sdk.Models;

namespace Pipeline.Plugins.Escapement.Stages;

/// <summary>
/// The model as <c>hyper-mle</c> sees it. That stage needs years that are independent given the hyperparameters. The
/// years share sigma2, so it counts as a hyperparameter here.
/// </summary>
internal sealed class YearHierarchy
{
    /// <summary>sigma2 starts at this share of the squared peak count, on the transformed scale.</summary>
    private const double TypicalRelativeVariance = 0.02;

    private readonly EscapementModel model;
    private readonly ModelPriors priors;
    private readonly NormalErrors errors;

    public YearHierarchy(EscapementModel model)
    {
        var settings = model.Settings;
        if (settings.Structure != Structure.BothVary || settings.Errors != ErrorFamily.Normal)
        {
            throw new InputException(
                null,
                "hyperparameters can be estimated apart only under 'structure: My-Sy' with normal errors. "
                    + "For the other forms use 'mcmc' alone."
            );
        }

        this.model = model;
        priors = settings.Priors;
        errors = new NormalErrors(settings.Transformation);
        Free = [.. FreeParameters()];
    }

    /// <summary>The hyperparameters that the user has not fixed. An array <c>hyper</c> holds their values.</summary>
    public IReadOnlyList<FreeParameter> Free { get; }

    /// <summary>
    /// The moments of the years' separate estimates. Where one is of no use, the usual start stands in.
    /// </summary>
    public double[] MomentEstimates(IReadOnlyDictionary<string, double> separate)
    {
        var meanDays = EstimatesOf(Reported.ArrivalMean, separate);
        var logSds = Array.ConvertAll(EstimatesOf(Reported.ArrivalSd, separate), Portable.Log);
        Dictionary<Quantity, double> moments = new()
        {
            [Reported.MuM] = Sample.Mean(meanDays),
            [Reported.Tau2M] = Sample.Variance(meanDays),
            [Reported.MuS] = Sample.Mean(logSds),
            [Reported.Tau2S] = Sample.Variance(logSds),
        };
        return [.. Free.Select(MomentOrStart)];

        double MomentOrStart(FreeParameter parameter)
        {
            var moment = moments.GetValueOrDefault(parameter.Quantity, double.NaN);
            return moment > parameter.Lower && moment < parameter.Upper ? moment : parameter.Start;
        }
    }

    public ModelPriors PriorsFixedAt(double[] hyper)
    {
        var shared = Read(hyper);
        var fixedPriors = priors with
        {
            MuM = new Prior { Fixed = shared.MuM },
            Tau2M = new Prior { Fixed = shared.Tau2M },
            MuS = new Prior { Fixed = shared.MuS },
            Tau2S = new Prior { Fixed = shared.Tau2S },
            Sigma2 = new Prior { Fixed = shared.Dispersion },
        };
        var problem = fixedPriors.Check().FirstOrDefault();
        if (problem is not null)
            throw new InputException(null, $"the estimate of {problem.Setting} must be above 0. Correct it.");

        return fixedPriors;
    }

    /// <summary>One year's <see cref="YearStatistics"/> in one draw.</summary>
    public double[] Latent(int member, double[] draw)
    {
        var season = model.FittedSeasons[member];
        var run = model.Layout.Read(draw, member);
        var curve = model.CreateCurve();
        curve.Set(run.Timing, season.Life);
        var sharesAlive = Array.ConvertAll(season.Days, curve.ShareAlive);
        var sumOfSquares = errors.SumOfSquares(season, sharesAlive, run.Visible);
        return new YearStatistics(run.Timing.MeanDay, run.Timing.LogSd, sumOfSquares).ToArray();
    }

    public Func<double[], double> LogDensity(int member, double[] hyper)
    {
        var factor = new YearFactor(model.FittedSeasons[member], errors, Read(hyper));
        return latent => factor.LogDensity(YearStatistics.From(latent));
    }

    /// <summary>The bounds are far wider than any real run needs, and the starts are typical of pink salmon.</summary>
    private IEnumerable<FreeParameter> FreeParameters()
    {
        if (priors.MuM.Fixed is null)
        {
            var window = model.Settings.EntryWindow;
            var likelyDay = model.FittedSeasons.Average(season => season.LikelyMeanDay);
            yield return new(Reported.MuM, window.FirstDay, window.LastDay, Start: likelyDay) { Spread = 5 };
        }

        if (priors.Tau2M.Fixed is null)
            yield return new(Reported.Tau2M, Lower: 0.01, Upper: 1e4, Start: 25) { IsLog = true };

        if (priors.MuS.Fixed is null)
        {
            var logWidestSd = Portable.Log(TimingBounds.WidestSd);
            yield return new(Reported.MuS, TimingBounds.LogNarrowestSd, logWidestSd, Start: 2.5) { Spread = 0.3 };
        }

        if (priors.Tau2S.Fixed is null)
            yield return new(Reported.Tau2S, Lower: 1e-4, Upper: 10, Start: 0.05) { IsLog = true };

        if (priors.Sigma2.Fixed is null)
        {
            var peak = model.FittedSeasons.Average(season => errors.Transform(season.PeakCount, season.PeakCount));
            var start = TypicalRelativeVariance * peak * peak;
            yield return new(new Quantity(errors.DispersionName), Lower: 1e-8, Upper: 1e12, start) { IsLog = true };
        }
    }

    /// <summary>Joins the fixed values to the free ones, which come in the order of <see cref="Free"/>.</summary>
    private SharedParameters Read(double[] hyper)
    {
        var free = new Queue<double>(hyper);
        var muM = priors.MuM.Fixed ?? free.Dequeue();
        var tau2M = priors.Tau2M.Fixed ?? free.Dequeue();
        var muS = priors.MuS.Fixed ?? free.Dequeue();
        var tau2S = priors.Tau2S.Fixed ?? free.Dequeue();
        var sigma2 = priors.Sigma2.Fixed ?? free.Dequeue();
        return new SharedParameters(muM, tau2M, muS, tau2S, sigma2);
    }

    /// <summary>A quantity's estimates, from the years that have one.</summary>
    private double[] EstimatesOf(Quantity quantity, IReadOnlyDictionary<string, double> separate)
    {
        var names = model.FittedSeasons.Select(quantity.NameIn);
        return [.. names.Where(separate.ContainsKey).Select(name => separate[name])];
    }
}
