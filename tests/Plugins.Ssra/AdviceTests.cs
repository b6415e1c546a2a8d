using Pipeline.Numerics.Statistics;

namespace Pipeline.Tests.Plugins.Ssra;

public sealed class AdviceTests : IDisposable
{
    private const string Yaml = "sedar17.yaml";

    private static readonly string[] Known =
    [
        "stock.priors={ r0: { fixed: 6.5e7 }, h: { fixed: 0.45 }, sigma_r: { fixed: 0 } }",
        "stock.f_bounds=[]",
        "posterior.particles=8",
        "posterior.target_ess=50",
        "posterior.draws=20",
        "projections.simulations=20",
    ];

    private static readonly string[] Rough =
    [
        "posterior.particles=100",
        "posterior.target_ess=150",
        "posterior.draws=2000",
        "projections.simulations=2000",
    ];

    private readonly Workspace space = new Workspace().WithPipelines();

    public void Dispose() => space.Dispose();

    [Theory]
    [InlineData("stock.max_f=5")]
    [InlineData("stock.priors.m_scale={ fixed: 1.2 }")]
    [InlineData("stock.priors.q={ fixed: 1.2 }")]
    [InlineData("stock.recruitment_lag=2")]
    public void With_no_deviations_a_long_projection_at_Fmsy_settles_at_MSY(string setting)
    {
        var run = space
            .RunUntil(
                "advice",
                Yaml,
                [.. Known, setting, "stock.priors.r0.fixed=9e7", "harvest.years=600", "harvest.catches=[]"]
            )
            .Succeeded();

        Close.Relative(
            run.Estimate("posterior", "ssbmsy")["estimate"],
            run.Estimate("projections", "ssb[2607,fmsy]")["estimate"],
            1e-6
        );
        Close.Relative(
            run.Estimate("posterior", "msy")["estimate"],
            run.Estimate("projections", "catch[2607,fmsy]")["estimate"],
            1e-6
        );
        Close.Relative(
            run.Estimate("projections", "catch[2008,fmsy]")["estimate"],
            run.Estimate("advice", "ofl[2008]")["estimate"],
            1e-12
        );
    }

    [Theory]
    [InlineData("stock.max_f=5")]
    [InlineData("stock.recruitment_lag=3")]
    [InlineData("stock.priors.q={ fixed: 0.7 }")]
    public void A_projection_carries_on_as_the_fit_would_have(string setting)
    {
        string[] settings = [.. Known, setting, "stock.priors.r0.fixed=9e7", "stock.priors.m_scale={ fixed: 1.1 }"];
        var projected = space
            .RunUntil("projections", Yaml, [.. settings, "harvest.interim_catches=[4000]"])
            .Succeeded();
        File.AppendAllText(
            space.PathOf("data/sedar17/landings.csv"),
            "2008,4000\n2009,3000\n2010,3000\n2011,3000\n2012,3000\n"
        );
        var fitted = space.RunUntil("posterior", Yaml, settings).Succeeded();

        Close.Relative(
            fitted.Estimate("posterior", "ssb[2012]")["estimate"],
            projected.Estimate("projections", "ssb[2012,catch-3000]")["estimate"],
            1e-8
        );
        Close.Relative(
            fitted.Estimate("posterior", "f[2012]")["estimate"],
            projected.Estimate("projections", "f[2012,catch-3000]")["estimate"],
            1e-8
        );
    }

    [Fact]
    public void With_q_of_1_depensatory_recruitment_is_Beverton_Holt()
    {
        var plain = space.RunUntil("posterior", Yaml, Known).Succeeded();
        var depensatory = space.RunUntil("posterior", Yaml, [.. Known, "stock.priors.q={ fixed: 1 }"]).Succeeded();

        Assert.All(
            plain.Table("posterior", "trajectories").Rows().Zip(depensatory.Table("posterior", "trajectories").Rows()),
            pair => Close.Relative(pair.First["estimate"], pair.Second["estimate"], 1e-8)
        );
    }

    [Fact]
    public void The_advice_has_the_chances_that_it_claims()
    {
        var advice = space
            .RunUntil("advice", Yaml, [.. Rough, "advice.rebuild_probability=0.7", "advice.p_star=0.3"])
            .Succeeded();
        var (f, landed) = (
            advice.Estimate("advice", "f_rebuild")["estimate"],
            advice.Estimate("advice", "catch_at_p_star[2008]")["estimate"]
        );

        var run = space
            .RunUntil(
                "advice",
                Yaml,
                [
                    .. Rough,
                    $"harvest.plans.rebuild={{ f: {f} }}",
                    $"harvest.plans.star={{ catch: {landed} }}",
                    "harvest.catches=[9000]",
                ]
            )
            .Succeeded();

        // Two independent sets of 2,000 futures differ by 0.015.
        Close.Absolute(0.3, run.Estimate("projections", "p_overfished[2027,rebuild]")["estimate"], 0.06);
        Close.Absolute(0.3, run.Estimate("projections", "p_overfishing[2008,star]")["estimate"], 0.06);
        Assert.Contains("catch-9000", Assert.Single(run.Findings("projections", "catch-not-supplied")));
        var kobe = run.Table("advice", "kobe")
            .Rows()
            .Single(row => row.Text("chance_of") == "not_overfished" && row.Text("plan") == "rebuild");
        Assert.Equal(1 - run.Estimate("projections", "p_overfished[2027,rebuild]")["estimate"], kobe["2027"]);
        Assert.Single(
            space.RunUntil("advice", Yaml, [.. Rough, "advice.rebuild_by=2009"]).Findings("advice", "cannot-rebuild")
        );
    }

