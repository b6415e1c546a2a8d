using CsCheck;
using MathNet.Numerics.Integration;
using Pipeline.Numerics.Randomness;
using Pipeline.Plugins.Escapement.Kernels;
using Pipeline.Plugins.Escapement.Model;
using Pipeline.Plugins.Escapement.Sampling;

namespace Pipeline.Tests.Plugins.Escapement;

/// <summary>Holds each fast form against the plain equations.</summary>
public class KernelTests
{
    /// <summary>Windows of many lengths, each with a run that peaks in it or up to 20 days outside.</summary>
    private static readonly Gen<(EntryWindow Window, Timing Timing)> Runs =
        from first in Gen.Int[1, 400]
        from length in Gen.Int[3, 200]
        from meanDay in Gen.Double[first - 20, first + length + 19]
        from logSd in Gen.Double[0, 4.6]
        from logLifeFactor in Gen.Double[-1, 1]
        select (new EntryWindow(first, first + length - 1), new Timing(meanDay, logSd, logLifeFactor));

    private static readonly Gen<StatedLife> Lives = Gen.Select(
        Gen.Double[0.5, 40],
        Gen.Double[-0.2, 0.2],
        Gen.Bool,
        (days, phi2, isMean) => new StatedLife(days, phi2, isMean)
    );

    [Fact]
    public void The_entry_weights_are_the_models_arrivals() =>
        Runs.Holds(x =>
        {
            var (window, timing) = x;
            var sd = Math.Exp(timing.LogSd);
            var arrivals = new Arrivals(window, timing.MeanDay, sd);
            var weights = new EntryWeights(window.Length);
            weights.Fill(timing.MeanDay - window.FirstDay, 1 / (sd * sd));

            var entered = 0.0;
            foreach (var (index, day) in window.Days.Index())
            {
                Near(entered, weights.AddFirst(index, 0) / weights.Total);
                Near(arrivals.Share(day), weights[index] / weights.Total);
                entered += arrivals.Share(day);
            }
        });

    [Fact]
    public void The_run_curve_is_the_models_run() =>
        Gen.Select(Runs, Lives, Gen.Int[-5, 230])
            .Holds(
                x =>
                {
                    var ((window, timing), life, daysIn) = x;
                    var day = window.FirstDay + daysIn;
                    var curve = new RunCurve(window, life.Phi2);
                    curve.Set(timing, life);

                    SpawningRun Plain(double stretch) =>
                        SpawningRun.Of(window, life with { Days = stretch * life.Days }, new(timing, 1, 1));

                    Near(Plain(1).Entries(day), curve.ShareEntering(day));

                    // A life within rounding of a whole day leaves a share that is all rounding, so it is bracketed.
                    Assert.InRange(
                        curve.ShareAlive(day),
                        (1 - 1e-9) * Plain(1 - 1e-11).ShareAlive(day) - 1e-140,
                        (1 + 1e-9) * Plain(1 + 1e-11).ShareAlive(day) + 1e-140
                    );
                },
                cases: 3000
            );

    [Fact]
    public void The_escapement_integral_is_the_mean_of_the_models_likelihood()
    {
        var errors = new NormalErrors(Transformation.Scale);
        var year = SmallStream.Seasons()[0];
        Gen.Select(Gen.Double[0.001, 0.6].Array[3], Gen.Double[0.02, 50], Gen.Double[800, 14_000])
            .Holds(
                x =>
                {
                    var (shares, sigma2, limit) = x;
                    var ofNoFish = errors.LogLikelihoodOfRun(year, shares, 0, sigma2);
                    double Relative(double visible) =>
                        Math.Exp(errors.LogLikelihoodOfRun(year, shares, visible, sigma2) - ofNoFish);

                    var mean = SimpsonRule.IntegrateComposite(Relative, 0, limit, 4000) / limit;
                    var integral = EscapementIntegral.Of(year, shares, sigma2, limit);
                    Close.Absolute(Math.Log(mean), integral.LogMeanLikelihood(), 1e-7);
                },
                cases: 200
            );
    }

