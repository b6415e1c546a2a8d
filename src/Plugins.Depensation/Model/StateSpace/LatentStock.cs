using Pipeline.Numerics.Differentiation;
using Pipeline.Numerics.Functions;
using Pipeline.Sdk.Differentiable;
using static Pipeline.Sdk.Differentiable.Distribution;

namespace Pipeline.Plugins.Depensation.Model.StateSpace;

/// <summary>
/// One stock in the state-space form. Its true x = ln(S / S*) follows <see cref="Feedback"/>'s equation with normal
/// steps, the spawners reported are x with <see cref="SpawnerError"/>, and recruits follow equation 10 at x.
/// </summary>
/// <param name="feedback">Null if its recruits are not taken to become its spawners.</param>
internal sealed class LatentStock(Stock stock, SpawnerError error, Feedback? feedback, ErrorModel errors)
{
    /// <summary>The sd of a prior that says nothing of a level, on the log scale.</summary>
    private const double VagueSd = 3;

    /// <summary>The allowance for feedback holds for small changes of slope, so it favours none beyond this.</summary>
    private const double SteepestCounted = 2;
    private const double SlopeCorner = 0.2;

    private readonly double[] reportedX = error.LogShares(stock);

    /// <summary>About their mean, which frees them of units.</summary>
    private readonly double[] logRecruits = Centred(Array.ConvertAll(stock.Pairs, pair => Portable.Log(pair.Recruits)));

    private readonly SerialErrors.Link[]? links =
        errors.Form == ErrorForm.Ar1 ? new SerialErrors(stock, errors.YearStep).Links : null;

    public void Define(ModelBuilder model, SmoothCurve curve)
    {
        // The curve's height is taken at the stock's usual spawners, where it depends least on the curve's shape.
        var height = model.RandomEffect($"height[{stock.Name}]", Normal(0, VagueSd));
        var logRStar = height - curve.LogRecruits(reportedX.Average());
        var sigma = model.Parameter($"sigma[{stock.Name}]", LogNormal(median: 0.5, sdlog: 0.7));
        var rho = links is null ? 0 : model.Parameter($"rho[{stock.Name}]", RhoPrior);
        var dynamics = error.Cv > 0 ? DeclareDynamics(model) : null;

        var x = new Real[stock.Pairs.Length];
        var residuals = new Real[x.Length];
        var observed = new double[x.Length];
        for (var t = 0; t < x.Length; t++)
        {
            x[t] = dynamics is null ? reportedX[t] : TrueSpawners(model, t, Next(dynamics, t, x, observed));
            var expected = logRStar + curve.LogRecruits(x[t]);
            var recruitment = Recruitment(t, expected, sigma, rho, residuals);
            observed[t] = model.Observe($"log_recruits[{Label(t)}]", logRecruits[t], recruitment);
            residuals[t] = observed[t] - expected;
        }

        if (feedback is not null)
            model.Penalise($"feedback[{stock.Name}]", FeedbackPenalty(feedback, curve));
    }

    private static Distribution RhoPrior => Normal(0.3, 0.4).Within(-SerialErrors.HighestRho, SerialErrors.HighestRho);

    private static double[] Centred(double[] values)
    {
        var mean = values.Average();
        return Array.ConvertAll(values, value => value - mean);
    }

    private string Label(int t) => $"{stock.Name},{stock.Pairs[t].Year}";

    private Dynamics DeclareDynamics(ModelBuilder model) =>
        new(
            Level: model.RandomEffect($"level[{stock.Name}]", Normal(reportedX.Average(), VagueSd)),
            Persistence: model.RandomEffect($"persistence[{stock.Name}]", Normal(0.5, 0.4)),
            Gain: feedback is null ? 0 : model.RandomEffect($"gain[{stock.Name}]", Normal(0.4, 0.4)),
            StepSd: model.Parameter($"step_sd[{stock.Name}]", LogNormal(median: 0.3, sdlog: 0.6))
        );

    /// <summary>
    /// The distribution of one year's true x, given the years before it. After a gap it starts afresh.
    /// </summary>
    private Distribution Next(Dynamics dynamics, int t, Real[] x, double[] observedRecruits)
    {
        var usualX = reportedX.Average();
        if (stock.IndexBefore(t, 1) is not { } last)
            return Normal(usualX, VagueSd);

        var expected = dynamics.Level + dynamics.Persistence * (x[last] - usualX);
        if (feedback is not null && stock.IndexBefore(t, feedback.Lag) is { } brood)
            expected += dynamics.Gain * observedRecruits[brood];
        return Normal(expected, dynamics.StepSd);
    }

    private Real TrueSpawners(ModelBuilder model, int t, Distribution next)
    {
        var x = model.RandomEffect($"log_s[{Label(t)}]", next, start: reportedX[t]);
        model.Observe($"log_spawners[{Label(t)}]", reportedX[t], Normal(x, error.Sd));
        return x;
    }

    /// <summary>Equation 10, or its form in <see cref="SerialErrors"/>.</summary>
    private Distribution Recruitment(int t, Real expected, Real sigma, Real rho, Real[] residuals)
    {
        if (links?[t] is not { Exists: true } link)
            return Normal(expected, sigma);

        var correlation = rho;
        for (var step = 1; step < link.Steps; step++)
            correlation *= rho;
        return Normal(
            expected + correlation * residuals[link.Previous],
            sigma * Real.Sqrt(1 - correlation * correlation)
        );
    }

    /// <summary>
    /// Latent spawners alone do not answer feedback. A run of good years raises both the curve's estimated height and
    /// the later spawners, so fitting each stock's height flattens its curve. The score for any parameter of the shape
    /// is then too low, on average, by the mean over years of the spawners' sensitivity to the height, times the
    /// derivative of the curve's slope in that parameter. This is the prior on the shape that gives that back.
    /// </summary>
    private Real FeedbackPenalty(Feedback known, SmoothCurve curve)
    {
        var sensitivities = known.Sensitivities(stock);
        var slopes = reportedX.Select(x => curve.Slope(Math.Min(x, 0)));
        var shortfalls = slopes.Select(slope => Real.SmoothMax(SteepestCounted - slope, floor: 0, SlopeCorner));
        var terms = sensitivities.Zip(shortfalls, (sensitivity, shortfall) => sensitivity * shortfall);
        return Real.Sum(terms) / reportedX.Length;
    }

    /// <summary>The terms of <see cref="Feedback"/>'s equation, about the usual spawners and recruits.</summary>
    private sealed record Dynamics(Real Level, Real Persistence, Real Gain, Real StepSd);
}
