using Pipeline.Engine;
using Pipeline.Sdk.Findings;

namespace Pipeline.Tests.Plugins.Ssra;

/// <summary>A slip of unit or scale gets an error or one grave warning, which names its likely cause.</summary>
public sealed class SlipTests : IDisposable
{
    private const string Mackerel = "sedar17.yaml";
    private const string Simulated = "ssra-simulation.yaml";
    private const string Landings = "data/sedar17/landings.csv";
    private const string Index = "data/sedar17/biomass_trend.csv";
    private const string Biology = "data/sedar17/biology.csv";
    private const string Growth = "data/ssra-simulated/growth.csv";
    private const string Mortality = "data/ssra-simulated/mortality.csv";

    private readonly Workspace space = new Workspace().WithPipelines();

    public void Dispose() => space.Dispose();

    [Theory]
    [InlineData("ssra/sedar28")]
    [InlineData("ssra/vermilion")]
    [InlineData("catch-at-age/red-porgy")]
    [InlineData("catch-at-age/vermilion")]
    [InlineData("catch-at-age/amberjack")]
    public void Real_stocks_raise_no_alarm_until_their_CVs_are_typed_in_percent(string folder)
    {
        var yaml = RealStocks.Write(space, folder);

        Assert.Empty(GraveWarnings(space.RunUntil("stock", yaml)));
        AssertWarns(space.RunUntil("stock", yaml, "index.scale={ cv: 100 }"), "scale: { cv: 0.01 }");
    }

    [Theory]
    [InlineData(Mackerel)]
    [InlineData(Simulated)]
    public void The_starters_raise_no_alarm(string yaml) => Assert.Empty(GraveWarnings(space.RunUntil("stock", yaml)));

    [Theory]
    [InlineData(Mackerel, "stock.lambda_se=10", "write 0.1 for 10%")]
    [InlineData(Mackerel, "stock.lambda_se_floor=5", "write 0.05 for 5%")]
    [InlineData(Mackerel, "stock.indices.index.cv=20", "write 0.2 for 20%")]
    [InlineData(Mackerel, "stock.indices.index.extra_sd={ uniform: [0, 80] }", "write 0.4 for 40%")]
    [InlineData(Mackerel, "stock.at_age.natural_mortality.values=8", "write 0.08 for 8%")]
    [InlineData(Mackerel, "stock.at_age.maturity={ a50: 30, a95: 36 }", "may be lengths")]
    [InlineData(Mackerel, "stock.priors.r0={ uniform: [16, 18] }", "logarithm of r0")]
    [InlineData(Mackerel, "stock.priors.r0={ uniform: [1e4, 6e4] }", "thousands of fish")]
    [InlineData(Mackerel, "stock.priors.r0={ lognormal: { median: 4e7, sdlog: 30 } }", "write 0.3 for 30%")]
    [InlineData(Mackerel, "stock.priors.sigma_r={ fixed: 4 }", "sd of log recruitment")]
    [InlineData(Mackerel, "stock.priors.m_scale={ uniform: [80, 120] }", "write 1 for 100%")]
    [InlineData(Mackerel, "stock.priors.m_scale={ uniform: [0.25, 0.35] }", "M itself")]
    [InlineData(Mackerel, "stock.priors.q={ lognormal: { median: 80, sdlog: 0.2 } }", "write 0.8 for 80%")]
    [InlineData(Mackerel, "biology.scale={ weight: 453.6 }", "in grams")]
    [InlineData(Mackerel, "biology.scale={ weight: 0.001 }", "a thousand times larger")]
    [InlineData(Mackerel, "landings.scale={ landings: 0.001 }", "in thousands")]
    [InlineData(Simulated, "growth.scale={ lambda: 100, se: 100 }", "scale: { lambda: 0.01 }")]
    [InlineData(Simulated, "growth.scale={ lambda: 0.05 }", "rates of increase")]
    [InlineData(Simulated, "growth.scale={ se: 100 }", "scale: { se: 0.01 }")]
    [InlineData(Simulated, "mortality.scale={ z: 100 }", "percentages")]
    [InlineData(Simulated, "mortality.scale={ se: 100 }", "scale: { se: 0.01 }")]
    [InlineData(Simulated, "mortality.scale={ z: 0.39 }", "F alone")]
    [InlineData(Simulated, "stock.m_star=35", "write 0.35 for 35%")]
    public void A_slip_in_a_setting_or_a_whole_column_is_named(string yaml, string setting, string cause) =>
        AssertWarns(space.RunUntil("stock", yaml, setting), cause);

