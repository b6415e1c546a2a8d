using CsCheck;
using MathNet.Numerics.LinearAlgebra;
using Pipeline.Numerics.Functions;
using Pipeline.Numerics.Randomness;
using Pipeline.Plugins.Escapement.Model;
using Pipeline.Plugins.Escapement.Streams.Inputs;
using Pipeline.Plugins.Escapement.Streams.Kernels;
using Pipeline.Plugins.Escapement.Streams.Model;

namespace Pipeline.Tests.Plugins.Escapement.Streams;

public sealed class StreamsKernelTests
{
    private static readonly Gen<LiveCount> Counts = Gen.Select(
        Gen.Int[150, 290],
        Gen.OneOf(Gen.Const(0.0), Gen.Double[1, 100], Gen.Double[1, 1e6]),
        Gen.Double[0.1, 1.5],
        (day, fish, visibility) => new LiveCount(Row: 0, default, day, fish, visibility)
    );

    private static readonly Gen<StreamYear> Runs = Gen.Select(Counts.Array[0, 20], Gen.Double[3, 40], (counts, life) =>
        new StreamYear(new Stock("A", null), 2020, "A", counts, null, new(life, 0, 1, 0, null))
    );

    private static readonly Gen<DevianceErrors> Errors = Gen.Select(
        Gen.Double[-8, 10],
        Gen.Double[1, 3000],
        (logExpected, dispersion) => new DevianceErrors(logExpected, dispersion)
    );

    [Fact]
    public void The_kernel_differs_from_the_plain_likelihood_by_a_constant()
    {
        Gen.Select(Runs.Array[1, 19], Gen.ULong).Holds(pair => Check(pair.Item1, new Seed(pair.Item2).Open()), 100);

        static void Check(StreamYear[] runs, RandomStream random)
        {
            var kernel = new RunLikelihoods(runs);
            var first = RandomPoints(kernel, random);
            var second = RandomPoints(kernel, random);
            foreach (var (index, run) in runs.Index())
            {
                var expected = Plain(run, second, index) - Plain(run, first, index);
                var found = second.LogLikelihood[index] - first.LogLikelihood[index];
                Close.Absolute(expected, found, 1e-6 + 1e-9 * Math.Abs(expected));
            }
        }
    }

    [Fact]
    public void No_wild_proposal_has_a_likelihood_above_that_of_a_perfect_fit()
    {
        var wild = Gen.Select(Gen.Double[-300, 300], Gen.Bool, (power, isNegative) =>
            (isNegative ? -1 : 1) * Math.Exp(power)
        );
        Gen.Select(Runs, wild.Array[4]).Holds(pair => Check(pair.Item1, pair.Item2), cases: 2000);

        static void Check(StreamYear run, double[] coordinates)
        {
            var kernel = new RunLikelihoods([run]);
            var points = new RunPoints(kernel.Length);
            points.MeanDay[0] = coordinates[0];
            points.LogSd[0] = coordinates[1];
            points.Excess[0] = coordinates[2];
            points.CountSd[0] = Math.Abs(coordinates[3]);

            kernel.Evaluate(points);

            // A perfect fit with no dispersion has 0 for each count, and none can have much more. NaN is never
            // accepted.
            Assert.False(points.LogLikelihood[0] > run.Counts.Length, $"{points.LogLikelihood[0]}");
        }
    }

    [Fact]
    public void The_table_gives_the_log_of_the_normal_distribution_function() =>
        Gen.Double[-45, 10].Holds(z => Close.Absolute(Normal.LogCdf(z), LogCdfTable.Of(z), 1e-9), cases: 5000);

    [Fact]
    public void The_chance_of_a_zero_and_the_density_of_the_other_counts_add_up_to_one() =>
        Errors.Holds(
            errors =>
            {
                var top = Math.Log(errors.Expected + errors.Dispersion) + 4;
                var aboveZero = MathNet.Numerics.Integration.SimpsonRule.IntegrateComposite(
                    logCount => Math.Exp(logCount + errors.LogLikelihood(Math.Exp(logCount))),
                    Math.Log(0.5),
                    top,
                    numberOfPartitions: 20_000
                );
                Close.Absolute(1, Math.Exp(errors.LogLikelihood(0)) + aboveZero, 1e-6);
            },
            cases: 30
        );

    [Fact]
    public void Near_a_large_run_the_root_of_a_count_is_normal_with_the_sd_sigma_times_that_of_the_peak()
    {
        const double Peak = 1e6;
        var errors = new DevianceErrors(Math.Log(Peak), DevianceErrors.DispersionOf(Peak, countSd: 0.02));
        var random = new Seed(1).Open();
        double[] roots = [.. Enumerable.Range(0, 4000).Select(_ => Math.Sqrt(errors.Draw(random)))];

        Close.Absolute(1000, roots.Average(), 4 * 20 / Math.Sqrt(4000));
        Close.Relative(20, Pipeline.Numerics.Statistics.Sample.Sd(roots), 4 / Math.Sqrt(2 * 4000));
    }

