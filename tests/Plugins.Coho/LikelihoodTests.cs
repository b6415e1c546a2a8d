using CsCheck;
using MathNet.Numerics;
using MathNet.Numerics.Distributions;
using MathNet.Numerics.Integration;
using MathNet.Numerics.LinearAlgebra;
using Pipeline.Numerics.LinearAlgebra;
using Pipeline.Plugins.Coho.Inputs;
using Pipeline.Plugins.Coho.Kernels;
using Pipeline.Plugins.Coho.Model;
using Pipeline.Plugins.Coho.Stages.Fitting;

namespace Pipeline.Tests.Plugins.Coho;

public class LikelihoodTests
{
    private static readonly Coast Small = new(
        [new("a", 0, 1, "us"), new("b", 1, 3, "us"), new("c", 3, 4, "canada")],
        1.8,
        ["us", "canada"],
        4
    );
    private static readonly CohortParameters Parameters = new()
    {
        SurvivalPercent = 5,
        InitialAlpha = 2.5,
        InitialBeta = 1.5,
        Catchabilities = [9, 4],
        NaturalMortality = 30,
        MoveTiming = 120,
        MovePrecision = 0.02,
    };

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void The_papers_Cape_Flattery_moves_come_out(bool isTabulated)
    {
        var movement = Movement(Line(0.1, 0.21848, 0.28956), isTabulated);

        foreach (var (week, stay, south) in new[] { (6, 0.884, 0.114), (8, 0.649, 0.351), (11, 0.124, 0.875) })
        {
            var moves = new SquareMatrix(4);
            movement.FillMoves(new() { MoveTiming = 34.56, MovePrecision = 15.9 }, week, moves);
            Close.Absolute(stay, moves[2, 2], 0.001);
            Close.Absolute(south, moves[2, 0] + moves[2, 1], 0.001);
        }
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void The_moves_equal_direct_integration(bool isTabulated)
    {
        double[] edges = [0, 0.003, 0.05, 0.31, 0.33, 0.93, 1];
        var movement = Movement(Line(edges[1..^1]), isTabulated);
        Gen.Select(Gen.Double[-8, 5.5], Gen.Double[-7, 7], Gen.Int[1, 16], Gen.Int[0, 5])
            .Holds(
                x =>
                {
                    var (timing, precision, week, from) = (Math.Exp(x.Item1), Math.Exp(x.Item2), x.Item3, x.Item4);
                    var moves = new SquareMatrix(6);
                    movement.FillMoves(new() { MoveTiming = timing, MovePrecision = precision }, week, moves);
                    var beta = 1 + 200 * precision * SpecialFunctions.Logistic(4.6 - week * week / 16.0);
                    for (var to = 1; to < 6; to++)
                    {
                        double Below(double p)
                        {
                            var mu = Math.Min(
                                0.9999,
                                (p + 0.01) * SpecialFunctions.Logistic(4.6 - 0.01 * timing * week)
                            );
                            return Pipeline.Numerics.Functions.Beta.Cdf(edges[to], mu * beta / (1 - mu), beta);
                        }

                        var width = (edges[from + 1] - edges[from]) / 100;
                        var expected =
                            Enumerable
                                .Range(0, 100)
                                .Sum(i =>
                                    GaussLegendreRule.Integrate(
                                        Below,
                                        edges[from] + i * width,
                                        edges[from] + (i + 1) * width,
                                        12
                                    )
                                ) / (100 * width);
                        Close.Absolute(expected, moves.Row(from)[..to].ToArray().Sum(), 1e-5);
                    }
                },
                cases: 200
            );
    }

    [Fact]
    public void The_filter_and_smoother_equal_a_dense_multivariate_normal()
    {
        var (season, cohort) = Case();
        var kalman = new KalmanKernel(3, varianceFloor: 0.7, remembers: true);
        var found = kalman.LogLikelihood(season, cohort);

        // All weeks' states as one vector: each is the last one moved, plus noise.
        var build = Matrix<double>.Build;
        var states = build.Dense(12, 12);
        var mean = Vector<double>.Build.Dense(12);
        var expected = Vector<double>.Build.Dense(season.Start);
        for (var t = 0; t < 4; t++)
        {
            var step = build.Dense(3, 3, (to, from) =>
                season.Moves[t][from, to] * (t == 0 ? 1 : season.Survival[t - 1][from])
            );
            var noise =
                build.DenseOfDiagonalVector(step * expected)
                - step * build.DenseOfDiagonalVector(expected) * step.Transpose();
            mean.SetSubVector(3 * t, 3, expected = step * expected);
            states.SetSubMatrix(
                3 * t,
                3 * t,
                t == 0 ? noise : noise + step * states.SubMatrix(3 * t - 3, 3, 3 * t - 3, 3) * step.Transpose()
            );
            for (var s = 0; s < t; s++)
            {
                states.SetSubMatrix(3 * t, 3 * s, step * states.SubMatrix(3 * t - 3, 3, 3 * s, 3));
                states.SetSubMatrix(3 * s, 3 * t, states.SubMatrix(3 * t, 3, 3 * s, 3).Transpose());
            }
        }

        var seen = Enumerable.Range(0, 12).Where(i => !double.IsNaN(cohort.Recoveries[i / 3, i % 3])).ToArray();
        var harvest = build.Dense(seen.Length, 12, (row, i) => seen[row] == i ? season.Harvest[i / 3][i % 3] : 0);
        var variance =
            harvest * states * harvest.Transpose()
            + build.DenseDiagonal(seen.Length, seen.Length, row =>
                mean[seen[row]] * harvest[row, seen[row]] * (1 - harvest[row, seen[row]]) + 0.7
            );
        var surprise =
            Vector<double>.Build.Dense(seen.Length, row => cohort.Recoveries[seen[row] / 3, seen[row] % 3])
            - harvest * mean;
        var distance = surprise * variance.Solve(surprise);
        var dense = -0.5 * (distance + variance.Cholesky().DeterminantLn + seen.Length * Math.Log(2 * Math.PI));
        Close.Relative(dense, found, 1e-10);
        Close.Relative(dense, new NormalStateSpace(season, varianceFloor: 0.7).LogLikelihood(cohort), 1e-10);

        var gain = states * harvest.Transpose() * variance.Inverse();
        var smoothed = kalman.Smooth();
        for (var i = 0; i < 12; i++)
        {
            Close.Relative((mean + gain * surprise)[i], smoothed[i / 3].Mean[i % 3], 1e-9);
            Close.Relative((states - gain * harvest * states)[i, i], smoothed[i / 3].Variance[i % 3], 1e-9);
        }
    }

    [Fact]
    public void The_exact_likelihood_is_multinomial_and_its_overdispersed_form_is_Dirichlet()
    {
        var (season, cohort) = Case();
        var cells = Enumerable
            .Range(0, 12)
            .Where(i => cohort.Recoveries[i / 3, i % 3] >= 0 && season.Harvest[i / 3][i % 3] > 0)
            .ToArray();
        double[] p = [.. cells.Select(i => season.Expected[i / 3][i % 3] * season.Harvest[i / 3][i % 3] / 4000)];
        int[] counts = [.. cells.Select(i => (int)cohort.Recoveries[i / 3, i % 3])];
        (p, counts) = ([.. p, 1 - p.Sum()], [.. counts, 4000 - counts.Sum()]);
        var arrangements = SpecialFunctions.FactorialLn(4000) - counts.Sum(SpecialFunctions.FactorialLn);
        var multinomial = arrangements + counts.Zip(p, (count, chance) => count * Math.Log(chance)).Sum();
        Close.Relative(multinomial, new MultinomialLikelihood(cohort).LogLikelihood(season, 0), 1e-9);

        // By Bayes' rule, at any p. A concentration c gives (n + c) / (1 + c) times the variance, which is 3 here.
        static double LogDirichlet(double[] alpha, double[] x) =>
            SpecialFunctions.GammaLn(alpha.Sum())
            + alpha.Zip(x, (a, v) => (a - 1) * Math.Log(v) - SpecialFunctions.GammaLn(a)).Sum();
        double[] prior = [.. p.Select(chance => chance * 3997 / 2)];
        Close.Relative(
            multinomial + LogDirichlet(prior, p) - LogDirichlet([.. prior.Zip(counts, (a, count) => a + count)], p),
            new MultinomialLikelihood(cohort).LogLikelihood(season, 2),
            1e-8
        );
    }

    [Fact]
    public void Simulated_fish_have_the_multinomials_means_and_variances()
    {
        var (season, cohort) = Case();
        var random = new Pipeline.Numerics.Randomness.Seed(1).Open();
        var model = SmallModel();
        var runs = Enumerable
            .Range(0, 10_000)
            .Select(_ => SimulatedCohort.Draw(model, Parameters, 4000, cohort.Effort, random).Caught)
            .ToList();

        for (var i = 0; i < 12; i++)
        {
            var exact = new Binomial(season.Expected[i / 3][i % 3] * season.Harvest[i / 3][i % 3] / 4000, 4000);
            double[] caught = [.. runs.Select(run => run[i / 3, i % 3])];
            Assert.True(caught.Min() >= 0);
            Close.Absolute(exact.Mean, caught.Average(), 4 * exact.StdDev / 100);
            Close.Absolute(
                exact.Variance,
                Pipeline.Numerics.Statistics.Sample.Variance(caught),
                4 * Math.Sqrt(exact.Variance + 2 * exact.Variance * exact.Variance) / 100
            );
        }
    }

    private static HarvestAndMigration SmallModel() =>
        new CohoSetup(Small, new CohoSettings { NatalPoint = 1.8 }).Dynamics;

    private static IMovement Movement(Coast coast, bool isTabulated) =>
        isTabulated ? new TabulatedMovement(coast) : new BetaMovement(coast);

    private static Coast Line(params double[] cuts) =>
        new(
            [.. cuts.Prepend(0).Zip(cuts.Append(1), (south, north) => new Area($"{south}", south, north, "us"))],
            0,
            ["us"],
            16
        );

    [Fact]
    public void The_cells_terms_add_up_to_each_likelihood()
    {
        var (season, cohort) = Case();
        var multinomial = new MultinomialLikelihood(cohort);
        Gen.Double[-14, 4]
            .Holds(
                logValue =>
                {
                    var value = Math.Exp(logValue);
                    var counts = multinomial.Fits(season, overdispersion: value);
                    var normals = new KalmanKernel(Small.AreaCount, varianceFloor: value).Fits(season, cohort);
                    var plainNormal = new NormalStateSpace(season, varianceFloor: value).LogLikelihood(cohort);
                    Close.Absolute(
                        multinomial.LogLikelihood(season, value),
                        counts.Sum(fit => fit.LogLikelihood),
                        1e-4
                    );
                    Close.Relative(plainNormal, normals.Sum(fit => fit.LogLikelihood), 1e-9);
                },
                cases: 50
            );
    }

    [Fact]
    public void The_first_cells_term_is_binomial()
    {
        var (season, cohort) = Case();
        var binomial = new Binomial(season.ExpectedRecoveries(0, 0) / cohort.Released, (int)cohort.Released);

        var fit = new MultinomialLikelihood(cohort).Fits(season, overdispersion: 0)[0];

        Close.Absolute(binomial.ProbabilityLn((int)cohort.Recoveries[0, 0]), fit.LogLikelihood, 1e-9);
        Close.Relative(binomial.Variance, fit.Variance, 1e-12);
    }

    private static (Season Season, Cohort Cohort) Case()
    {
        var effort = new double[,,]
        {
            {
                { 900, 2500, 0 },
                { 0, 1800, 0 },
                { 700, 600, 0 },
                { 0, 0, 0 },
            },
            {
                { 0, 0, 3000 },
                { 0, 400, 2000 },
                { 0, 0, 1500 },
                { 0, 0, 0 },
            },
        };
        var cohort = new Cohort(
            "one",
            4000,
            effort,
            new[,]
            {
                { 3, 24, 11 },
                { 0, double.NaN, 2 },
                { 1, 5, 0 },
                { 6, 118, 4 },
            }
        );
        return (Season.Of(SmallModel(), Parameters, cohort), cohort);
    }
}