    [Fact]
    public void Escapement_is_drawn_from_equation_18_within_the_priors_limits()
    {
        const double Limit = 3000;
        const int Draws = 2000;
        var posterior = SmallStream.Posterior(SmallStream.Settings("scale"));
        var year = posterior.Years[0];
        Gen.Select(SmallStream.Shared, SmallStream.Runs)
            .Holds(
                x =>
                {
                    var (shared, runs) = x;
                    var conditional = new FullConditionals(posterior, shared, runs).Escapement(0);
                    var shares = posterior.SharesAlive(year, runs[0]);
                    var integral = EscapementIntegral.Of(year, shares, shared.Dispersion, Limit);
                    var sd = Math.Sqrt(conditional.Variance);
                    Close.Relative(-conditional.Mean / sd, integral.Start, 1e-12);
                    Close.Relative(Limit / sd, integral.Width, 1e-12);

                    double Mass(double upTo) =>
                        SimpsonRule.IntegrateComposite(v => Math.Exp(conditional.LogDensity(v)), 0, upTo, 400);

                    var random = new Seed(18).Open();
                    var below = Enumerable.Range(0, Draws).Count(_ => integral.DrawShareOfLimit(random) < 0.5);
                    var fourErrors = 4 * 0.5 / Math.Sqrt(Draws);
                    Close.Absolute(Mass(Limit / 2) / Mass(Limit), (double)below / Draws, fourErrors);
                },
                cases: 50
            );
    }

    [Theory]
    [InlineData("scale")]
    [InlineData("sqrt")]
    [InlineData("log")]
    public void The_years_factors_change_with_the_shared_parameters_as_the_joint_posterior_does(string name)
    {
        var posterior = SmallStream.Posterior(SmallStream.Settings(name));
        var errors = (NormalErrors)posterior.Errors;
        var priors = posterior.Priors;
        Gen.Select(SmallStream.Shared, SmallStream.Shared, SmallStream.Runs)
            .Holds(
                x =>
                {
                    var (first, second, runs) = x;
                    Close.Absolute(Gap(first, runs), Gap(second, runs), 1e-7);
                },
                cases: 100
            );

        double Gap(SharedParameters shared, YearParameters[] runs)
        {
            var sum =
                priors.MuM.LogDensity(shared.MuM)
                + priors.Tau2M.LogDensity(shared.Tau2M)
                + priors.MuS.LogDensity(shared.MuS)
                + priors.Tau2S.LogDensity(shared.Tau2S)
                + priors.Sigma2.LogDensity(shared.Dispersion);
            foreach (var (year, run) in posterior.Years.Zip(runs))
            {
                var squares = errors.SumOfSquares(year, posterior.SharesAlive(year, run), run.Visible);
                var statistics = new YearStatistics(run.Timing.MeanDay, run.Timing.LogSd, squares);
                sum += new YearFactor(year, errors, shared).LogDensity(statistics);
            }

            return posterior.LogDensity(shared, runs) - sum;
        }
    }

    [Theory]
    [InlineData("scale", "log_uniform")]
    [InlineData("sqrt", "uniform")]
    [InlineData("log", "log_uniform")]
    [InlineData("counts", "uniform")]
    public void The_samplers_ratio_for_a_new_timing_is_the_joint_posteriors(string errors, string prior)
    {
        var settings = SmallStream.Settings(errors, prior) with { MaxPeaks = 1000 };
        var season = SmallStream.Seasons(lifeLogSd: 0.3)[0];
        var posterior = SmallStream.Posterior(settings) with { Years = [season] };
        Gen.Select(SmallStream.Shared, SmallStream.Timings, SmallStream.Timings, Gen.Double[-0.5, 0.5])
            .Holds(
                x =>
                {
                    var (shared, from, to, logLifeFactor) = x;
                    var curve = new RunCurve(settings.EntryWindow, season.Life.Phi2);
                    var state = new SeasonState(season, settings, posterior.Errors, curve);
                    state.Start(from);
                    state.SetDispersion(shared.Dispersion);

                    var before = LogTarget(state, shared);
                    var logRatio = state.Propose(to with { LogLifeFactor = logLifeFactor });
                    state.Accept();
                    Close.Absolute(LogTarget(state, shared) - before, logRatio, 1e-7);
                },
                cases: 100
            );

        // The sampler moves on the log scale of escapement, and its ratio leaves out the timing's own priors.
        double LogTarget(SeasonState state, SharedParameters shared) =>
            posterior.LogDensity(shared, [new YearParameters(state.Timing, state.Escapement, state.Efficiency)])
            + Math.Log(state.Escapement)
            - shared.MeanDays.LogDensity(state.Timing.MeanDay)
            - shared.LogSds.LogDensity(state.Timing.LogSd)
            - season.Life.LogPrior(state.Timing.LogLifeFactor);
    }

    /// <summary>The fast weights have a floor of exp(-400), where the plain ones fall to zero.</summary>
    private static void Near(double expected, double actual) =>
        Close.Absolute(expected, actual, 1e-9 * expected + 1e-160);
}
