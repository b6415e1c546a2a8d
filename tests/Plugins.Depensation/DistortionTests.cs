using CsCheck;
using MathNet.Numerics.Statistics;
using Pipeline.Numerics.Randomness;
using Pipeline.Plugins.Depensation.Model;
using Pipeline.Plugins.Depensation.Model.StateSpace;
using Pipeline.Plugins.Depensation.Stages.Simulation;

namespace Pipeline.Tests.Plugins.Depensation;

/// <summary>Spawner error and feedback: their simulation, and the state-space form that allows for them.</summary>
public sealed class DistortionTests : IDisposable
{
    private const string Yaml = """
        name: distortions
        seed: 1
        stages:
          stocks: { uses: ingest, with: { file: stocks.csv } }
          curves: { uses: depensation.model, needs: { stocks: stocks }, with: { curve: ricker } }
          profiles: { uses: depensation.profiles, needs: { model: curves }, with: { cells: 20 } }
          taxa: { uses: depensation.taxa, needs: { profiles: profiles } }
          checks: { uses: depensation.checks, needs: { model: curves }, with: { replicates: 2, spawner_cv: 0.4 } }
          taxon: { uses: depensation.state-space, needs: { model: curves }, with: { spawner_cv: 0.4 } }
          posterior:
            uses: mcmc
            needs: { model: taxon }
            with: { chains: 1, warmup: 100, draws: 100, max_treedepth: 5 }
        """;

    private static readonly BevertonHolt Family = new(highestZ: 0.999);
    private static readonly Shape Standard = new(Z: 0.75, D: 1);

    private readonly Workspace space = new();

    public void Dispose() => space.Dispose();

    [Fact]
    public void A_smooth_Beverton_Holt_curve_has_the_q_that_it_is_given() =>
        Gen.Select(Gen.Double[0.02, 1.54], Gen.Double[-0.5, 8])
            .Holds(
                given =>
                {
                    var (q, bend) = given;
                    var curve = new SmoothBevertonHolt(q, bend);

                    // Equation 6, with the standard curve a S / (b + S) through (0.5, z) and (1, 1).
                    var z = Recruits(curve, 0.5);
                    Close.Relative(q, Recruits(curve, 0.1) / (z / (9 - 8 * z)), 1e-6);
                    AssertSlope(curve);
                },
                cases: 100
            );

    [Fact]
    public void A_smooth_Ricker_curve_has_the_q_that_it_is_given()
    {
        var curve = new SmoothRicker(q: 0.6, bend: 0.4);

        // The standard curve s exp(B (1 - s)) of the same z.
        var b = 2 * Math.Log(2 * Recruits(curve, 0.5));
        Close.Relative(0.6, Recruits(curve, 0.1) / (0.1 * Math.Exp(0.9 * b)), 1e-9);
        AssertSlope(curve);
    }

    [Theory]
    [InlineData(int.MaxValue)]
    [InlineData(4)]
    public void Feedback_is_recovered_from_a_long_series(int yearsBetweenGaps)
    {
        var whole = Population(new Feedback(Lag: 3, Persistence: 0.6, Gain: 0.3), years: 1000);
        var pairs = whole.Pairs.Where(pair => pair.Year % yearsBetweenGaps != 0);

        var feedback = Feedback.Estimate(whole.WithPairs([.. pairs]));

        Assert.Equal(3, feedback!.Lag);
        Close.Absolute(0.6, feedback.Persistence, 0.06);
        Close.Absolute(0.3, feedback.Gain, 0.03);
    }

    /// <summary>
    /// Under complete feedback a power curve is an AR(1) series, whose slope least squares puts too low.
    /// So the allowance must favour the steeper curve, which has the lower q.
    /// </summary>
    [Fact]
    public void The_allowance_for_feedback_favours_a_lower_q()
    {
        var stock = Population(Feedback.Complete, years: 30);

        double LogWeightOf(double q)
        {
            var latent = new LatentStock(
                stock,
                new SpawnerError(0),
                Feedback.Complete,
                new ErrorModel(ErrorForm.Independent)
            );
            var model = new InlineModel(builder => latent.Define(builder, new SmoothBevertonHolt(q, bend: 1)));
            return model.Definition.Penalties.Single().LogDensity.StartValue;
        }

        Assert.True(LogWeightOf(0.7) > LogWeightOf(1) && LogWeightOf(1) > LogWeightOf(1.3));
    }

    [Fact]
    public void Sensitivities_settle_at_the_steady_states()
    {
        Pair[] pairs = [.. Enumerable.Range(1, 200).Select(i => new Pair(i, Spawners: i, Recruits: Math.Sqrt(i)))];

        var sensitivities = new Feedback(2, 0.6, 0.4).Sensitivities(new Stock("a", "b", IsNew: false, pairs));

        // m = 0.6 m + 0.4 (1 + 0.5 m).
        Close.Absolute(2, sensitivities[^1], 1e-9);
    }

