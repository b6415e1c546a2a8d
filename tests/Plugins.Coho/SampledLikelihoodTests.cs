using CsCheck;
using MathNet.Numerics.Distributions;
using Pipeline.Numerics.Randomness;
using Pipeline.Plugins.Coho.Inputs;
using Pipeline.Plugins.Coho.Model;
using Pipeline.Plugins.Coho.Stages.Fitting;
using Pipeline.Plugins.Coho.Stages.Simulation;

namespace Pipeline.Tests.Plugins.Coho;

public class SampledLikelihoodTests
{
    private const double Released = 20_000;

    private static readonly Coast Coast = new([new("a", 0, 1, "us"), new("b", 1, 3, "us")], 1.8, ["us"], 4);
    private static readonly CohoSetup Setup = SetupOf(Likelihood.Sampled);
    private static readonly CohortParameters Parameters = new()
    {
        SurvivalPercent = 2,
        InitialAlpha = 2,
        InitialBeta = 2,
        Catchabilities = [9],
        MoveWeek = 3,
        MoveRate = 1,
    };

    private static readonly Gen<int[]> TagsByCell = Gen.Int[-2, 30].Array[8];
    private static readonly Gen<double> Share = Gen.Double[0.05, 1];

    private static readonly Gen<Cohort> WithOneShareOfCatch = Gen.Select(
        TagsByCell,
        Share,
        Share,
        (found, ofCatch, ofReturn) => CohortOf(found, (week, _) => week < Coast.LastWeek ? ofCatch : ofReturn)
    );

    private static readonly Gen<Cohort> WithAnyShares = Gen.Select(TagsByCell, Share.Array[8], (found, shares) =>
        CohortOf(found, (week, area) => shares[2 * week + area])
    );

    /// <summary>Independent negative binomials of one odds are Dirichlet-multinomial, given their sum.</summary>
    [Fact]
    public void The_likelihood_is_that_of_negative_binomials_given_a_Poisson_total() =>
        Gen.Select(WithOneShareOfCatch, Gen.Double[0.01, 50])
            .Holds(
                drawn =>
                {
                    var (cohort, overdispersion) = drawn;
                    var season = Season.Of(Setup.Dynamics, Parameters, cohort);
                    var cells = Counts(cohort, season);
                    var caught = cells.FindAll(cell => cell.IsCatch);
                    var total = new Count(true, caught.Sum(cell => cell.Found), caught.Sum(cell => cell.Mean));

                    var expected =
                        caught.Sum(cell => cell.LogNegativeBinomial(overdispersion))
                        - total.LogNegativeBinomial(overdispersion)
                        + total.LogPoisson()
                        + cells.Where(cell => !cell.IsCatch).Sum(cell => cell.LogPoisson());
                    Close.Absolute(expected, new SampledLikelihood(cohort).LogLikelihood(season, overdispersion), 1e-7);
                },
                cases: 100
            );

    [Fact]
    public void Without_overdispersion_each_count_is_Poisson() =>
        WithOneShareOfCatch.Holds(
            cohort =>
            {
                var season = Season.Of(Setup.Dynamics, Parameters, cohort);
                var expected = Counts(cohort, season).Sum(cell => cell.LogPoisson());
                Close.Absolute(expected, new SampledLikelihood(cohort).LogLikelihood(season, 0), 1e-8);
            },
            cases: 100
        );

    /// <summary>Survival scales every cell alike, so its best value is known in closed form.</summary>
    [Fact]
    public void The_fitted_catch_is_the_expanded_catch_however_the_shares_differ() =>
        WithAnyShares.Holds(
            cohort =>
            {
                cohort.Recoveries[0, 0] = 1 / cohort.Shares[0, 0];
                cohort.Recoveries[Coast.LastWeek, 0] = cohort.Recoveries[Coast.LastWeek, 1] = double.NaN;
                var likelihood = new SampledLikelihood(cohort);
                Season At(double survival) =>
                    Season.Of(Setup.Dynamics, Parameters with { SurvivalPercent = survival }, cohort);
                var catchAtOnePercent = cohort.SampledCells.Sum(cell => At(1).ExpectedRecoveries(cell.Week, cell.Area));
                var matching = cohort.TotalRecovered / catchAtOnePercent;

                var peak = likelihood.LogLikelihood(At(matching), 0);
                Assert.All([0.999, 1.001], factor =>
                    Assert.True(likelihood.LogLikelihood(At(factor * matching), 0) < peak)
                );
            },
            cases: 50
        );

