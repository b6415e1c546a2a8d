using Pipeline.Numerics.Randomness;
using Pipeline.Plugins.Depensation.Model;
using Pipeline.Sdk.Findings;

namespace Pipeline.Tests.Plugins.Depensation;

public sealed class MarginalPipelineTests : IDisposable
{
    private const string Series = "data/depensation-simulated/simulated_stocks.csv";
    private const string Yaml = "depensation.yaml";

    private static readonly string[] FewStocks =
    [
        "stocks.filter.taxon=simulated-mixed",
        "curves.min_pairs=30",
        "profiles.cells=20",
    ];

    private readonly Workspace space = new Workspace().WithPipelines();

    public void Dispose() => space.Dispose();

    /// <summary>The expected values are from bench/depensation/marginal_reference.py.</summary>
    [Fact]
    public void A_simulated_taxon_has_the_prior_that_brute_force_gives()
    {
        var run = RunTaxa("stocks.filter.taxon=simulated-mixed");

        var taxon = run.Table("taxa", "taxa").Rows().Single();
        Close.Absolute(0.8326, taxon["mean"], 0.002);
        Close.Absolute(0.2301, taxon["sd"], 0.002);
        Close.Absolute(0.7859, taxon["p_depensation"], 0.003);
    }

    /// <summary>
    /// The first expected values are from bench/depensation/marginal_reference.py. The second are from an independent
    /// prototype, whose hyperprior of z is narrower than ours.
    /// </summary>
    [Fact]
    public void Myers_stocks_give_the_taxa_of_independent_programs()
    {
        var taxa = RunTaxa($"stocks.file={SharedData.File("depensation/myers.csv")}").Table("taxa", "taxa").Rows();

        Assert.Equal([1.168, 1.155, 0.865, 1.099], taxa.Select(row => row["mean"]), IsClose);
        Assert.Equal([0.251, 0.150, 0.555, 0.143], taxa.Select(row => row["p_depensation"]), IsClose);
        Assert.Equal([1.17, 1.15, 0.89, 1.10], taxa.Select(row => row["mean"]), IsNear);
        Assert.Equal([0.25, 0.15, 0.54, 0.14], taxa.Select(row => row["p_depensation"]), IsNear);

        static bool IsClose(double expected, double actual) => Math.Abs(expected - actual) < 0.01;

        static bool IsNear(double expected, double actual) => Math.Abs(expected - actual) < 0.03;
    }

    [Fact]
    public void RAM_Legacy_stocks_run_as_they_are()
    {
        var run = RunTaxa($"stocks.file={SharedData.File("depensation/ram_screened.csv")}");

        Assert.Equal(4, run.Table("taxa", "taxa").RowCount);
        Assert.Equal(run.Table("profiles", "stocks").RowCount, run.Table("taxa", "stocks").RowCount);
        Assert.All(run.Table("taxa", "stocks").Rows(), row =>
            Assert.InRange(row["estimate"], row["q2.5"], row["q97.5"])
        );
    }

    [Fact]
    public void Leaving_a_stock_out_equals_treating_it_as_new()
    {
        var inside = RunTaxa(FewStocks);
        var member = inside.Table("taxa", "stocks").Rows()[0];

        var outside = RunTaxa([.. FewStocks, $"curves.new_stocks={member.Text("stock")}"]);

        var without = inside.Table("taxa", "influence").Rows()[0];
        Close.Absolute(outside.Estimate("taxa", "q[simulated-mixed]")["mean"], without["mean"], 1e-3);
        Close.Absolute(outside.Estimate("taxa", $"new_q[{member.Text("stock")}]")["mean"], member["mean"], 1e-3);
    }

