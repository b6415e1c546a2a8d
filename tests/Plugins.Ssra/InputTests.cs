using Pipeline.Engine;

namespace Pipeline.Tests.Plugins.Ssra;

public sealed class InputTests : IDisposable
{
    private readonly Workspace space = new Workspace().WithPipelines();

    public void Dispose() => space.Dispose();

    [Theory]
    [InlineData(
        "landings",
        "1960,8333.54\n",
        "",
        "landings.csv, row 12, column 'year': year 1960 is missing before 1961"
    )]
    [InlineData("landings", "1960,", "1959,", "landings.csv, row 12, column 'year': year 1959 is given twice")]
    [InlineData("landings", "8333.54", "-5", "landings.csv, row 12, column 'landings': -5 is out of range")]
    [InlineData("landings", "year,landings", "year,catch", "landings.csv: there is no column 'landings'")]
    [InlineData("landings", "8397.66", "8397660", "no particle can sustain the landings of 1976")]
    [InlineData("biomass_trend", "2007,", "2008,", "biomass_trend.csv, row 27, column 'year': 2008 is outside")]
    [InlineData("biomass_trend", "3112", "0", "biomass_trend.csv, row 2, column 'value': 0 is out of range")]
    [InlineData("biology", "\nmale,11,0.28,1,2.65,", "", "one sex has ages 1 to 11 and the other 1 to 10")]
    [InlineData("biology", "female,3,", "female,2,", "biology.csv, row 4, column 'age': age 2 is given twice")]
    [InlineData("biology", "female,3,", "femle,3,", "Did you mean 'female'?")]
    [InlineData("biology", "1.28,0.9", "1.28,90", "row 3, column 'maturity': 90 is out of range")]
    public void Bad_data_are_refused_by_row(string file, string old, string replacement, string expected)
    {
        space.Replace($"data/sedar17/{file}.csv", old, replacement);

        var run = space.Run("sedar17.yaml", "filter.particles=2000", "posterior.particles=16");

        Assert.Contains(expected, run.Refused());
        Assert.Empty(run["posterior"].Artifacts);
    }

    [Theory]
    [InlineData("stock.priors.h={uniform: [0.1, 0.9]}", "steepness lies above 0.2")]
    [InlineData("stock.priors.h={uniform: [0.9, 0.3]}", "the lower first")]
    [InlineData("stock.priors.h.fixed=0.5", "give one of")]
    [InlineData("stock.f_bounds.2.to=1990", "overlaps an earlier one")]
    [InlineData("stock.f_bounds.2.min=3", "is not below 'max'")]
    [InlineData("stock.weight_unit=lbs", "Did you mean 'lb'?")]
    [InlineData("stock.priors.h={normal: {mean: 0.7, sd: 0.1}}", "steepness lies above 0.2")]
    [InlineData("stock.indices.index.cv=0", "must be above 0")]
    [InlineData("harvest.plans.fmsy.catch=5", "give one of 'catch'")]
    public void Impossible_settings_are_refused(string setting, string expected) =>
        Assert.Contains(expected, Assert.Throws<PipelineException>(() => space.Plan("sedar17.yaml", setting)).Message);

    [Theory]
    [InlineData("stock.at_age.maturity.values=[0, 0.5, 1]", "there are 3 values for 11 ages")]
    [InlineData("stock.at_age.weight.column=wt", "there is no column 'wt'")]
    [InlineData("stock.indices.indx.timing=0", "Did you mean 'index'?")]
    [InlineData("stock.index_fit=level", "has no CVs")]
    public void Settings_that_do_not_fit_the_data_are_refused(string setting, string expected) =>
        Assert.Contains(expected, space.RunUntil("stock", "sedar17.yaml", setting).Refused());

    [Theory]
    [InlineData("stock.weight_unit=g", 1)]
    [InlineData("stock.landings_unit=kg", 1)]
    [InlineData("stock.weight_unit=lb", 0)]
    public void Units_that_do_not_match_get_a_warning(string setting, int count) =>
        Assert.Equal(count, space.RunUntil("stock", "sedar17.yaml", setting).Findings("stock", "odd-units").Length);

    [Fact]
    public void Too_many_particles_are_refused_before_any_long_stage_starts()
    {
        var run = space.Run("sedar17.yaml", "filter.particles=2e9");

        Assert.Contains("2,000,000,000 cannot fit in memory", run.Refused());
        Assert.DoesNotContain("posterior", run.Ran);
    }

    [Fact]
    public void An_index_gives_ratios_with_delta_method_errors_and_a_floor()
    {
        space.Write(
            "data/sedar17/biomass_trend.csv",
            "year,value,cv\n2000,10,0.3\n2001,12,0.4\n2002,,\n2003,8,0.01\n2004,8,0.01\n"
        );

        var run = space.RunUntil("filter", "sedar17.yaml", "filter.particles=3000").Succeeded();

        var observed = run.Table("filter", "trajectories").Rows().Where(row => row.Text("series") == "lambda[index]");
        Assert.Equal(
            [(2001, 1.2, 0.6), (2003, 0.6667, 0.2667), (2004, 1, 0.05)],
            observed.Select(row => (row["year"], Math.Round(row["observed"], 4), Math.Round(row["observed_se"], 4)))
        );
        Assert.Contains("2004", run.Findings("stock", "se-floor").Single());
    }

    [Fact]
    public void One_sex_from_age_zero_in_any_row_order_works()
    {
        space.Write(
            "data/sedar17/biology.csv",
            "age,natural_mortality,selectivity,weight,maturity\n1,0.5,1,2,0.5\n0,0.7,0.1,1,0\n"
        );

        var run = space
            .RunUntil(
                "filter",
                "sedar17.yaml",
                "stock.priors.r0={fixed: 2e8}",
                "stock.f_bounds=[]",
                "stock.weight_unit=kg",
                "filter.particles=100"
            )
            .Succeeded();

        var unfished = run.Table("filter", "trajectories").Rows().First(row => row.Text("series") == "ssb");
        Close.Relative(2e8 * Math.Exp(-0.7) / (1 - Math.Exp(-0.5)) * 2 * 0.5 / 1000, unfished["estimate"], 1e-12);
    }

    [Fact]
    public void A_model_setting_reruns_the_fit_though_the_tables_are_the_same()
    {
        space.RunUntil("filter", "sedar17.yaml", "filter.particles=2000");

        Assert.Equal(
            ["stock", "filter"],
            space.RunUntil("filter", "sedar17.yaml", "filter.particles=2000", "stock.lambda_se=0.2").Ran
        );
    }
}
