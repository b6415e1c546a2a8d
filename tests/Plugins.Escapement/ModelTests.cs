using CsCheck;
using MathNet.Numerics.Distributions;
using Pipeline.Plugins.Escapement.Model;

namespace Pipeline.Tests.Plugins.Escapement;

/// <summary>Holds the plain equations to known values, to other implementations, and to one another.</summary>
public class ModelTests
{
    private static readonly Gen<SpawningRun> Runs = Gen.Select(
        Gen.Double[150, 300],
        Gen.Double[2, 60],
        Gen.Double[1, 40],
        Gen.Double[-0.05, 0.1],
        Run
    );

    [Theory]
    [InlineData(14.16, 0.0284, new[] { 0.18223631, 0.52361461, 0.39843491, 0.01895300 })]
    [InlineData(11.8, 0, new[] { 0.14504084, 0.31674018, 0.29963412, 0.05204655 })]
    public void The_share_alive_has_its_known_values(double phi1, double phi2, double[] expected)
    {
        var run = Run(207.7, Math.Exp(2.6), phi1, phi2);

        foreach (var (day, share) in new[] { 195, 208, 220, 240 }.Zip(expected))
            Close.Absolute(share, run.ShareAlive(day), 5e-9);
    }

    [Fact]
    public void The_share_alive_equals_the_oracles() =>
        Gen.Select(
                Gen.Int[155, 310],
                Gen.Double[150, 300],
                Gen.Double[1, 100],
                Gen.Double[1, 40],
                Gen.Double[-0.1, 0.2]
            )
            .Holds(x =>
            {
                var (day, mean, sd, phi1, phi2) = x;
                Close.Absolute(
                    PlainRun.Alive(day, mean, sd, phi1, phi2),
                    Run(mean, sd, phi1, phi2).ShareAlive(day),
                    1e-12
                );
            });

    [Fact]
    public void Entries_and_deaths_add_up_to_the_live_fish() =>
        Runs.Holds(
            run =>
            {
                var spawners = 0.0;
                for (var day = 155; day <= 320; day++)
                {
                    spawners = run.SpawnersAfter(day, spawners);
                    Close.Absolute(run.Spawners(day), spawners, 1e-12 * run.Escapement, $"day {day}");
                }
            },
            cases: 30
        );

    [Fact]
    public void With_a_life_of_whole_days_each_days_arrivals_die_together()
    {
        var run = Run(210, 12, phi1: 11, phi2: 0);

        Close.Relative(run.Escapement, SmallStream.Window.Days.Sum(run.Entries), 1e-12);
        Assert.All(SmallStream.Window.Days, day => Close.Relative(run.Entries(day), run.Deaths(day + 11), 1e-12));
    }

    [Fact]
    public void Fish_days_equal_escapement_times_the_true_mean_life()
    {
        var parameters = new YearParameters(new Timing(215, Math.Log(16), Math.Log(1.2)), 5000, Efficiency: 1);
        var run = SpawningRun.Of(SmallStream.Window, new StatedLife(9.5, 0.03, IsMean: true), parameters);

        Close.Relative(5000 * 9.5 * 1.2, Enumerable.Range(150, 600).Sum(run.Spawners), 1e-12);
    }

    [Theory]
    [InlineData("scale")]
    [InlineData("sqrt")]
    [InlineData("log")]
    [InlineData("counts")]
    public void A_years_likelihood_is_the_product_of_MathNets_densities(string name)
    {
        var errors = SmallStream.Settings(name).CreateErrors();
        var year = SmallStream.Seasons()[0];
        Gen.Select(Gen.Double[0.1, 0.5].Array[3], Gen.Double[1000, 2000], Gen.Double[1, 20])
            .Holds(x =>
            {
                var (shares, visible, dispersion) = x;
                var total = 0.0;
                foreach (var (count, share) in year.Counts.Zip(shares))
                {
                    var mean = visible * share;
                    var expected = Math.Log(PosteriorTests.Likelihood(name, (int)count, mean, dispersion));
                    Close.Absolute(expected, errors.Fit(count, mean, year.PeakCount, dispersion).LogLikelihood, 1e-9);
                    total += expected;
                }

                Close.Absolute(total, errors.LogLikelihood(year, shares, visible, dispersion), 1e-9);
            });
    }