    [Fact]
    public void The_hockey_stick_cuts_F_in_a_line()
    {
        var run = space
            .RunUntil("projections", Yaml, [.. Known, "harvest.plans.hockey-stick={ f: 0.3, trigger: 3, limit: 0.1 }"])
            .Succeeded();

        Close.Relative(
            0.3 * (run.Estimate("projections", "ssb_over_ssbmsy[2010,hockey-stick]")["estimate"] - 0.1) / 2.9,
            run.Estimate("projections", "f[2010,hockey-stick]")["estimate"],
            1e-12
        );
    }

    [Fact]
    public void A_table_of_q_is_the_prior_where_the_data_are_silent()
    {
        space.Write("q.csv", "q,density\n0.25,0\n0.75,3\n1.25,1\n");
        space.Replace(
            Yaml,
            "needs: { landings: landings, index: index,",
            "needs: { depensation: q, landings: landings,"
        );
        File.AppendAllText(space.PathOf(Yaml), "  q: { uses: ingest, with: { file: q.csv } }\n");

        var row = space
            .RunUntil(
                "posterior",
                Yaml,
                [.. Known, "stock.priors.r0.fixed=1e9", "stock.priors.h.fixed=0.3", "posterior.target_ess=3000"]
            )
            .Succeeded()
            .Estimate("posterior", "q");

        // The paper's equation 1-5 at this steepness's z cuts the last cell short.
        var z = 1.2 / 1.9;
        var most = Math.Pow(0.1, Math.Log(z) / Math.Log(0.5)) * (5 * (1 - z) + z - 0.5) / (0.5 * z);
        Close.Absolute((1.5 * 0.75 + (most - 1) * (1 + most) / 2) / (0.5 + most), row["mean"], 4 * row["mcse"]);
    }

    [Fact]
    public void A_peel_equals_a_fit_to_the_shorter_data_and_gives_Mohns_rho_and_MASE()
    {
        string[] rough = ["posterior.particles=100", "posterior.target_ess=300"];
        var run = space
            .Run("ssra-retrospective.yaml", [.. rough, "peels.particles=100", "peels.target_ess=300", "peeled.years=3"])
            .Succeeded();
        foreach (
            var file in new[] { "landings", "biomass_trend" }.Select(name => space.PathOf($"data/sedar17/{name}.csv"))
        )
            File.WriteAllLines(file, File.ReadAllLines(file)[..^3]);
        var (peel, shorter) = (
            run.Estimate("peels", "ssb[2004]"),
            space.RunUntil("posterior", Yaml, rough).Succeeded().Estimate("posterior", "ssb[2004]")
        );

        Close.Absolute(shorter["mean"], peel["mean"], 4 * double.Hypot(shorter["mcse"], peel["mcse"]));
        Row At(string stage, string series, int year) =>
            run.Table(stage, "trajectories").Rows().Single(row => row.Text("series") == series && row["year"] == year);
        Close.Relative(
            peel["estimate"] / At("posterior", "ssb", 2004)["estimate"] - 1,
            run.Estimate("retrospective", "mohn_rho[ssb]")["estimate"],
            1e-9
        );
        var (next, last) = (At("peels", "index[index]", 2005), At("peels", "index[index]", 2004));
        Close.Relative(
            Math.Abs(Math.Log(next["observed"] / next["estimate"]) / Math.Log(next["observed"] / last["observed"])),
            run.Estimate("retrospective", "mase[index]")["estimate"],
            1e-9
        );
    }

    [Fact]
    public void The_runs_test_counts_every_order_of_the_signs()
    {
        var all = Enumerable
            .Range(0, 1 << 11)
            .Where(bits => int.PopCount(bits) == 4)
            .Select(bits => RunsTest.Of(Enumerable.Range(0, 11).Select(i => (bits >> i & 1) - 0.5)))
            .ToList();

        Assert.All(all, test =>
            Close.Relative((double)all.Count(other => other.Runs <= test.Runs) / all.Count, test.P, 1e-12)
        );
        Close.Relative(all.Average(test => test.Runs), all[0].Expected, 1e-12);
    }

    [Fact]
    public void Discards_under_another_name_are_not_ignored_in_silence()
    {
        var file = space.PathOf("data/sedar17/landings.csv");
        File.WriteAllLines(
            file,
            [.. File.ReadLines(file).Select((line, i) => line + (i == 0 ? ",Dead discards (t)" : ",5"))]
        );

        Assert.Contains(
            "column 'Dead discards (t)'",
            Assert.Single(space.RunUntil("stock", Yaml).Findings("stock", "unused-discards"))
        );
    }

    /// <summary>The full runs, to an ESS of 1,000, take minutes. They are the benchmark 'stocks'.</summary>
    [Theory]
    [InlineData("sedar28")]
    [InlineData("vermilion")]
    public void Real_stocks_run_from_their_own_tables_and_fit_their_indices(string stock)
    {
        var folder = SharedData.File($"ssra/{stock}");
        string[] files =
        [
            $"landings.file={folder}/removals.csv",
            $"index.file={folder}/indices.csv",
            $"biology.file={folder}/at_age.csv",
        ];
        var run = space
            .Run(
                $"{stock}.yaml",
                [.. files, "posterior.particles=160", "posterior.max_draws=1200", "projections.simulations=200"]
            )
            .Succeeded();

        Assert.InRange(run.Table("residuals", "indices").Numbers("standardised_rms").Max(), 0.5, 1.5);
        Assert.Single(run.Findings("posterior", "size-unbounded"));
    }
}
