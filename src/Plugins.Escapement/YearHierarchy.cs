using Pipeline.Numerics.Functions;
using Pipeline.Numerics.Statistics;
using Pipeline.Plugins.Escapement.Dynamics;
using Pipeline.Plugins.Escapement.Sampling;
using Pipeline.Sdk.Findings;
using Pipeline.Sdk.Models;

namespace Pipeline.Plugins.Escapement;

/// <summary>The model as <c>hyper-mle</c> sees it. The years share sigma2, so it counts as a hyperparameter, which makes them independent.</summary>
internal sealed class YearHierarchy
{
    private readonly EscapementModel model;
    private readonly EscapementPriors priors;
    private readonly NormalErrors errors;

    /// <summary>Of mu_m, tau2_m, mu_s, tau2_s and sigma2. Null where it is free.</summary>
    private readonly double?[] known;

    public YearHierarchy(EscapementSettings settings, EscapementModel model)
    {
        if (settings.Structure != Structure.BothVary || settings.Errors != ErrorFamily.Normal)
            throw new InputException(
                null,
                "hyperparameters can be estimated apart only under 'structure: My-Sy' with normal errors. For the other forms use 'mcmc' alone."
            );

        (this.model, priors, errors) = (model, settings.Priors, new NormalErrors(settings.Transformation));
        known = [priors.MuM.Fixed, priors.Tau2M.Fixed, priors.MuS.Fixed, priors.Tau2S.Fixed, priors.Sigma2.Fixed];
        var peakResponse = model.Seasons.Average(season => errors.Response(season.Peak, season));
        FreeParameter[] all =
        [
            new(
                new("mu_m", "day of year"),
                settings.Window[0],
                settings.Window[1],
                model.Seasons.Average(season => season.LikelyMean)
            )
            {
                Spread = 5,
            },
            new(new("tau2_m", "days^2"), 0.01, 1e4, 25) { IsLog = true },
            new(new("mu_s", "ln days"), 0, Portable.Log(100), 2.5) { Spread = 0.3 },
            new(new("tau2_s"), 1e-4, 10, 0.05) { IsLog = true },
            new(new("sigma2"), 1e-8, 1e12, 0.02 * peakResponse * peakResponse) { IsLog = true },
        ];
        Free = [.. all.Where((_, i) => known[i] is null)];
    }

    public IReadOnlyList<FreeParameter> Free { get; }

    public double[] MomentEstimates(IReadOnlyDictionary<string, double> separate)
    {
        var means = Of(DrawLayout.ArrivalMean).ToArray();
        var logSds = Of(DrawLayout.ArrivalSd).Select(Portable.Log).ToArray();
        double[] moments =
        [
            Sample.Mean(means),
            Sample.Variance(means),
            Sample.Mean(logSds),
            Sample.Variance(logSds),
            double.NaN,
        ];
        return
        [
            .. moments
                .Where((_, i) => known[i] is null)
                .Zip(Free, (moment, free) => moment > free.Lower && moment < free.Upper ? moment : free.Start),
        ];

        IEnumerable<double> Of(Quantity quantity) =>
            model
                .Members.Select(label => quantity.In(label).Name)
                .Where(separate.ContainsKey)
                .Select(name => separate[name]);
    }

    public EscapementPriors Holding(double[] hyper)
    {
        var held = Array.ConvertAll(All(hyper), value => new Prior { Fixed = value });
        var result = priors with { MuM = held[0], Tau2M = held[1], MuS = held[2], Tau2S = held[3], Sigma2 = held[4] };
        return result.Check().FirstOrDefault() is { } problem
            ? throw new InputException(null, $"the estimate of {problem.Setting} must be above 0. Correct it.")
            : result;
    }

    public double[] Latent(int member, double[] draw)
    {
        var season = model.Seasons[member];
        var run = model.Layout.Read(draw, member);
        var curve = model.CreateCurve();
        curve.Set(run.Timing, season.Life);
        return
        [
            run.Timing.Mean,
            run.Timing.LogSd,
            errors.SumOfSquares(season, Array.ConvertAll(season.Days, curve.Alive), run.Visible),
        ];
    }

    public Func<double[], double> LogDensity(int member, double[] hyper)
    {
        var all = All(hyper);
        var (muM, tau2M, muS, tau2S, sigma2) = (all[0], all[1], all[2], all[3], all[4]);
        var constant = errors.Constant(model.Seasons[member], sigma2) - 0.5 * Portable.Log(tau2M * tau2S);
        return x =>
            constant
            - 0.5 * ((x[0] - muM) * (x[0] - muM) / tau2M + (x[1] - muS) * (x[1] - muS) / tau2S + x[2] / sigma2);
    }

    private double[] All(double[] hyper)
    {
        var next = 0;
        return Array.ConvertAll(known, value => value ?? hyper[next++]);
    }
}