    [Theory]
    [InlineData("scale")]
    [InlineData("sqrt")]
    [InlineData("log")]
    public void The_Jacobian_is_the_transformations_slope(string name)
    {
        var errors = SmallStream.Settings(name).CreateErrors();
        Gen.Double[1, 700]
            .Holds(count =>
            {
                var slope = (errors.Transform(count + 1e-4, 700) - errors.Transform(count - 1e-4, 700)) / 2e-4;
                Close.Absolute(Math.Log(slope), errors.LogJacobian(count, 700), 1e-6);
            });
    }

    [Theory]
    [InlineData("uniform", 1e-3, 4 * 700 / 1.25)]
    [InlineData("log_uniform", 700 / 4 / 1.25, 4 * 700 / 1.25)]
    public void Escapements_prior_ends_at_limits_that_follow_stream_life(string shape, double low, double high)
    {
        var settings = SmallStream.Settings("scale", shape) with { MaxPeaks = 4 };
        var prior = settings.EscapementPriorOf(SmallStream.Seasons()[0]);
        bool Allows(double visible) => double.IsFinite(prior.LogDensityOnLogScale(visible, Math.Log(1.25)));

        Assert.True(Allows(1.001 * low) && Allows(0.999 * high));
        Assert.False(Allows(1.001 * high));
        Assert.Equal(shape == "uniform", Allows(0.999 * low));
    }

    [Fact]
    public void The_joint_posterior_is_equation_10_up_to_a_constant()
    {
        var posterior = SmallStream.Posterior(SmallStream.Settings("scale"));
        double? constant = null;
        Gen.Select(SmallStream.Shared, SmallStream.Runs)
            .Holds(
                x =>
                {
                    var (shared, runs) = x;
                    var gap = posterior.LogDensity(shared, runs) - Equation10(shared, runs);
                    constant ??= gap;
                    Close.Absolute(constant.Value, gap, 1e-8);
                },
                cases: 100
            );
    }

    [Fact]
    public void Trapezoids_average_a_days_counts_and_add_half_a_life_at_each_end()
    {
        var fishDays = AreaUnderCurve.Trapezoidal([200, 210, 210, 215], [100, 500, 300, 40], streamLife: 12);

        Assert.Equal(10 * 250 + 5 * 220 + 6 * 140, fishDays);
        Assert.Equal(740, AreaUnderCurve.Escapement(fishDays, streamLife: 12, observerEfficiency: 0.5));
    }

    [Fact]
    public void A_Gaussian_curves_area_is_the_sum_of_its_daily_counts()
    {
        var curve = new GaussianCurve(Intercept: 6, Linear: 0.8, Quadratic: -7);

        var sum = Enumerable.Range(-200, 400).Sum(day => curve.ExpectedCount(day / 40.0));
        Close.Relative(sum, curve.FishDays(daysPerUnit: 40), 1e-12);
    }

    private static SpawningRun Run(double mean, double sd, double phi1, double phi2) =>
        new(Escapement: 5000, new Arrivals(SmallStream.Window, mean, sd), new StreamLife(phi1, phi2));

    /// <summary>With the paper's priors, from MathNet's densities and the oracle's run.</summary>
    private static double Equation10(SharedParameters shared, YearParameters[] runs)
    {
        var sum =
            Normal.PDFLn(210, Math.Sqrt(1e5), shared.MuM)
            + Normal.PDFLn(2.5, Math.Sqrt(1e3), shared.MuS)
            + InverseGamma.PDFLn(0.001, 0.001, shared.Tau2M)
            + InverseGamma.PDFLn(0.01, 0.01, shared.Tau2S)
            + InverseGamma.PDFLn(0.001, 0.001, shared.Dispersion);
        foreach (var (year, run) in SmallStream.Seasons().Zip(runs))
        {
            sum += Normal.PDFLn(shared.MuM, Math.Sqrt(shared.Tau2M), run.Timing.MeanDay);
            sum += Normal.PDFLn(shared.MuS, Math.Sqrt(shared.Tau2S), run.Timing.LogSd);
            var peak = year.Counts.Max();
            foreach (var (day, count) in year.Days.Zip(year.Counts))
            {
                var share = PlainRun.Alive(day, run.Timing.MeanDay, Math.Exp(run.Timing.LogSd));
                var expected = run.Escapement * run.Efficiency * share;
                sum += Normal.PDFLn(expected / peak, Math.Sqrt(shared.Dispersion), count / peak);
            }
        }

        return sum;
    }
}