    [Fact]
    public void The_live_curve_is_within_a_percent_of_the_peak_of_the_papers_for_a_constant_life()
    {
        // The paper counts a day's arrivals in full on that day, which puts its curve half a day earlier.
        var paper = new SpawningRun(1, new Arrivals(new EntryWindow(100, 330), 215, 12), new StreamLife(14, 0));
        var curve = new LiveCurve(MeanDay: 214.5, ArrivalSd: 12, Life: 14);

        foreach (var day in Enumerable.Range(160, 120))
            Close.Absolute(paper.ShareAlive(day), Math.Exp(curve.LogShareAlive(day)), 0.01 * curve.PeakShare);
    }

    [Fact]
    public void The_evidence_of_totals_is_their_multivariate_normal_density()
    {
        var weights = Gen.Double[0.05, 1].Array[3].Select(parts => new ProductError(parts[0], parts[1], parts[2]));
        var measured = Gen.Select(Gen.Int[0, 2], Gen.Double[-2, 2], Gen.Double[0.01, 0.3], weights, Measured);
        Gen.Select(measured.Array[1, 9], Gen.Double[0.3, 3]).Holds(pair => Check(pair.Item1, pair.Item2));

        static MeasuredError Measured(int stream, double ratio, double sd, ProductError parts) =>
            new(stream, ratio, sd, parts);

        static void Check(MeasuredError[] totals, double spread)
        {
            var covariance = Matrix<double>.Build.Dense(totals.Length, totals.Length, (i, j) => Covariance(i, j));
            var ratios = Vector<double>.Build.Dense([.. totals.Select(total => total.LogRatio)]);
            var expected = -(Math.Log(covariance.Determinant()) + ratios * covariance.Solve(ratios)) / 2;

            Close.Absolute(expected, new TotalsEvidence(totals, streamCount: 3, spread).LogLikelihood(), 1e-8);

            double Covariance(int i, int j)
            {
                var one = totals[i].Weights;
                var other = totals[j].Weights;
                var local = totals[i].Stream == totals[j].Stream ? one.Local * other.Local * spread * spread : 0;
                var own = i == j ? Math.Pow(one.Yearly * spread, 2) + Math.Pow(totals[i].TotalSd, 2) : 0;
                return one.Regional * other.Regional + local + own;
            }
        }
    }

    [Fact]
    public void A_run_is_never_split_whenever_in_the_year_it_comes() =>
        Gen.Select(Gen.Int[0, 364], Gen.Int[-50, 50].Array[1, 6].Array[1, 5])
            .Holds(pair =>
            {
                var (peakDay, daysByRun) = pair;
                var rows = daysByRun.SelectMany((days, run) => days.Select(day => RowOf(run, peakDay + day))).ToList();

                var placed = RunCalendar.NameYears(RunCalendar.Place(rows));

                Assert.Single(placed.Select(survey => survey.Year - survey.Row.Number).Distinct());
                if (rows.DistinctBy(row => row.Date.Year - row.Number).Count() == 1)
                    Assert.All(placed, survey => Assert.Equal(survey.Row.Date.Year, survey.Year));
            });

    /// <summary>The row's number holds its run, so that the test can find that again.</summary>
    private static CountedRow RowOf(int run, int day) =>
        new(run, new StreamCountRow { Date = new DateOnly(2000 + run, 1, 1).AddDays(day), Count = 10 });

    private static RunPoints RandomPoints(RunLikelihoods kernel, RandomStream random)
    {
        var points = new RunPoints(kernel.Length);
        for (var run = 0; run < kernel.Length; run++)
        {
            points.MeanDay[run] = 215 + 20 * random.NextNormal();
            points.LogSd[run] = 2.6 + 0.2 * random.NextNormal();
            points.Excess[run] = random.NextNormal();
            points.CountSd[run] = 0.05 + 0.4 * random.NextUniform();
        }

        kernel.Evaluate(points);
        return points;
    }

    private static double Plain(StreamYear run, RunPoints points, int index)
    {
        var parameters = new RunParameters(
            Math.Exp(points.LogApparent[index]),
            points.MeanDay[index],
            Math.Exp(points.LogSd[index]),
            points.CountSd[index]
        );
        return run.Counts.Sum(count => parameters.ErrorsOf(run, count).LogLikelihood(count.Fish));
    }
}