    [Fact]
    public void Complete_feedback_keeps_each_years_real_survival_from_recruit_to_spawner()
    {
        var real = Population(Feedback.Complete, years: 30);

        var simulated = Simulate(real, new Distortions { Feedback = FeedbackForm.Complete });

        // The simulated recruits are in another unit, so the survivals differ by one factor.
        var ratios = Survivals(real).Zip(Survivals(simulated.Stock), (before, after) => after / before).ToList();
        Assert.All(ratios, ratio => Close.Relative(ratios[0], ratio, 1e-9));
        Assert.NotEqual(real.MostSpawners, simulated.Stock.MostSpawners);
        Close.Absolute(0, simulated.QShift, 1e-9);

        static IEnumerable<double> Survivals(Stock stock) =>
            stock.Pairs.Zip(stock.Pairs.Skip(1), (parents, next) => next.Spawners / parents.Recruits);
    }

    [Fact]
    public void Spawner_error_has_its_cv_and_leaves_the_recruits_alone()
    {
        var real = Population(Feedback.Complete, years: 2000);

        var exact = Simulate(real, new Distortions()).Stock.Pairs;
        var reported = Simulate(real, new Distortions { SpawnerCv = 0.3 }).Stock.Pairs;

        var errors = reported.Zip(exact, (a, b) => a.Spawners / b.Spawners).ToList();
        Close.Absolute(0.3, errors.StandardDeviation() / errors.Mean(), 0.02);
        Assert.Equal(exact.Select(pair => pair.Recruits), reported.Select(pair => pair.Recruits));
    }

    [Fact]
    public void Spawner_error_raises_q_unless_the_state_space_form_allows_for_it()
    {
        WriteStocks(spawnerCv: 0.4);

        var run = space.Run("distortions.yaml").Succeeded();

        Assert.InRange(run.Estimate("taxa", "mean_q[t]")["q2.5"], 1, 3);
        Assert.Single(run.Findings("taxa", "q-above-one"));
        Assert.InRange(run.Table("checks", "artefacts").Rows().Single()["shift"], 0.05, 1);
        var corrected = run.Estimate("posterior", "mean_q");
        Close.Absolute(1, corrected["mean"], 3 * corrected["sd"]);
        Assert.True(corrected["mean"] < run.Estimate("taxa", "mean_q[t]")["mean"]);
    }

    [Fact]
    public void A_cv_that_the_spawners_are_too_smooth_for_gets_a_warning()
    {
        WriteStocks(spawnerCv: 0);

        var run = space.RunUntil("taxon", "distortions.yaml", "curves.errors=ar1").Succeeded();

        Assert.Single(run.Findings("taxon", "spawners-too-smooth"));
    }

    private static double Recruits(SmoothCurve curve, double s) => Math.Exp((double)curve.LogRecruits(Math.Log(s)));

    private static void AssertSlope(SmoothCurve curve)
    {
        var rise = (double)(curve.LogRecruits(-1.5 + 1e-5) - curve.LogRecruits(-1.5 - 1e-5));
        Close.Absolute(rise / 2e-5, (double)curve.Slope(-1.5), 1e-6);
    }

    private static SimulatedStock Simulate(Stock real, Distortions distortions) =>
        new StockSimulator(real, Family, Standard, distortions).Simulate(Standard, new Seed(2).Open(), new Seed(3));

    private static Stock Population(Feedback feedback, int years)
    {
        var random = new Seed(1).Open();
        var logSpawners = new double[years];
        var logRecruits = new double[years];
        for (var t = 0; t < years; t++)
        {
            logSpawners[t] = 0.1 * random.NextNormal();
            if (t >= feedback.Lag)
                logSpawners[t] +=
                    feedback.Persistence * logSpawners[t - 1] + feedback.Gain * logRecruits[t - feedback.Lag];
            logRecruits[t] = 0.3 * logSpawners[t] + 0.4 * random.NextNormal();
        }

        var pairs = logSpawners.Select((log, t) => new Pair(t, Math.Exp(log), Math.Exp(logRecruits[t])));
        return new Stock("simulated", "simulated", IsNew: false, [.. pairs]);
    }

    /// <summary>Ten standard Ricker stocks, whose true spawners fall twentyfold.</summary>
    private void WriteStocks(double spawnerCv)
    {
        var random = new Seed(4).Open();
        var lines = new List<string> { "stock,taxon,year,spawners,recruits" };
        for (var i = 0; i < 250; i++)
        {
            var spawners = 1000 * Math.Pow(0.05, i % 25 / 24.0);
            var recruits = spawners * Math.Exp(0.3 * random.NextNormal() - spawners / 1000);
            var reported = spawners * Math.Exp(spawnerCv * random.NextNormal());
            lines.Add($"s{i / 25},t,{1950 + i % 25},{reported},{recruits}");
        }

        space.Write("stocks.csv", string.Join('\n', lines));
        space.Write("distortions.yaml", Yaml);
    }
}