    [Theory]
    [InlineData("harvest.interim_catches=[2.2]", "in thousands")]
    [InlineData("harvest.catches=[1.5e6]", "another unit")]
    [InlineData("harvest.plans.fmsy={ f: 15 }", "write 0.15 for 15%")]
    [InlineData("harvest.plans.fmsy.fmsy_share=20", "write 0.2 for 20%")]
    [InlineData("harvest.plans.hockey-stick.trigger=100", "write 1 for 100%")]
    public void A_slip_in_a_plan_is_named(string setting, string cause) =>
        AssertWarns(space.RunUntil("harvest", Mackerel, setting), cause);

    [Theory]
    [InlineData("stock.priors.h={ uniform: [25, 95] }", "write 0.6 for 60%")]
    [InlineData("stock.priors.sigma_r={ fixed: 60 }", "write 0.6 for 60%")]
    [InlineData("stock.priors.initial_depletion={ fixed: 60 }", "write 0.6 for 60%")]
    [InlineData("stock.priors.r0={ normal: { mean: 17, sd: 1 } }", "on the log of r0")]
    [InlineData("stock.f_bounds.3.max=105", "write 1.05 for 105%")]
    [InlineData("stock.msst_share=75", "a percentage")]
    [InlineData("stock.indices.index.timing=6", "a month")]
    [InlineData("harvest.plans.fmsy.fmsy_share=75", "a percentage")]
    [InlineData("advice.p_star=40", "a percentage")]
    [InlineData("advice.rebuild_probability=50", "a percentage")]
    public void An_impossible_setting_is_refused_with_its_cause(string setting, string cause) =>
        Assert.Contains(cause, Assert.Throws<PipelineException>(() => space.Plan(Mackerel, setting)).Message);

    [Theory]
    [InlineData("biology.scale={ maturity: 100 }", "write 0.9 for 90%")]
    [InlineData("biology.scale={ selectivity: 100 }", "write 0.1 for 10%")]
    [InlineData("biology.scale={ natural_mortality: 100 }", "write 0.5 for 50%")]
    [InlineData("stock.at_age.maturity.values=100", "write 1 for 100%")]
    [InlineData("biology.scale={ selectivity: 1.01 }", "1.01 is out of range")]
    public void An_impossible_value_at_age_is_refused_with_its_cause(string setting, string cause) =>
        Assert.Contains(cause, space.RunUntil("stock", Mackerel, setting).Refused());

    [Theory]
    [InlineData(Simulated, Growth, "lambda", 1)]
    [InlineData(Simulated, Mortality, "z", 1)]
    [InlineData(Mackerel, Index, "value", 4000)]
    public void Logs_that_are_negative_are_refused_as_logs(string yaml, string file, string column, double mean)
    {
        SetColumn(file, column, row => Math.Log(row[column] / mean));

        Assert.Matches("logarithms|logged", space.RunUntil("stock", yaml).Refused());
    }

    [Fact]
    public void An_index_of_positive_logs_is_named()
    {
        SetColumn(Index, "value", row => Math.Log(row["value"]));

        AssertWarns(space.RunUntil("stock", Mackerel), "a logarithm already");
    }

    [Theory]
    [InlineData(1)]
    [InlineData(4000)]
    [InlineData(4e6)]
    public void Standard_errors_given_as_CVs_are_named_on_any_scale_of_index(double divisor)
    {
        SetColumn(Index, "value", row => row["value"] / divisor);
        SetColumn(Index, "cv", row => row["value"] * (row["year"] % 2 == 0 ? 0.19 : 0.21));

        AssertWarns(space.RunUntil("stock", Mackerel), "If they are standard errors");
    }