    [Fact]
    public void The_cells_terms_add_up_to_the_likelihood() =>
        Gen.Select(WithAnyShares, Property.OneOf(0, 0.01, 3, 500))
            .Holds(
                drawn =>
                {
                    var (cohort, overdispersion) = drawn;
                    var season = Season.Of(Setup.Dynamics, Parameters, cohort);
                    var likelihood = new SampledLikelihood(cohort);
                    var terms = likelihood.Fits(season, overdispersion).Sum(fit => fit.LogLikelihood);
                    Close.Absolute(likelihood.LogLikelihood(season, overdispersion), terms, 1e-7);
                },
                cases: 100
            );

    [Theory]
    [InlineData(0)]
    [InlineData(4)]
    public void Simulated_tags_have_the_likelihoods_means_and_variances(double overdispersion)
    {
        const int Replicates = 3000;
        var design = Design((week, area) => week == Coast.LastWeek ? 1 : 0.25);
        var parameters = Parameters with { Overdispersion = overdispersion };
        var cohorts = Enumerable
            .Range(0, Replicates)
            .Select(i => SimulatedRecoveries.Draw(Setup, design, parameters, new Seed(1).For(i)))
            .ToList();

        var fits = new SampledLikelihood(design).Fits(Season.Of(Setup.Dynamics, parameters, design), overdispersion);
        foreach (var (cell, fit) in design.SampledCells.Zip(fits))
        {
            var found = cohorts.ConvertAll(cohort => cohort.TagsFound(cell.Week, cell.Area));
            Close.Absolute(fit.Mean, found.Average(), 4 * Math.Sqrt(fit.Variance / Replicates));

            var squares = found.ConvertAll(count => (count - fit.Mean) * (count - fit.Mean));
            var errorOfVariance =
                MathNet.Numerics.Statistics.Statistics.StandardDeviation(squares) / Math.Sqrt(Replicates);
            Close.Absolute(fit.Variance, squares.Average(), 4 * errorOfVariance);
        }
    }

    [Theory]
    [InlineData(2)]
    [InlineData(400)]
    [InlineData(1001)]
    public void The_overdispersed_likelihood_is_finite_over_a_small_releases_whole_range(double released)
    {
        var cohort = Design((_, _) => 1) with { Released = released };
        cohort.Recoveries[0, 0] = 1;
        var group = new CohortLikelihood(SetupOf(Likelihood.Overdispersed), cohort);
        var values = group.Parameters.Select(parameter => parameter.Start).ToArray();
        var logLikelihood = group.CreateLogLikelihood();

        Assert.True(double.IsFinite(logLikelihood(values)));
        values[^1] = group.Parameters[^1].Upper;
        Assert.True(double.IsFinite(logLikelihood(values)));
        values[^1] = released;
        Assert.Equal(double.NegativeInfinity, logLikelihood(values));
    }

    private static CohoSetup SetupOf(Likelihood likelihood) =>
        new(
            Coast,
            new CohoSettings
            {
                NatalPoint = 1.8,
                Likelihood = likelihood,
                Movement = MovementForm.Stepwise,
            }
        );

    private static Cohort Design(Func<int, int, double> shareOf)
    {
        var effort = Coast.NoEffort();
        foreach (var (week, area) in Coast.Cells)
            effort[0, week, area] = 1000;
        return new Cohort("1990", Released, effort, Coast.ByCell((_, _) => 0)) { Shares = Coast.ByCell(shareOf) };
    }

    private static Cohort CohortOf(int[] found, Func<int, int, double> shareOf) =>
        Design(shareOf) with
        {
            Recoveries = Coast.ByCell((week, area) => Expanded(found[2 * week + area], shareOf(week, area))),
        };

    /// <summary>A count of -2 stands for a cell that was not sampled, and -1 for one more zero.</summary>
    private static double Expanded(int found, double share) => found == -2 ? double.NaN : Math.Max(0, found) / share;

    private static List<Count> Counts(Cohort cohort, Season season) =>
        [
            .. cohort.SampledCells.Select(cell => new Count(
                cell.Week < Coast.LastWeek,
                (int)Math.Round(cohort.Recoveries[cell.Week, cell.Area] * cohort.Shares[cell.Week, cell.Area]),
                cohort.Shares[cell.Week, cell.Area] * season.ExpectedRecoveries(cell.Week, cell.Area)
            )),
        ];

    private sealed record Count(bool IsCatch, int Found, double Mean)
    {
        public double LogPoisson() => Poisson.PMFLn(Mean, Found);

        public double LogNegativeBinomial(double overdispersion) =>
            NegativeBinomial.PMFLn(Mean / overdispersion, 1 / (1 + overdispersion), Found);
    }
}
