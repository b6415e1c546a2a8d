namespace Pipeline.Tests.Plugins.Escapement;

public sealed class InputTests : IDisposable
{
    private const string Counts = "data/escapement-simulated/simulated_counts.csv";

    private static readonly string[] Brief =
    [
        "posterior.draws=100",
        "posterior.thin=1",
        "posterior.max_draws=100",
        "separate.bootstrap=0",
        "checks.max_rhat=null",
        "checks.min_ess=null",
        "curves.draws=400",
    ];

    private readonly Workspace space = new Workspace().WithPipelines();

    public void Dispose() => space.Dispose();

    [Theory]
    [InlineData("Simulated Creek,1999,1999-07-20,-4", "column 'count': -4 is out of range")]
    [InlineData("Simulated Creek,1999,1999-02-30,4", "column 'date': '1999-02-30' is not a date")]
    [InlineData("Simulated Creek,1999,1999-11-02,4", "column 'date': 1999-11-02 is day 306, outside the window")]
    [InlineData("Simulated Creek,1999,1989-07-20,4", "column 'date': 1989-07-20 is neither in 1999")]
    [InlineData("Other Creek,1999,1999-07-20,4", "column 'stream': the counts mix 'Simulated Creek' and 'Other Creek'")]
    [InlineData(",1999,1999-07-20,4", "column 'stream': the cell is empty")]
    public void A_bad_row_is_refused_by_its_number(string row, string expected)
    {
        var number = File.ReadAllLines(space.PathOf(Counts)).Length + 1;
        Assert.Contains($"simulated_counts.csv, row {number}, {expected}", With(row).Refused());
    }

    [Fact]
    public void Awkward_years_are_all_accounted_for()
    {
        var run = With(
                "Simulated Creek,1999,1999-07-20,0",
                "Simulated Creek,1999,1999-08-01,0",
                "Simulated Creek,2000,2000-07-28,900",
                "Simulated Creek,2001,2001-07-28,900",
                "Simulated Creek,2001,2001-07-28,700",
                "Simulated Creek,2001,2001-08-20,90",
                "Simulated Creek,2002,2002-07-28,"
            )
            .Succeeded();

        Assert.Contains("1999 and 2002", Assert.Single(run.Findings("run", "no-fish")));
        Assert.Contains("2000", Assert.Single(run.Findings("run", "one-count")));
        Assert.Contains("2001", Assert.Single(run.Findings("run", "same-day-counts")));
        Assert.Single(run.Findings("run", "no-count"));
        Assert.Null(run.Estimate("posterior", "escapement[1999]").Cell("estimate"));
        Assert.InRange(run.Estimate("posterior", "escapement[2000]")["estimate"], 900, 4000);
        Assert.Equal(
            3,
            run.Table("posterior", "observations")
                .Texts("observation")
                .Count(label => label.StartsWith("count[2001", StringComparison.Ordinal))
        );
        Close.Relative(
            (800 + 90) * (23 + 14.16) / 2 / 14.16,
            run.Estimate("auc", "trapezoidal[2001]")["estimate"],
            1e-12
        );
    }

    [Theory]
    [InlineData(20)]
    [InlineData(10_000)]
    public void A_first_early_count_gives_no_estimate(int maxPeaks)
    {
        File.AppendAllLines(space.PathOf(Counts), ["Simulated Creek,1999,1999-06-20,6"]);
        var run = space.Run("escapement.yaml", [.. Brief, "run.goal=30000", $"run.max_peaks={maxPeaks}"]).Succeeded();

        Assert.Contains("1999", Assert.Single(run.Findings("posterior", "run-unseen")));
        Assert.All(new[] { "escapement[1999]", "p_goal[1999]" }, name =>
            Assert.Null(run.Estimate("posterior", name).Cell("estimate"))
        );
        var statements = run["posterior"].WithheldStatements ?? run["posterior"].Conclusion.Statements;
        Assert.Contains("no estimate", Assert.Single(statements));
    }

    [Fact]
    public void One_year_alone_is_fitted_with_a_warning()
    {
        File.WriteAllLines(space.PathOf(Counts), File.ReadAllLines(space.PathOf(Counts))[..5]);

        Assert.Single(
            space.Run("escapement.yaml", [.. Brief, "posterior.thin=100"]).Succeeded().Findings("run", "few-years")
        );
    }

