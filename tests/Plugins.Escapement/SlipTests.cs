using Pipeline.Engine;
using Pipeline.Sdk.Findings;

namespace Pipeline.Tests.Plugins.Escapement;

/// <summary>Slips of unit and scale, the default stream life, and mistakes that spoil many rows at once.</summary>
public sealed class SlipTests : IDisposable
{
    private const string Counts = "data/escapement-simulated/simulated_counts.csv";

    private readonly Workspace space = new Workspace().WithPipelines();

    public void Dispose() => space.Dispose();

    [Fact]
    public void The_example_has_no_slip() => space.RunUntil("auc", "escapement.yaml", "run.goal=80000").AssertNoSlip();

    [Theory]
    [InlineData("humpy_creek_pink")]
    [InlineData("weir_stream_counts")]
    public void Real_counts_have_no_slip(string name) =>
        Build($"counts.file={SharedData.File($"escapement/{name}.csv")}", "run.pool_streams=true").AssertNoSlip();

    [Theory]
    [InlineData("phi1=2", "may be in weeks")]
    [InlineData("phi1=340", "may be in hours")]
    [InlineData("phi2=0.1988", "a rate per week")]
    [InlineData("phi2=-0.0284", "sign may be reversed")]
    [InlineData("observer_efficiency=2", "expansion factor. Give the share seen, which would then be 0.5.")]
    [InlineData("observer_efficiency=0.004", "which would then be 0.4.")]
    [InlineData("stream_life_cv=1", "may be a percentage")]
    [InlineData("observer_efficiency_cv=1", "may be a percentage")]
    [InlineData("goal=80", "The goal may be in thousands")]
    [InlineData("max_peaks=500000", "may be a number of fish")]
    [InlineData("priors.mu_s={ fixed: 0.92 }", "log may have been taken twice")]
    [InlineData("priors.mu_s={ fixed: 4.5 }", "may be in days")]
    [InlineData("priors.tau2_s={ fixed: 9 }", "days squared")]
    [InlineData("priors.sigma2={ fixed: 1e6 }", "fish squared")]
    public void A_setting_in_another_unit_gets_a_grave_warning(string setting, string cause) =>
        Assert.Contains(cause, Build($"run.{setting}").OnlySlip());

    [Theory]
    [InlineData("observer_efficiency=40", "percentage or an expansion factor")]
    [InlineData("stream_life_cv=15", "for 15% write 0.15")]
    [InlineData("phi2=2.84", "for 2.84% write 0.0284")]
    [InlineData("phi1=400", "hours")]
    public void A_setting_out_of_range_is_refused_with_its_likely_cause(string setting, string cause) =>
        Assert.Contains(cause, Assert.Throws<PipelineException>(() => Build($"run.{setting}")).Message);

    [Theory]
    [InlineData("thousands", "may be in thousands")]
    [InlineData("logs", "may be logs")]
    [InlineData("thousands from 1997", "the counts of 1997 and 1998 are small")]
    [InlineData("multiplied from 1990", "in 1990, and stay there")]
    public void Counts_in_another_unit_get_one_grave_warning(string slip, string cause)
    {
        space.ChangeColumn(Counts, "count", row => slip switch
            {
                "thousands" => row("count") / 1000,
                "logs" => Math.Log(1 + row("count")),
                "thousands from 1997" => row("count") / (row("year") >= 1997 ? 1000 : 1),
                _ => row("count") * (row("year") >= 1990 ? 1000 : 1),
            });

        Assert.Contains(cause, space.RunUntil("auc", "escapement.yaml").OnlySlip());
    }

    [Fact]
    public void Running_totals_get_a_grave_warning()
    {
        var totals = new Dictionary<double, double>();
        space.ChangeColumn(Counts, "count", row =>
            totals[row("year")] = totals.GetValueOrDefault(row("year")) + row("count")
        );

        Assert.Contains("running totals", Build().OnlySlip());
    }

    [Fact]
    public void A_column_of_years_in_weeks_gets_one_warning_at_its_first_row()
    {
        space.Write("y.csv", "year,stream_life\n1974,14\n1975,2\n1976,1.7");
        space.Replace("escapement.yaml", "needs: { counts: counts }", "needs: { counts: counts, years: y }");
        File.AppendAllText(space.PathOf("escapement.yaml"), "  y: { uses: ingest, with: { file: y.csv } }\n");

        Assert.Contains("y.csv, row 3, column 'stream_life': in 2 rows", Build().OnlySlip());
        Build("run.stream_life_confirmed=true").AssertNoSlip();
    }

    [Fact]
    public void Tagged_lives_in_weeks_get_a_grave_warning()
    {
        space.Write("l.csv", "date,life\n2001-07-10,2.4\n2001-07-20,2\n2001-07-30,1.5");
        const string Yaml = """
            stages:
              l: { uses: ingest, with: { file: l.csv } }
              life: { uses: escapement.stream-life, needs: { lives: l } }
            """;

        Assert.Contains("may be in weeks", space.RunText(Yaml).OnlySlip());
    }

    [Fact]
    public void The_areas_own_stream_life_is_judged_too() =>
        Assert.Contains("may be in weeks", space.RunUntil("auc", "escapement.yaml", "auc.stream_life=2.5").OnlySlip());

    [Fact]
    public void The_default_stream_life_is_a_grave_warning_until_it_is_confirmed_or_replaced()
    {
        var warning = Assert.Single(Build()["run"].Findings, finding => finding.Code == "default-stream-life");

        Assert.Equal((Severity.Warning, Harm.Grave), (warning.Severity, warning.Harm));
        Assert.Empty(Build("run.stream_life_confirmed=true").Findings("run", "default-stream-life"));
        Assert.Empty(Build("run.phi1=11").Findings("run", "default-stream-life"));
    }

    [Theory]
    [InlineData("[200, 210]", "3 such rows in all. The counts run from day 182 to day 244.", "to [182, 244].")]
    [InlineData("[170, 240]", "the only such row.", "to [170, 244].")]
    [InlineData("[23, 41]", "may be in weeks or months", "as wide as [182, 244].")]
    public void A_wrong_window_is_one_problem_with_the_window_that_would_serve(
        string window,
        string fact,
        string remedy
    )
    {
        space.Write(Counts, "date,count\n2001-07-01,5\n2001-07-20,50\n2001-08-01,70\n2001-09-01,2");

        var error = Build($"run.window={window}").OnlyError();

        Assert.Contains(fact, error);
        Assert.EndsWith(remedy, error);
    }

    [Fact]
    public void Brood_years_are_one_problem()
    {
        space.ChangeColumn(Counts, "year", row => row("year") - 2);

        Assert.Contains("205 such rows in all", Build().OnlyError());
    }

    [Fact]
    public void Expanded_counts_under_negative_binomial_errors_are_one_problem()
    {
        space.ChangeColumn(Counts, "count", row => row("count") + 0.3);

        Assert.Contains("205 such rows in all", Build("run.errors=negative_binomial").OnlyError());
    }

    private Finished Build(params string[] overrides) => space.RunUntil("run", "escapement.yaml", overrides);
}