    [Theory]
    [InlineData(Landings, "landings", 1990, 2007)]
    [InlineData(Landings, "landings", 1990, 1990)]
    [InlineData(Index, "value", 1990, 2007)]
    public void A_change_of_unit_is_found_in_its_year(string file, string column, int from, int to)
    {
        SetColumn(file, column, row => row[column] / (row["year"] >= from && row["year"] <= to ? 1000 : 1));

        AssertWarns(space.RunUntil("stock", Mackerel), "in 1990, a factor of");
    }

    [Theory]
    [InlineData(100, 100, "may be in thousands")]
    [InlineData(1e-4, 1e-4, "may be in thousands")]
    [InlineData(0.1, 1e-4, "in 1990, a factor of")]
    public void Discards_in_another_unit_are_named(double earlyShare, double lateShare, string cause)
    {
        SetColumn(Landings, "discards", row => row["landings"] * (row["year"] < 1990 ? earlyShare : lateShare));

        AssertWarns(space.RunUntil("stock", Mackerel), cause);
    }

    [Fact]
    public void A_share_just_above_1_is_taken_as_1_with_a_note()
    {
        var exact = Filter();
        SetColumn(Biology, "selectivity", row => row["selectivity"] == 1 ? 1.0000005 : row["selectivity"]);
        SetColumn(Biology, "maturity", row => row["maturity"] == 1 ? 1.001 : row["maturity"]);

        var rounded = Filter();

        Assert.Equal(Means(exact), Means(rounded));
        Assert.Collection(
            rounded.Findings("stock", "share-rounded"),
            note => Assert.StartsWith("selectivity reaches 1.0000005", note),
            note => Assert.StartsWith("maturity reaches 1.001", note)
        );
    }

    [Fact]
    public void Blank_discards_are_taken_as_0_with_a_note()
    {
        SetColumn(Landings, "discards", row => row["year"] < 1952 ? 0 : 100);
        var zeros = Filter();
        SetColumn(Landings, "discards", row => row["year"] < 1952 ? double.NaN : 100);

        var blanks = Filter();

        Assert.Equal(Means(zeros), Means(blanks));
        Assert.Empty(zeros.Findings("stock", "blank-discards"));
        Assert.Contains("blank in 1950 and 1951, and are taken as 0", blanks.Findings("stock", "blank-discards")[0]);
    }

    private static double[] Means(Finished run) => run.Table("filter", "estimates").Numbers("mean");

    private static List<string> GraveWarnings(Finished run)
    {
        var models = run.Succeeded().Manifest.Stages.Where(stage => stage.Uses != "ingest");
        var findings = models.SelectMany(stage => stage.Findings);
        var grave = findings.Where(finding => finding is { Severity: Severity.Warning, Harm: Harm.Grave });
        return [.. grave.Select(finding => finding.Message)];
    }

    private static void AssertWarns(Finished run, string cause) =>
        Assert.Contains(cause, Assert.Single(GraveWarnings(run)));

    private Finished Filter() =>
        space.RunUntil("filter", Mackerel, "filter.particles=200", "stock.f_bounds=[]").Succeeded();

    /// <summary>Replaces or adds a column of a file. NaN leaves a cell empty.</summary>
    private void SetColumn(string file, string column, Func<Row, double> valueOf)
    {
        var table = Repository.Csv(space.PathOf(file));
        var kept = table.Columns.Select(other => other.Name).Where(name => name != column).ToList();
        var lines = table.Rows().Select(row => string.Join(',', [.. kept.Select(row.Text), Cell(valueOf(row))]));
        File.WriteAllLines(space.PathOf(file), [string.Join(',', [.. kept, column]), .. lines]);

        static string Cell(double value) => double.IsNaN(value) ? "" : $"{value}";
    }
}