    [Fact]
    public void A_misnamed_optional_column_is_pointed_out()
    {
        space.Write("y.csv", "year,efficiency,streamlife,remarks\n1974,0.5,12,dry");
        space.Replace(
            "escapement.yaml",
            "  run:\n    uses: escapement.model\n    needs: {",
            "  y: { uses: ingest, with: { file: y.csv } }\n  run:\n    uses: escapement.model\n    needs: { years: y,"
        );

        Assert.Equal(2, space.RunUntil("run", "escapement.yaml").Findings("run", "unused-column").Length);
    }

    [Fact]
    public void Uncertain_efficiency_leaves_the_plug_in_deviance_alone()
    {
        double Deviance(double cv) =>
            space
                .RunUntil(
                    "posterior",
                    "escapement.yaml",
                    $"run.observer_efficiency_cv={cv}",
                    "posterior.thin=1",
                    "posterior.max_draws=1500"
                )
                .Table("posterior", "observations")
                .Numbers("plug_in_log_likelihood")
                .Sum();

        Close.Absolute(Deviance(0), Deviance(0.5), 1);
    }

    [Fact]
    public void Exact_counts_give_back_their_run_even_across_New_Year()
    {
        static string Survey(int i) =>
            $"2001,{PlainRun.Date(2001, 340 + 8 * i)},{0.4 * 5000 * PlainRun.Alive(190 + 8 * i, 211, 9)}\n";

        space.Write(Counts, "year,date,count\n" + string.Concat(Enumerable.Range(0, 7).Select(Survey)));

        var run = space
            .RunUntil("separate", "escapement.yaml", "run.window=[310, 440]", "run.observer_efficiency=0.4")
            .Succeeded();

        Close.Relative(5000, run.Estimate("separate", "escapement[2001]")["estimate"], 1e-6);
        Close.Relative(361, run.Estimate("separate", "arrival_mean[2001]")["estimate"], 1e-6);
        Close.Relative(9, run.Estimate("separate", "arrival_sd[2001]")["estimate"], 1e-6);
    }

    [Fact]
    public void The_curves_end_at_the_escapement()
    {
        var run = With().Succeeded();

        var last = run.Table("curves", "curves").Rows().Last();
        Close.Relative(run.Estimate("posterior", "escapement[1998]")["estimate"], last["entered"], 1e-9);
        Close.Relative(run.Estimate("posterior", "escapement[1998]")["q97.5"], last["entered_upper"], 1e-9);
    }

    [Fact]
    public void A_filter_keeps_the_files_row_numbers_and_refuses_a_slip()
    {
        space.Write(Counts, "stream,date,count\nA,2001-07-20,-1\nB,2001-07-20,5\nA,2001-07-25,5\nB,2001-07-30,-2\n");

        Assert.Contains("row 5, column 'count'", space.Run("escapement.yaml", "counts.filter={ stream: B }").Refused());
        Assert.Contains("no row has 'C'", space.Run("escapement.yaml", "counts.filter={ stream: [B, C] }").Refused());
    }

    [Theory]
    [InlineData(
        "creek,date,count\nRed,2001-07-20,5\nBlue,2001-07-25,9\n",
        "hidden-groups",
        "column 'creek': rows of 'Red' and 'Blue'"
    )]
    [InlineData(
        "part,date,count\n1,2001-07-20,5\n2,2001-07-20,9\n1,2001-07-25,7\n2,2001-07-25,1\n",
        "hidden-groups",
        "column 'part': rows of '1' and '2'"
    )]
    [InlineData("weather,date,count\nrain,2001-07-20,5\nsun,2001-07-25,9\n", "hidden-groups", null)]
    [InlineData(
        "species,date,count\nchum,2001-07-20,5\nchum,2001-07-25,9\n",
        "default-stream-life",
        "these are 'chum'"
    )]
    public void What_the_model_would_ignore_or_assume_is_named(string text, string code, string expected)
    {
        space.Write(Counts, text);
        var found = space.RunUntil("run", "escapement.yaml").Succeeded().Findings("run", code);

        Assert.Equal(expected is null ? 0 : 1, found.Length);
        Assert.All(found, message => Assert.Contains(expected, message));
    }

    private Finished With(params string[] rows)
    {
        File.AppendAllLines(space.PathOf(Counts), rows);
        return space.Run("escapement.yaml", Brief);
    }
}
