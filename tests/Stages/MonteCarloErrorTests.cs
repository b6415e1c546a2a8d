using MathNet.Numerics.Distributions;
using MathNet.Numerics.Statistics;
using Pipeline.Numerics.Randomness;

namespace Pipeline.Tests.Stages;

/// <summary>Each stage's <c>mcse</c> against the spread of its results over seeds, on models that are cheap.</summary>
public sealed class MonteCarloErrorTests : IDisposable
{
    private const int Seeds = 30;

    /// <summary>The chance that a true error fails one comparison, on each side.</summary>
    private const double FalseAlarmRate = 1e-4;

    /// <summary>
    /// The matrix changes only a label, so its instances differ only in their random numbers. The groups' data are weak
    /// and the chain of 'empirical' is long, so most of its error comes from 'hyper'.
    /// </summary>
    private const string Hierarchy = """
        stages:
          d: { uses: ingest, with: { file: d.csv }, matrix: { source: [SEEDS] } }
          m: { uses: test.means, needs: { points: d }, with: { theta: { family: normal }, se: 2 } }
          hyper: { uses: hyper-mle, needs: { model: m }, with: { chains: 2, warmup: 100, draws: 300 } }
          empirical: { uses: mcmc, needs: { model: m, hyper: hyper }, with: { chains: 2, warmup: 100, draws: 1500 } }
        """;

    private const string Chain = """
        stages:
          d: { uses: ingest, with: { file: d.csv }, matrix: { source: [SEEDS] } }
          m: { uses: test.level, needs: { values: d }, with: { mean: { normal: { mean: 0, sd: 10 } } } }
          posterior: { uses: mcmc, needs: { model: m }, with: { chains: 2, warmup: 100, draws: 300 } }
        """;

    private const string Plans = """
        stages:
          d: { uses: ingest, with: { file: d.csv } }
          bets: { uses: test.bets }
          plans: { uses: plan, needs: { model: bets, draws: d }, for_each: [seed], with: { simulations: 1000 } }
        """;

    private readonly Workspace space = new();

    public void Dispose() => space.Dispose();

    [Fact]
    public void Empirical_Bayes_counts_the_error_of_its_hyperparameters()
    {
        space.Write("d.csv", "group,y\na,2.1\nb,7.4\nc,4.4\nd,9.9\ne,1.2\nf,6.6");

        var run = RunSeeds(Hierarchy);

        AssertErrorIsSpread(run, "hyper", "omega[theta]", "estimate");
        AssertErrorIsSpread(run, "empirical", "theta[a]", "mean");
        AssertErrorIsSpread(run, "empirical", "theta[e]", "mean");
    }

    [Fact]
    public void A_chains_error_is_its_spread_over_seeds()
    {
        space.Write("d.csv", "value\n1\n2");

        AssertErrorIsSpread(RunSeeds(Chain), "posterior", "mean", "mean");
    }

    [Fact]
    public void A_plans_error_counts_that_of_the_draws_it_starts_from()
    {
        // Each seed has its own few draws, which a plan must use many times over.
        var random = new Seed(1).Open();
        var csv = "seed,chain,draw,mu\n";
        for (var seed = 1; seed <= Seeds; seed++)
        {
            for (var draw = 1; draw <= 50; draw++)
                csv += $"{seed},1,{draw},{random.NextNormal()}\n";
        }

        space.Write("d.csv", csv);

        AssertErrorIsSpread(RunSeeds(Plans), "plans", "gain[low]", "mean");
    }

    private Finished RunSeeds(string yaml) =>
        space.RunText(yaml.Replace("SEEDS", string.Join(", ", Enumerable.Range(1, Seeds))));

    private static void AssertErrorIsSpread(Finished run, string stage, string parameter, string column)
    {
        var instances = run.Manifest.Stages.Where(one => one.Id.StartsWith($"{stage}[", StringComparison.Ordinal));
        var rows = instances.Select(one => run.Estimate(one.Id, parameter)).ToList();
        Assert.Equal(Seeds, rows.Count);

        var chiSquared =
            (Seeds - 1) * rows.Select(row => row[column]).Variance() / rows.Average(row => row["mcse"] * row["mcse"]);
        Assert.InRange(ChiSquared.CDF(Seeds - 1, chiSquared), FalseAlarmRate, 1 - FalseAlarmRate);
    }
}
