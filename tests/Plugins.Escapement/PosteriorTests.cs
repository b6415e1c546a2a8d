using MathNet.Numerics.Distributions;

namespace Pipeline.Tests.Plugins.Escapement;

public sealed class PosteriorTests : IDisposable
{
    private const string Yaml = """
        stages:
          counts: { uses: ingest, with: { file: c.csv } }
          run: { uses: escapement.model, needs: { counts: counts } }
          posterior: { uses: mcmc, needs: { model: run }, with: { draws: 5000, thin: 4 } }
          moments: { uses: diagnostics, needs: { draws: posterior }, with: { max_rhat: null, min_ess: null } }
        """;

    private static readonly int[] Days = [196, 205, 213];
    private static readonly int[] Counts = [210, 640, 700];

    private readonly Workspace space = new();

    public void Dispose() => space.Dispose();

    [Fact]
    public void Humpy_Creek_passes_its_gates_and_matches_the_independent_posterior()
    {
        var run = space
            .WithPipelines()
            .Run("escapement.yaml", $"counts.file={SharedData.File("escapement/humpy_creek_pink.csv")}")
            .Succeeded();

        foreach (var row in Repository.Reference("escapement_humpy_creek").Rows())
            Close.Absolute(
                row["median"],
                run.Estimate("posterior", row.Text("parameter"))["estimate"],
                0.2 * row["sd"],
                row.Text("parameter")
            );
        Assert.Contains("run in 2020,", Assert.Single(run.Findings("posterior", "escapement-bound")));
        Assert.Null(run.Estimate("separate", "escapement[2020]").Cell("estimate"));
    }

    /// <summary>
    /// One year under known hyperparameters, against sums over a grid of M, ln S, escapement and stream life.
    /// </summary>
    [Theory]
    [InlineData("scale", "uniform", 0.02, 0)]
    [InlineData("scale", "uniform", 0.02, 0.3)]
    [InlineData("scale", "log_uniform", 0.02, 0.3)]
    [InlineData("sqrt", "uniform", 9, 0)]
    [InlineData("log", "log_uniform", 0.1, 0)]
    [InlineData("counts", "uniform", 12, 0)]
    public void The_sampler_matches_brute_force(string errors, string prior, double dispersion, double lifeCv)
    {
        WriteCounts(2001);
        var run = space
            .RunText(
                Yaml,
                errors == "counts" ? "run.errors=negative_binomial" : $"run.transformation={errors}",
                $"run.priors={{ escapement: {prior}, mu_m: {{ fixed: 210 }}, tau2_m: {{ fixed: 25 }}, "
                    + $"mu_s: {{ fixed: 2.5 }}, tau2_s: {{ fixed: 0.04 }}, "
                    + $"sigma2: {{ fixed: {dispersion} }}, size: {{ fixed: {dispersion} }} }}",
                $"run.stream_life_cv={lifeCv}",
                "run.observer_efficiency=0.5",
                "run.observer_efficiency_cv=0.2",
                "run.max_peaks=4",
                "run.goal=3000"
            )
            .Succeeded();

        var efficiencySd = Math.Sqrt(Math.Log(1.04));
        var (total, escapement, mean, goal) = (0.0, 0.0, 0.0, 0.0);
        foreach (
            var (m, s, life) in from m in Grid(41)
            from s in Grid(21)
            from life in lifeCv > 0 ? Grid(15) : [0.0]
            select (m, s, life)
        )
        {
            var longer = Math.Exp(life * Math.Sqrt(Math.Log(1 + lifeCv * lifeCv)));
            var shares = Array.ConvertAll(Days, day =>
                PlainRun.Alive(day, 210 + 5 * m, Math.Exp(2.5 + 0.2 * s), 14.16 * longer)
            );
            for (var part = 1 / 16.0 / 20; part < 1; part += 1 / 160.0)
            {
                var visible = part * 4 * 700 / longer;
                var weight =
                    Math.Exp(-(m * m + s * s + life * life) / 2)
                    * (
                        prior == "uniform" ? 1
                        : part > 1 / 16.0 ? 1 / part
                        : 0
                    )
                    * Counts
                        .Zip(shares, (count, share) => Likelihood(errors, count, visible * share, dispersion))
                        .Aggregate((a, b) => a * b);
                total += weight;
                escapement += weight * visible / 0.5 * Math.Exp(efficiencySd * efficiencySd / 2);
                mean += weight * (210 + 5 * m);
                goal += weight * Normal.CDF(0, efficiencySd, Math.Log(visible / 0.5 / 3000));
            }
        }

        Near(run, "escapement[2001]", escapement / total);
        Near(run, "arrival_mean[2001]", mean / total);
        Near(run, "p_goal[2001]", goal / total);
    }

