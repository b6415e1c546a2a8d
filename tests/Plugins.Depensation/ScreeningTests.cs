using System.Globalization;
using CsCheck;
using Pipeline.Numerics.Randomness;
using Pipeline.Plugins.Depensation.Inputs.Screening;
using Pipeline.Plugins.Depensation.Kernels;
using Pipeline.Plugins.Depensation.Model;

namespace Pipeline.Tests.Plugins.Depensation;

/// <summary>Recruits that were computed from a curve, and last broods that are unfinished.</summary>
public sealed class ScreeningTests : IDisposable
{
    private const string Yaml = "depensation.yaml";
    private const int Years = 40;

    private readonly Workspace space = new();

    public void Dispose() => space.Dispose();

    [Fact]
    public void A_running_regression_equals_one_of_all_the_rows() =>
        Gen.ULong.Holds(
            seed =>
            {
                var random = new Seed(seed).Open();
                var rows = Enumerable.Range(0, 9).Select(_ => new[] { 1, random.NextNormal(), random.NextNormal() });
                double[][] x = [.. rows];
                var y = Array.ConvertAll(x, _ => random.NextNormal());
                var fit = new RunningRegression(predictors: 3);
                foreach (var (row, response) in x.Zip(y))
                    fit.Add(row, response);

                var expected = MathNet.Numerics.Fit.MultiDim(x, y);
                var residuals = x.Zip(y, (row, response) => response - row.Zip(expected, (a, b) => a * b).Sum());
                Close.Relative(residuals.Sum(residual => residual * residual), fit.SumOfSquares, 1e-9);
                Assert.All(expected.Zip(fit.Coefficients()), pair => Close.Absolute(pair.First, pair.Second, 1e-9));
            },
            cases: 30
        );

    [Theory]
    [InlineData("beverton_holt", 0, 40, 0, 0, 3)]
    [InlineData("beverton_holt", 0, 40, 0, 0, 2)]
    [InlineData("beverton_holt", 0, 12, 0, 0, 3)]
    [InlineData("beverton_holt", 14, 26, 0, 0, 3)]
    [InlineData("beverton_holt", 33, 40, 0, 0, 4)]
    [InlineData("beverton_holt", 28, 40, 3, 0, 3)]
    [InlineData("beverton_holt", 0, 15, 0, 0.012, 3)]
    [InlineData("ricker", 0, 14, 2, 0.012, 3)]
    [InlineData("constant", 35, 40, 0, 0, 3)]
    public void Computed_years_are_found(string curve, int first, int end, int lag, double ramp, int digits)
    {
        var random = new Seed(1).Open();
        var spawners = Spawners(random);
        var recruits = new double[Years];
        for (var year = 0; year < Years; year++)
        {
            var isComputed = year >= first && year < end;
            var deviation = isComputed ? -ramp * (year - first) : 0.6 * random.NextNormal();
            recruits[year] = Expected(curve, spawners[Math.Max(0, year - lag)]) * Math.Exp(deviation);
        }

        var found = ComputedYears.Of(StockOf(spawners, recruits, digits));

        Assert.Equal(Enumerable.Range(first, end - first), found.Select(pair => pair.Year));
    }

    [Theory]
    [InlineData(0.5, 0, 6)]
    [InlineData(0.5, 0.8, 3)]
    [InlineData(0.2, 0.8, 2)]
    [InlineData(0.2, 0, 1)]
    [InlineData(0.05, 0, 3)]
    public void Under_one_noisy_series_in_fifty_is_taken_for_computed(double sigma, double rho, int digits)
    {
        const int Series = 200;
        var random = new Seed(2).Open();

        var alarms = Enumerable.Range(0, Series).Count(_ => ComputedYears.Of(Noisy()).Length > 0);

        Assert.InRange(alarms, 0, Series / 50 - 1);

        Stock Noisy()
        {
            var spawners = Spawners(random);
            var errors = Ar1(random, sigma, rho);
            var recruits = spawners.Zip(errors, (s, error) => Expected("beverton_holt", s) * Math.Exp(error));
            return StockOf(spawners, [.. recruits], digits);
        }
    }

