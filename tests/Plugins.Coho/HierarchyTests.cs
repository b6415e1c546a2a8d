namespace Pipeline.Tests.Plugins.Coho;

/// <summary>What the general hierarchy gives coho, on one simulated cohort whose movement is known.</summary>
public sealed class HierarchyTests : IDisposable
{
    private const string Yaml = """
        stages:
          areas: { uses: ingest, with: { file: data/coho-simulated/areas.csv } }
          releases: { uses: ingest, with: { file: data/coho-simulated/releases.csv, filter: { cohort: 1986 } } }
          effort: { uses: ingest, with: { file: data/coho-simulated/effort.csv, filter: { cohort: 1986 } } }
          recoveries: { uses: ingest, with: { file: data/coho-simulated/recoveries.csv, filter: { cohort: 1986 } } }
          tags:
            uses: coho.model
            needs: { areas: areas, releases: releases, effort: effort, recoveries: recoveries }
            with:
              natal_point: 47.0
              parameters: { move_timing: { fixed: 31.95 }, move_precision: { fixed: 1.95 } }
            MATRIX
          fits: { uses: mcmc, needs: { model: tags }, with: { chains: 2, warmup: 30, draws: 20 } }
          ranking: { uses: compare, needs: { fits: fits } }
          given: { uses: ingest, with: { file: given.csv } }
          fishing:
            uses: coho.plans
            needs: { model: tags }
            with: { released: 70000, plans: { same: { effort_of: 1986 } } }
          plans: { uses: plan, needs: { model: fishing, estimates: given }, with: { simulations: 40 } }
        """;

    /// <summary>With its chosen scale, mean survival is 1%. With the default it would be 9.9%.</summary>
    private const string Given = """
        parameter,estimate
        omega[survival],200
        omega[initial_alpha],24
        omega[q_us],2
        omega[q_canada],2
        omega2[survival],1800
        """;

    private readonly Workspace space = new Workspace().WithPipelines();

    public HierarchyTests() => space.Write("given.csv", Given);

    public void Dispose() => space.Dispose();

    [Fact]
    public void Compare_picks_the_start_that_the_data_were_simulated_from()
    {
        var rows = RunUntil("ranking", "matrix: { initial: [uniform, beta] }", "tags.likelihood=multinomial")
            .Succeeded()
            .Table("ranking", "comparison")
            .Rows();

        Assert.Contains("initial=beta", rows[0].Text("model"));
        Assert.True(rows[1]["elpd_diff"] < -2 * rows[1]["se_diff"]);
    }

    [Fact]
    public void Compare_warns_of_a_density_beside_a_probability()
    {
        var run = RunUntil("ranking", "matrix: { likelihood: [kalman, multinomial] }").Succeeded();

        Assert.Single(run.Findings("ranking", "different-likelihoods"));
    }

    [Fact]
    public void Compare_refuses_the_tags_found_beside_their_expansions()
    {
        var run = RunUntil("ranking", "matrix: { sampled_share: [0.5, 1] }", "tags.likelihood=sampled");

        Assert.Contains("were fitted to different observations", run.Errors);
    }

    [Fact]
    public void Plans_take_a_chosen_scale()
    {
        var survivors = RunUntil("plans", matrix: "").Succeeded().Estimate("plans", "survivors[same]");

        Close.Absolute(700, survivors["mean"], 4 * survivors["mcse"]);
    }

    private Finished RunUntil(string stage, string matrix, params string[] overrides)
    {
        var yaml = Yaml.Replace("MATRIX", matrix);
        return space.RunUntil(stage, space.Write("p.yaml", yaml), overrides);
    }
}