    /// <summary>Errors this large leave the priors, which every move and Jacobian must then keep.</summary>
    [Theory]
    [InlineData("My-Sy", "uniform")]
    [InlineData("My-S", "log_uniform")]
    [InlineData("M-Sy", "uniform")]
    public void With_no_information_the_posterior_is_the_prior(string structure, string prior)
    {
        WriteCounts(2001, 2002, 2003);
        var run = space
            .RunText(
                Yaml,
                $"run.structure={structure}",
                $"run.priors={{ escapement: {prior}, mu_m: {{ uniform: [200, 216] }}, "
                    + $"tau2_m: {{ inverse_gamma: {{ shape: 6, scale: 50 }} }}, "
                    + "mu_s: { normal: { mean: 2.5, sd: 0.2 } }, tau2_s: { gamma: { shape: 2, scale: 0.03 } }, "
                    + "sigma2: { uniform: [1e7, 3e7] } }"
            )
            .Succeeded();

        Near(run, "mu_m", 208);
        Near(run, "mu_s", 2.5);
        Near(
            run,
            "sigma2",
            1e7
                * (2 * (Math.Pow(1, -2.5) - Math.Pow(3, -2.5)) / 2.5)
                / (2 * (Math.Pow(1, -3.5) - Math.Pow(3, -3.5)) / 3.5)
        );
        Near(run, "escapement[2002]", 700 * (prior == "uniform" ? 10 : (20 - 0.05) / Math.Log(400)));
        Close.Relative(
            Math.Sqrt(256 / 12.0 + (structure == "M-Sy" ? 0 : 10)),
            run.Estimate("posterior", "arrival_mean[2003]")["sd"],
            0.03
        );
        if (structure != "M-Sy")
            Near(run, "tau2_m", 10);
        if (structure != "My-S")
            Near(run, "tau2_s", 0.06);
    }

    [Fact]
    public void Sampling_runs_on_to_its_target_and_warns_at_its_cap()
    {
        string[] brief =
        [
            "posterior.draws=50",
            "posterior.thin=1",
            "posterior.target_ess=500",
            "posterior.target_rhat=1.01",
        ];
        var met = space.WithPipelines().RunUntil("posterior", "escapement.yaml", brief).Succeeded();
        var capped = space.RunUntil("posterior", "escapement.yaml", [.. brief, "posterior.max_draws=80"]).Succeeded();

        Assert.All(met.Table("posterior", "estimates").Rows(), row =>
            Assert.True(row["ess"] >= 500 && row["rhat"] <= 1.01)
        );
        Assert.Empty(met.Findings("posterior", "not-converged"));
        Assert.Single(capped.Findings("posterior", "not-converged"));
        Assert.Equal(
            met.Table("posterior", "draws").Numbers("sigma2")[..80],
            capped.Table("posterior", "draws").Numbers("sigma2")[..80]
        );
        Assert.All(met.Table("posterior", "acceptance").Rows().Where(row => row.Text("kind") == "metropolis"), row =>
            Assert.InRange(row["rate"], 0.05, 0.9)
        );
    }

    [Fact]
    public void Likelihoods_are_densities_of_the_counts_under_every_transformation()
    {
        WriteCounts(2001);
        var run = space
            .RunText(
                Yaml.Replace(
                    "counts } }\n  posterior",
                    "counts }, matrix: { transformation: [scale, sqrt, log] } }\n  posterior"
                ) + "\n  ranks: { uses: compare, needs: { fits: posterior } }",
                "posterior.draws=10",
                "run.priors={ mu_m: { fixed: 210 }, tau2_m: { fixed: 25 }, "
                    + "mu_s: { fixed: 2.5 }, tau2_s: { fixed: 0.04 } }"
            )
            .Succeeded();

        foreach (
            var (name, slope) in new[] { ("scale", 1 / 700.0), ("sqrt", 0.5 / Math.Sqrt(640)), ("log", 1 / 641.0) }
        )
        {
            var id = $"posterior[transformation={name}]";
            var draw = run.Table(id, "draws").Rows()[3];
            var expected =
                draw["escapement[2001]"] * PlainRun.Alive(205, draw["arrival_mean[2001]"], draw["arrival_sd[2001]"]);
            Close.Absolute(
                Math.Log(Likelihood(name, 640, expected, draw["sigma2"]) * slope),
                run.Table(id, "log_likelihood").Rows()[3]["count[2001, 2001-07-24]"],
                1e-8
            );
        }

        Assert.Contains("transformation=scale", Assert.Single(run.Findings("ranks", "unequal-comparison")));
    }

    private static IEnumerable<double> Grid(int points) =>
        Enumerable.Range(0, points).Select(i => -5 + 10.0 * i / (points - 1));

    internal static double Likelihood(string errors, int count, double expected, double dispersion) =>
        errors switch
        {
            "scale" => Normal.PDF(expected / 700, Math.Sqrt(dispersion), count / 700.0),
            "sqrt" => Normal.PDF(Math.Sqrt(expected), Math.Sqrt(dispersion), Math.Sqrt(count)),
            "log" => Normal.PDF(Math.Log(expected + 1), Math.Sqrt(dispersion), Math.Log(count + 1)),
            _ => NegativeBinomial.PMF(dispersion, dispersion / (dispersion + expected + 0.1), count),
        };

    /// <summary>From the draws, since estimates that press this hard on the prior's bound are withheld.</summary>
    private static void Near(Finished run, string name, double mean)
    {
        var row = run.Table("moments", "diagnostics").Rows().Single(row => row.Text("parameter") == name);
        Close.Absolute(mean, row["mean"], 4 * row["mcse"], name);
    }

    private void WriteCounts(params int[] years) =>
        space.Write(
            "c.csv",
            "date,count\n"
                + string.Concat(
                    years.SelectMany(year => Days.Zip(Counts, (day, count) => $"{PlainRun.Date(year, day)},{count}\n"))
                )
        );
}
