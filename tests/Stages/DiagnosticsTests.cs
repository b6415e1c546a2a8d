using Pipeline.Numerics.Diagnostics;
using Pipeline.Numerics.Randomness;
using Pipeline.Sdk.Tables;

namespace Pipeline.Tests.Stages;

/// <summary>The stage <c>diagnostics</c>, against R's coda and posterior, and on chains with known faults.</summary>
public sealed class DiagnosticsTests : IDisposable
{
    private const int DrawsPerChain = 1000;

    private const string Yaml = """
        stages:
          draws: { uses: ingest, with: { file: d.csv } }
          checks: { uses: diagnostics, needs: { draws: draws } }
        """;

    private readonly Workspace space = new();

    public void Dispose() => space.Dispose();

    [Fact]
    public void Every_diagnostic_agrees_with_coda_and_posterior()
    {
        var run = space.RunText(
            Yaml,
            $"draws.file={Repository.File("tests/Reference/diagnostics_draws.csv")}",
            "checks.raftery_accuracy=0.02"
        );

        Close.Tables(
            Repository.Reference("diagnostics_expected"),
            run.Table("checks", "diagnostics"),
            ["parameter"],
            1e-6
        );

        // Below p = 1e-4 coda's four terms are too few, and after a strong trend they let a chain pass.
        var expected = Repository.Reference("diagnostics_chains_expected");
        var found = run.Table("checks", "chains");
        var comparable = found.Rows().Where(row => row["heidel_p"] > 1e-4).Select(row => row.Index).ToList();
        Assert.InRange(comparable.Count, 34, 40);

        var otherColumns = expected.Columns.Where(column =>
            !column.Name.StartsWith("heidel", StringComparison.Ordinal)
        );
        var comparableRows = expected.Columns.Select(column => column.Take(comparable));
        Close.Tables(new Table(otherColumns), found, ["parameter", "chain"], 1e-6);
        Close.Tables(new Table(comparableRows), found, ["parameter", "chain"], 1e-6);
    }

    [Fact]
    public void Eight_schools_gets_its_published_diagnostics()
    {
        var run = space.RunText(Yaml, $"draws.file={SharedData.File("mcmc/eight_schools_draws.csv")}").Succeeded();

        var expected = Repository
            .Csv(SharedData.File("mcmc/eight_schools_reference.csv"))
            .Rename("variable", "parameter");
        Close.Tables(expected, run.Table("checks", "diagnostics"), ["parameter"], 1e-6);
    }

    [Theory]
    [InlineData(0.34730, 0.10)]
    [InlineData(0.46136, 0.05)]
    [InlineData(0.74346, 0.01)]
    [InlineData(1.16786, 0.001)]
    [InlineData(9, 0)]
    [InlineData(500, 0)]
    public void The_Cramer_von_Mises_distribution_has_its_tabled_points(double statistic, double p) =>
        Close.Absolute(p, Stationarity.CramerVonMisesSurvival(statistic), 1e-5);

    [Theory]
    [InlineData("apart", "rhat")]
    [InlineData("walk", "ess")]
    [InlineData("stuck", "stuck-chain")]
    [InlineData("all stuck", "stuck-chain")]
    [InlineData("gap", "missing-draws")]
    [InlineData("infinite", "missing-draws")]
    public void A_gate_fails_the_run_and_keeps_its_tables(string fault, string code)
    {
        var walk = 0.0;
        var run = Check(4, FaultyDraw);

        Assert.Equal(3, run.Manifest.ExitCode);
        Assert.Contains(" x", Assert.Single(run.Findings("checks", code)));
        Assert.Equal(["good", "x"], run.Table("checks", "diagnostics").Texts("parameter"));

        object FaultyDraw(int chain, int draw, double z) =>
            fault switch
            {
                "apart" => z + chain,
                "walk" => Walk(z),
                "stuck" => chain == 2 ? 0.1 : z,
                "all stuck" => chain,
                "gap" => draw == 7 ? "" : z,
                _ => draw == 7 ? "Inf" : z,
            };

        double Walk(double step)
        {
            walk += step;
            return walk;
        }
    }

    [Fact]
    public void A_constant_is_pointed_out_and_a_rare_event_is_not()
    {
        var constant = Check(4, (_, _, _) => 2.5).Succeeded();
        Assert.Single(constant.Findings("checks", "constant-draws"));

        var rareEvent = Check(4, (chain, draw, _) => chain == 1 && draw % 200 == 9 ? 1 : 0).Succeeded();
        Assert.Empty(rareEvent["checks"].Findings);
    }

    [Fact]
    public void One_chain_gets_a_split_R_hat_and_a_warning()
    {
        var run = Check(1, (_, draw, z) => z + (draw > 500 ? 3 : 0));

        var row = run.Table("checks", "diagnostics").Rows()[1];
        Assert.True(row["rhat"] > 1.3);
        Assert.Null(row.Cell("gelman_rubin"));
        Assert.Single(run.Findings("checks", "single-chain"));
    }

    [Theory]
    [InlineData("chain,draw,x\n1,1,5\n1,1,6", "d.csv, row 3, column 'draw': draw 1 of chain 1 is given twice")]
    [InlineData("chain,draw,x\n1,1,5\n1,2,6\n2,1,3", "1 has 2 and 2 has 1")]
    [InlineData("chain,x\n1,5", "there is no column 'draw'")]
    [InlineData("chain,draw,x\n,1,5", "row 2, column 'chain': the cell is empty")]
    [InlineData("chain,draw,x\n1,1,5", "Diagnostics need at least 10")]
    public void Malformed_draws_are_refused(string csv, string expected)
    {
        space.Write("d.csv", csv);
        Assert.Contains(expected, space.RunText(Yaml).Refused());
    }

    [Fact]
    public void A_slip_in_a_cell_cannot_hide_its_column() =>
        Assert.Contains(
            "column 'x': 'oops' is not a number",
            Check(2, (_, draw, z) => draw == 5 ? "oops" : z).Refused()
        );

    /// <summary>Runs the stage on a column 'good' of standard normals, and a column 'x'.</summary>
    /// <param name="cellOfX">Takes the chain, the draw and a standard normal.</param>
    private Finished Check(int chains, Func<int, int, double, object> cellOfX)
    {
        var random = new Seed(1).Open();
        List<string> lines = [".chain,.draw,stepsize__,good,x"];
        for (var chain = 1; chain <= chains; chain++)
        {
            var stepSize = chain - 1;
            for (var draw = 1; draw <= DrawsPerChain; draw++)
            {
                var good = random.NextNormal();
                var x = cellOfX(chain, draw, random.NextNormal());
                lines.Add($"{chain},{draw},{stepSize},{good},{x}");
            }
        }

        space.Write("d.csv", string.Join('\n', lines));
        return space.RunText(Yaml);
    }
}
