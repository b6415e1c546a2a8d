using MathNet.Numerics.Statistics;

namespace Pipeline.Tests.Plugins.Depensation;

public sealed class PipelineTests : IDisposable
{
    private const string Series = "data/depensation-simulated/simulated_stocks.csv";
    private const string Yaml = "depensation.yaml";

    private readonly Workspace space = new Workspace().WithPipelines();

    /// <summary>These tests are of the profile methods. <see cref="MarginalPipelineTests"/> has the other.</summary>
    public PipelineTests()
    {
        space.Replace(Yaml, "{ method: marginal }", "{ method: exact }");
        space.Replace(Yaml, "{ method: marginal, spawner_cv: 0.3, feedback: estimated }", "{}");
    }

    public void Dispose() => space.Dispose();

    [Fact]
    public void Myers_stocks_give_the_reference_profiles_and_taxa()
    {
        var run = space.Run(Yaml, $"stocks.file={SharedData.File("depensation/myers.csv")}").Succeeded();

        var profiles = run.Table("profiles", "profiles").Rows().ToLookup(row => row.Text("stock"));
        foreach (var expected in Repository.Reference("depensation_profiles").Rows().GroupBy(row => row.Text("stock")))
            Assert.All(expected.Zip(profiles[expected.Key]), pair =>
                Close.Absolute(pair.First["likelihood"], pair.Second["likelihood"], 0.01, expected.Key)
            );
        foreach (var row in Repository.Reference("depensation_taxa").Rows())
        {
            Close.Absolute(row["mean"], run.Estimate("taxa", $"q[{row.Text("taxon")}]")["mean"], 0.02);
            Close.Absolute(row["sd"], run.Estimate("taxa", $"q[{row.Text("taxon")}]")["sd"], 0.02);
            Close.Absolute(
                row["p_depensation"],
                run.Estimate("taxa", $"p_depensation[{row.Text("taxon")}]")["estimate"],
                0.02
            );
        }
    }

    [Theory]
    [InlineData("taxa.method=exact")]
    [InlineData("taxa.method=beta")]
    [InlineData("profiles.sigma=fixed")]
    public void Simulated_taxa_with_and_without_depensation_are_recovered(string setting)
    {
        var run = space.RunUntil("taxa", Yaml, setting).Succeeded();

        var truth = Repository.Csv(space.PathOf("data/depensation-simulated/simulated_truth.csv")).Rows();
        foreach (var taxon in truth.GroupBy(row => row.Text("taxon")))
            Close.Absolute(
                taxon.Average(row => row["q"]),
                run.Estimate("taxa", $"mean_q[{taxon.Key}]")["mean"],
                3 * run.Estimate("taxa", $"mean_q[{taxon.Key}]")["sd"],
                taxon.Key
            );
        Assert.InRange(run.Estimate("taxa", "p_depensation[simulated-depensatory]")["estimate"], 0.9, 1);
        Assert.InRange(run.Estimate("taxa", "p_depensation[simulated-standard]")["estimate"], 0, 0.6);

        var stocks = run.Table("taxa", "stocks").Rows().ToDictionary(row => row.Text("stock"));
        Assert.InRange(
            truth.Count(row =>
                stocks[row.Text("stock")]["q2.5"] < row["q"] && row["q"] < stocks[row.Text("stock")]["q97.5"]
            ),
            53,
            61
        );
        Assert.True(
            truth.Sum(row => Math.Abs(stocks[row.Text("stock")]["mean"] - row["q"]))
                < truth.Sum(row => Math.Abs(run.Estimate("profiles", $"q[{row.Text("stock")}]")["estimate"] - row["q"]))
        );
    }