    /// <summary>One line of pink salmon, reconstructed with a constant harvest rate.</summary>
    [Fact]
    public void Recruits_that_are_a_fixed_multiple_of_the_next_spawners_are_data()
    {
        var spawners = Array.ConvertAll(Ar1(new Seed(3).Open(), 0.7, 0.2), Math.Exp);
        double[] recruits = [.. spawners.Skip(1).Select(escaped => escaped / 0.4), 3];

        Assert.Empty(ComputedYears.Of(StockOf(spawners, recruits, digits: 4)));
    }

    [Fact]
    public void The_oreos_computed_recruits_are_left_out_unless_they_are_to_be_kept()
    {
        var file = $"stocks.file={SharedData.File("depensation/ram_zeiformes.csv")}";

        var run = space.WithPipelines().RunUntil("profiles", Yaml, file).Succeeded();
        var kept = space.RunUntil("profiles", Yaml, file, "curves.computed_recruits=keep").Succeeded();

        // As a plot shows, only this stock has deviations, and they end in 2001.
        var leftOut = run.Table("profiles", "left_out").Rows().ToLookup(row => row.Text("stock") == "SMOOTHOREOCR");
        Assert.Equal(Enumerable.Range(2002, 12), leftOut[true].Select(row => (int)row["year"]));
        Assert.Equal(Enumerable.Repeat("computed_recruits", 6), leftOut[false].Select(row => row.Text("reason")));
        Assert.Single(run.Findings("curves", "computed-recruits"));
        Assert.Equal(7, kept.Table("profiles", "stocks").RowCount);
        Assert.Contains("They are kept", kept.Findings("curves", "computed-recruits").Single());
    }

    [Theory]
    [InlineData(2016, false)]
    [InlineData(2018, true)]
    [InlineData(2019, true)]
    public void Kenai_broods_are_unfinished_until_their_main_ages_return(int lastYear, bool isUnfinished)
    {
        var lines = File.ReadLines(SharedData.File("depensation/brood_kenai_sockeye.csv")).Skip(1);
        var pairs = lines.Select(line => line.Split(',')).Select(SumOfAges).Where(pair => pair.Year <= lastYear);

        var finding = UnfinishedBroods.Find([new Stock("Kenai", "sockeye", IsNew: false, [.. pairs])]);

        Assert.Equal(isUnfinished, finding?.Message.Contains($"in {lastYear})") == true);

        static Pair SumOfAges(string[] cells) => new((int)Number(cells[1]), Number(cells[2]), cells[4..18].Sum(Number));
    }

    private static double Number(string cell) => double.TryParse(cell, CultureInfo.InvariantCulture, out var x) ? x : 0;

    private static double Expected(string curve, double spawners) =>
        curve switch
        {
            "beverton_holt" => 7000 * spawners / (0.5 + spawners),
            "ricker" => 7000 * spawners * Math.Exp(-0.6 * spawners),
            _ => 7000,
        };

    private static double[] Spawners(RandomStream random) => Array.ConvertAll(Ar1(random, 0.6, 0.9), Math.Exp);

    private static double[] Ar1(RandomStream random, double sd, double rho)
    {
        var values = new double[Years];
        values[0] = sd * random.NextNormal();
        for (var year = 1; year < Years; year++)
            values[year] = rho * values[year - 1] + sd * Math.Sqrt(1 - rho * rho) * random.NextNormal();
        return values;
    }

    private static Stock StockOf(double[] spawners, double[] recruits, int digits)
    {
        var pairs = spawners.Select((s, year) => new Pair(year, Rounded(s, 3), Rounded(recruits[year], digits)));
        return new Stock("simulated", "simulated", IsNew: false, [.. pairs]);
    }

    private static double Rounded(double value, int digits) =>
        Number(value.ToString($"E{digits - 1}", CultureInfo.InvariantCulture));
}