    [Theory]
    [InlineData("beverton_holt", "independent", 0.75)]
    [InlineData("ricker", "ar1", 1.6)]
    public void Series_with_almost_no_scatter_give_their_own_q_and_z(string curveName, string errors, double z)
    {
        Curve curve = curveName == "ricker" ? new Ricker() : new BevertonHolt(0.999999999);
        var cells = new Cells(20, curve.HighestQ);
        var truths = cells.Midpoints[6..11];
        var random = new Seed(1).Open();
        var lines = new List<string> { "stock,taxon,year,spawners,recruits" };
        foreach (var (stock, q) in truths.Index())
        {
            var shape = new Cells(500, 1).Midpoints.Select(curve.ShapesWith(q)).MinBy(each => Math.Abs(each.Z - z));
            for (var year = 0; year < 60; year++)
            {
                var spawners = year == 0 ? 1 : Math.Pow(0.02, random.NextUniform());
                var recruits = Math.Exp(curve.LogRecruits(shape, spawners) + 0.003 * random.NextNormal());
                lines.Add($"s{stock},t,{1900 + year},{spawners},{recruits}");
            }
        }

        space.Write(Series, string.Join('\n', lines));
        var run = RunTaxa(
            $"curves.curve={curveName}",
            $"curves.errors={errors}",
            "curves.computed_recruits=keep",
            "profiles.cells=20"
        );

        Assert.Equal(truths, run.Table("taxa", "stocks").Numbers("mean"), (a, b) => Math.Abs(a - b) < 1e-6);

        // Five stocks leave the grid of this mean at its coarsest, with steps of 0.3.
        var compensation = run.Estimate("taxa", "mean_compensation[t]")["mean"];
        Close.Absolute(curve.Compensation(new Shape(z, 1)), compensation, 0.15);
    }

    /// <summary>Without its only stock, a taxon has the hyperprior, whose mean is half the range of q.</summary>
    [Fact]
    public void A_taxon_of_one_stock_is_estimated_with_a_warning()
    {
        var run = RunTaxa("stocks.filter.stock=simulated-mixed-01", "profiles.cells=20", "curves.max_z=0.9");

        Assert.Single(run.Findings("taxa", "few-stocks"));
        Close.Absolute(1.550489 / 2, run.Table("taxa", "influence").Rows().Single()["mean"], 1e-3);
    }

    [Fact]
    public void Holding_sigma_in_the_profiles_leaves_the_marginal_estimates_as_they_are()
    {
        var profiled = RunTaxa(FewStocks);
        var held = RunTaxa([.. FewStocks, "profiles.sigma=fixed"]);

        Close.Tables(profiled.Table("taxa", "estimates"), held.Table("taxa", "estimates"), ["parameter"], 0);
    }

    [Fact]
    public void A_profile_method_tells_of_its_bias_and_the_remedy()
    {
        var compared = space.RunUntil("paper", Yaml, FewStocks).Succeeded();
        var relied = RunTaxa([.. FewStocks, "taxa.method=exact"]);

        Assert.Equal(Severity.Note, compared["paper"].Findings.Single(IsBias).Severity);
        Assert.Equal(Severity.Warning, relied["taxa"].Findings.Single(IsBias).Severity);
        Assert.Contains("'method: marginal'", relied.Findings("taxa", "profile-bias").Single());

        static bool IsBias(Pipeline.Engine.Manifests.FindingRecord finding) => finding.Code == "profile-bias";
    }

    [Fact]
    public void A_group_of_for_each_gets_its_own_model()
    {
        var whole = RunTaxa(FewStocks);
        space.Replace(Yaml, "needs: { stocks: stocks }", "needs: { stocks: stocks }\n    for_each: taxon");

        var grouped = RunTaxa(FewStocks);

        var instance = grouped.Manifest.Stages.Single(stage => stage.Id.StartsWith("taxa", StringComparison.Ordinal));
        Assert.Equal(whole.Table("taxa", "taxa").Numbers("mean"), grouped.Table(instance.Id, "taxa").Numbers("mean"));
    }

    [Fact]
    public void A_copy_of_the_profiles_is_refused_with_the_remedy()
    {
        space.Write("copy.csv", "stock,taxon,new,q,likelihood\na,t,0,0.5,1\na,t,0,1.5,1\n");

        var refusal = space
            .RunText(
                """
                stages:
                  copy: { uses: ingest, with: { file: copy.csv } }
                  taxa: { uses: depensation.taxa, needs: { profiles: copy }, with: { method: marginal } }
                """
            )
            .Refused();

        Assert.Contains("directly to a stage that uses 'depensation.profiles'", refusal);
    }

    private Finished RunTaxa(params string[] overrides) => space.RunUntil("taxa", Yaml, overrides).Succeeded();
}