    [Fact]
    public void Leaving_a_stock_out_equals_treating_it_as_new()
    {
        const string Stock = "simulated-mixed-04";
        var inside = space.RunUntil("taxa", Yaml).Succeeded();
        var outside = space.RunUntil("taxa", Yaml, $"curves.new_stocks={Stock}").Succeeded();

        Close.Absolute(
            outside.Estimate("taxa", "q[simulated-mixed]")["mean"],
            inside.Table("taxa", "influence").Rows().Single(row => row.Text("without") == Stock)["mean"],
            1e-3
        );
        Close.Absolute(
            outside.Estimate("taxa", $"new_q[{Stock}]")["mean"],
            inside.Table("taxa", "stocks").Rows().Single(row => row.Text("stock") == Stock)["mean"],
            1e-3
        );

        // Equation 18, from the two tables.
        var prior = outside.Table("taxa", "prior").Rows().Where(row => row.Text("taxon") == "simulated-mixed").ToList();
        var weights = outside
            .Table("profiles", "profiles")
            .Rows()
            .Where(row => row.Text("stock") == Stock)
            .Zip(prior, (own, cell) => own["likelihood"] * cell["density"])
            .ToList();
        Close.Relative(
            weights.Zip(prior, (weight, cell) => weight * cell["q"]).Sum() / weights.Sum(),
            outside.Estimate("taxa", $"new_q[{Stock}]")["mean"],
            1e-9
        );
        var beta = outside.Table("taxa", "beta").Rows().Single(row => row.Text("taxon") == "simulated-mixed");
        Close.Relative(
            outside.Estimate("taxa", "q[simulated-mixed]")["sd"],
            beta["upper"] * new MathNet.Numerics.Distributions.Beta(beta["alpha"], beta["beta"]).StdDev,
            1e-9
        );
    }

    [Theory]
    [InlineData("curves.curve=beverton_holt")]
    [InlineData("curves.curve=ricker")]
    [InlineData("curves.errors=ar1")]
    public void The_general_fit_and_the_profile_agree_on_the_likelihood_ratio(string setting)
    {
        var run = space
            .Run(Yaml, setting, "stocks.filter={ taxon: simulated-depensatory }", "fits.starts=16")
            .Succeeded();

        var profiles = run.Table("profiles", "profiles").Rows().ToLookup(row => row.Text("stock"));
        var gaps = run.Table("fits", "tests")
            .Rows()
            .Select(test =>
            {
                var own = profiles[test.Text("stock")].ToList();
                var atOne = MathNet
                    .Numerics.Interpolate.Linear(
                        own.Select(row => row["q"]),
                        own.Select(row => Math.Log(row["likelihood"]))
                    )
                    .Interpolate(1);
                return Math.Abs(test["statistic"] + 2 * atOne) / (1 + test["statistic"]);
            })
            .ToList();
        Assert.InRange(gaps.Median(), 0, 0.01);
        Assert.InRange(gaps.Max(), 0, 0.1);
    }

    [Fact]
    public void A_Ricker_stock_gets_the_regressions_q()
    {
        double[] spawners = [.. Enumerable.Range(1, 30).Select(i => 10.0 * i)];
        double[] logs = [.. spawners.Select((s, i) => 1.5 * Math.Log(s) - 0.012 * s + 0.3 * Math.Sin(7 * i))];
        space.Write(
            Series,
            "stock,taxon,year,spawners,recruits\n"
                + string.Concat(spawners.Select((s, i) => $"a,b,{1950 + i},{s},{Math.Exp(logs[i])}\n"))
        );

        var run = space.Run(Yaml, "curves.curve=ricker").Succeeded();

        var d = MathNet.Numerics.Fit.LinearCombination(spawners, logs, _ => 1, Math.Log, s => s)[1];
        Close.Relative(d, run.Estimate("fits", "d[a]")["estimate"], 1e-5);
        Close.Absolute(Math.Pow(0.1 * Math.Pow(2, 1.8), d - 1), run.Estimate("profiles", "q[a]")["estimate"], 0.002);
        Assert.Single(run.Findings("taxa", "few-stocks"));
        Close.Relative(2.0 / 30, run.Table("profiles", "stocks").Rows()[0]["low_share"], 1e-12);
    }

    [Theory]
    [InlineData(0.03, false, null)]
    [InlineData(0.6, false, "false-depensation")]
    [InlineData(0.03, true, "other-curve")]
    public void Stocks_with_no_depensation_are_flagged_where_they_would_seem_to_have_it(
        double lowest,
        bool isDomed,
        string code
    )
    {
        var random = new Pipeline.Numerics.Randomness.Seed(1).Open();
        var lines = new List<string>();
        for (var i = 0; i < 900; i++)
        {
            var spawners = Math.Pow(lowest, random.NextUniform());
            var median = isDomed ? spawners * Math.Exp(-3 * spawners) : spawners / (0.3 + spawners);
            var recruits = median * Math.Exp(0.4 * random.NextNormal());
            lines.Add($"s{i / 30},t,{1950 + i % 30},{spawners},{recruits}\n");
        }

        space.Write(Series, "stock,taxon,year,spawners,recruits\n" + string.Concat(lines));

        Assert.Equal(code, space.RunUntil("checks", Yaml).Succeeded()["checks"].Findings.SingleOrDefault()?.Code);
    }

