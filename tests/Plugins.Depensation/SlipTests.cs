namespace Pipeline.Tests.Plugins.Depensation;

/// <summary>Series on a scale that makes q meaningless.</summary>
public sealed class SlipTests : IDisposable
{
    private const string Stocks = "data/depensation-simulated/simulated_stocks.csv";

    private readonly Workspace space = new Workspace().WithPipelines();

    public void Dispose() => space.Dispose();

    [Fact]
    public void The_example_has_no_slip_even_in_thousands()
    {
        Build().AssertNoSlip();
        Build("stocks.scale={ spawners: 0.001, recruits: 0.001 }").AssertNoSlip();
    }

    [Theory]
    [InlineData("myers")]
    [InlineData("ram_screened")]
    [InlineData("ram_zeiformes")]
    public void Real_series_have_no_slip(string name) =>
        Build($"stocks.file={SharedData.File($"depensation/{name}.csv")}").AssertNoSlip();

    [Theory]
    [InlineData("spawners")]
    [InlineData("recruits")]
    public void A_logged_column_gets_a_grave_warning(string column)
    {
        space.ChangeColumn(Stocks, column, row => Math.Log(row(column)));

        Assert.Contains($"most stocks' {column} stay under 30", Build().OnlySlip());
    }

    [Fact]
    public void One_logged_stock_is_named()
    {
        var rows = Enumerable
            .Range(1, 20)
            .Select(i => $"odd,cod,{1980 + i},{Math.Log(1000 * i)},{Math.Log(9e5 + 1e5 * i)},");
        File.AppendAllLines(space.PathOf(Stocks), rows);

        Assert.Contains("the spawners and recruits of odd stay", Build().OnlySlip());
    }

    [Theory]
    [InlineData("spawners")]
    [InlineData("recruits")]
    public void A_unit_that_changes_part_way_is_named_with_its_year(string column)
    {
        space.ChangeColumn(Stocks, column, row => row(column) / (row("year") >= 1990 ? 1000 : 1));

        Assert.Contains("in brood year 1990", Build().OnlySlip());
    }

    [Fact]
    public void Recruits_per_spawner_get_a_grave_warning()
    {
        space.ChangeColumn(Stocks, "recruits", row => row("recruits") / row("spawners"));

        Assert.Contains("recruits per spawner", Build().OnlySlip());
    }

    [Fact]
    public void Negative_logs_are_refused_as_logs()
    {
        space.ChangeColumn(Stocks, "spawners", row => Math.Log(row("spawners") / 1e6));

        Assert.Contains("may be a log", Build().Refused());
    }

    private Finished Build(params string[] overrides) => space.RunUntil("curves", "depensation.yaml", overrides);
}
