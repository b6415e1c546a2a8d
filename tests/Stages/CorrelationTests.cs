using CsCheck;
using MathNet.Numerics.Statistics;
using Pipeline.Numerics.Randomness;
using Pipeline.Sdk.Hierarchies;
using Pipeline.Sdk.Models;

namespace Pipeline.Tests.Stages;

/// <summary>Parameters that are correlated between groups, against the bivariate normal's closed forms.</summary>
public sealed class CorrelationTests : IDisposable
{
    private const string Yaml = """
        stages:
          d: { uses: ingest, with: { file: d.csv } }
          m:
            uses: test.pairs
            needs: { points: d }
            with: { x: { family: lognormal, correlated_with: y }, y: { family: lognormal } }
          hyper: { uses: hyper-mle, needs: { model: m }, with: { chains: 2, warmup: 30, draws: 100 } }
          full: { uses: mcmc, needs: { model: m }, with: { chains: 2, warmup: 200, draws: 1000 } }
        """;

    private static readonly double[] LogX = [-1.2, -0.4, 0.1, 0.3, 0.9, 1.5, -0.7, 0.2];
    private static readonly double[] LogY = [-0.6, -0.9, 0.5, -0.2, 1.3, 0.7, 0.1, 0.4];

    private readonly Workspace space = new();

    public CorrelationTests()
    {
        var rows = LogX.Select((x, i) => $"{i},{Math.Exp(x)},{Math.Exp(LogY[i])}\n");
        space.Write("d.csv", "group,x,y\n" + string.Concat(rows));
        space.Write("p.yaml", Yaml);
    }

    public void Dispose() => space.Dispose();

    [Fact]
    public void The_estimate_is_the_correlation_of_the_logs()
    {
        var run = space.RunUntil("hyper", "p.yaml").Succeeded();

        Close.Absolute(Correlation.Pearson(LogX, LogY), run.Estimate("hyper", "correlation[x,y]")["estimate"], 1e-3);
        Close.Absolute(LogY.PopulationStandardDeviation(), run.Estimate("hyper", "omega2[y]")["estimate"], 1e-3);
    }

    [Fact]
    public void The_posterior_of_the_correlation_matches_quadrature()
    {
        string[] standard = ["x.omega", "x.omega2", "y.omega", "y.omega2"];

        var run = space.RunUntil("full", "p.yaml", [.. standard.Select(name => $"m.{name}.fixed=1")]).Succeeded();

        var grid = Enumerable.Range(0, 1980).Select(i => (i + 0.5) / 1000 - 0.99).ToList();
        var row = run.Estimate("full", "correlation[x,y]");
        Close.Absolute(grid.Sum(rho => rho * Likelihood(rho)) / grid.Sum(Likelihood), row["mean"], 4 * row["mcse"]);

        static double Likelihood(double rho) => Math.Exp(LogX.Zip(LogY, (x, y) => LogBivariate(x, y, rho)).Sum());
    }

    [Fact]
    public void The_joint_density_is_the_bivariate_normal()
    {
        var model = StandardPair();
        Gen.Select(Gen.Double[-3, 3], Gen.Double[-3, 3], Gen.Double[-0.99, 0.99])
            .Holds(point =>
            {
                var (x, y, rho) = point;
                var latent = model.Latent(0, [Math.Exp(x), Math.Exp(y)]);
                Close.Absolute(LogBivariate(x, y, rho), model.LogDensity(0, [rho])(latent), 1e-9);
            });
    }

    [Fact]
    public void New_groups_are_drawn_with_the_correlation_and_their_own_spreads()
    {
        var model = StandardPair();
        var noCovariates = new Dictionary<string, double>();

        var groups = Enumerable.Range(0, 10_000).Select(i => model.DrawGroup([-0.6], noCovariates, new Seed(1).For(i)));

        var logs = groups.Select(values => (X: Math.Log(values[0]), Y: Math.Log(values[1]))).ToList();
        Close.Absolute(-0.6, Correlation.Pearson(logs.Select(log => log.X), logs.Select(log => log.Y)), 0.025);
        Close.Absolute(1, logs.Select(log => log.X).StandardDeviation(), 0.03);
    }

    [Theory]
    [InlineData("m.y.family=gamma", "Set 'family: lognormal' for y")]
    [InlineData("m.x.correlated_with=x", "no other free parameter has that name")]
    [InlineData("m.y.correlated_with=x", "leads back to it")]
    public void A_pair_that_cannot_be_correlated_is_refused(string setting, string expected) =>
        Assert.Contains(expected, space.RunUntil("hyper", "p.yaml", setting).Refused());

    private static double LogBivariate(double x, double y, double rho) =>
        -Math.Log(2 * Math.PI * Math.Sqrt(1 - rho * rho)) - (x * x - 2 * rho * x * y + y * y) / (2 * (1 - rho * rho));

    /// <summary>Two parameters whose logs are standard normal, so that only the correlation is free.</summary>
    private static HierarchicalModel StandardPair()
    {
        var standard = new Hyperdistribution
        {
            Family = HyperFamily.Lognormal,
            Omega = new() { Fixed = 1 },
            Omega2 = new() { Fixed = 1 },
        };
        return new("site", [new NoData()], [standard with { CorrelatedWith = "y" }, standard]);
    }

    private sealed class NoData : ILikelihoodGroup
    {
        public string Label => "a";

        public IReadOnlyList<FreeParameter> Parameters => [new(new("x"), 0, 100, 1), new(new("y"), 0, 100, 1)];

        public int ObservationCount => 0;

        public Func<double[], double> CreateLogLikelihood() => _ => 0;
    }
}