    [Fact]
    public void Units_and_lags_change_no_estimate()
    {
        var before = space.RunUntil("taxa", Yaml).Succeeded();
        var rows = File.ReadLines(space.PathOf(Series))
            .Skip(1)
            .Select(line => line.Split(','))
            .GroupBy(cells => cells[0])
            .SelectMany(stock => InOtherUnitsAndLagged([.. stock]));
        space.Write(Series, "stock,taxon,year,spawners,recruits,new\n" + string.Concat(rows));

        var after = space.RunUntil("taxa", Yaml, "curves.lag=2").Succeeded();

        Close.Tables(
            new(before.Table("profiles", "estimates").Columns.Where(column => column.Name != "unit")),
            after.Table("profiles", "estimates"),
            ["parameter"],
            1e-6
        );
        Close.Tables(
            new(before.Table("taxa", "estimates").Columns.Where(column => column.Name != "unit")),
            after.Table("taxa", "estimates"),
            ["parameter"],
            1e-6
        );
    }

    [Fact]
    public void Everything_left_out_is_listed_with_its_reason()
    {
        IEnumerable<string> Rows(string stock, int count, Func<int, string> cells) =>
            Enumerable.Range(1, count).Select(i => $"{stock},{cells(i)},");
        File.AppendAllLines(
            space.PathOf(Series),
            [
                .. Rows("short", 14, i => $"t,{1900 + i},{i},{i + 3}"),
                .. Rows("level", 20, i => $"t,{1900 + i},5,{i}"),
                .. Rows("same", 20, i => $"t,{1900 + i},{i},7"),
                .. Rows("twice", 20, i => $"t,{1900 + i / 2},{i},{i + 3}"),
                .. Rows("torn", 20, i => $"{(i > 9 ? "t" : "u")},{1900 + i},{i},{i + 3}"),
                .. Rows("stray", 20, i => $",{1900 + i},{i},{i + 3}"),
                .. Rows("gappy", 20, i => $"t,{1900 + i},{(i == 3 ? "" : i)},{(i == 5 ? 0 : 10 + i * 7 % 5)}"),
                "gappy,t,1901,1,12,",
            ]
        );

        var run = space.RunUntil("profiles", Yaml).Succeeded();

        Assert.Equal(
            [
                "gappy 1901 repeated_row",
                "gappy 1903 missing",
                "gappy 1905 zero",
                "level  constant_spawners",
                "same  constant_recruits",
                "short  too_few_pairs",
                "stray  no_taxon",
                "torn  two_taxa",
                "twice  repeated_year",
            ],
            run.Table("profiles", "left_out")
                .Rows()
                .Select(row => $"{row.Text("stock")} {row.Text("year")} {row.Text("reason")}")
        );
        Assert.Equal(
            File.ReadLines(space.PathOf(Series)).Count() - 1,
            run.Table("profiles", "left_out").Numbers("rows").Sum()
                + run.Table("profiles", "stocks").Numbers("pairs").Sum()
        );
        Assert.Single(run.Findings("curves", "stocks-left-out"));
    }

    [Fact]
    public void Any_column_can_define_the_groups()
    {
        space.Replace(Series, "stock,taxon", "stock,Ocean Basin");

        Assert.Contains("no column 'taxon'", space.RunUntil("taxa", Yaml).Refused());
        Assert.Equal(
            3,
            space.RunUntil("taxa", Yaml, "curves.group_by=Ocean Basin").Succeeded().Table("taxa", "taxa").RowCount
        );
        Assert.Equal(
            ["all"],
            space.RunUntil("taxa", Yaml, "curves.group_by=null").Succeeded().Table("taxa", "taxa").Texts("taxon")
        );
    }

    /// <summary>One stock's lines with other units, and with its recruits listed two years later.</summary>
    private static IEnumerable<string> InOtherUnitsAndLagged(string[][] rows)
    {
        var first = rows[0];
        for (var i = 0; i < rows.Length + 2; i++)
        {
            var spawners = i < rows.Length ? rows[i][3] + "e-3" : "";
            var recruits = i >= 2 ? rows[i - 2][4] + "e6" : "";
            yield return $"{first[0]},{first[1]},{1980 + i},{spawners},{recruits},{first[5]}\n";
        }
    }
}
