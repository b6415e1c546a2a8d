using MathNet.Numerics.Distributions;
using MathNet.Numerics.RootFinding;

namespace Pipeline.Tests.Plugins.Ssra;

/// <summary>
/// A small stock with every option at once, against plain importance sampling from the prior that shares no code with
/// the model.
/// </summary>
public sealed class BruteForceTests : IDisposable
{
    private const string Yaml = """
        stages:
          landings: { uses: ingest, with: { file: landings.csv } }
          index: { uses: ingest, with: { file: index.csv } }
          stock:
            uses: ssra.model
            needs: { landings: landings, index: index }
            with:
              landings_unit: kg
              weight_unit: kg
              ages: [1, 3]
              at_age:
                natural_mortality: { values: [0.5, 0.3, 0.3] }
                selectivity: { a50: 1.5, a95: 2.5 }
                weight: { growth: { linf: 10, k: 0.5, t0: -1, a: 0.002 } }
                maturity: { values: [0.2, 1, 1] }
                fecundity: { values: [1, 4, 9] }
              recruitment_lag: 1
              bias_correction: true
              priors:
                r0: { log_uniform: [600, 3000] }
                h: { beta: { a: 3, b: 2, range: [0.2, 1] } }
                sigma_r: { fixed: 0.4 }
                m_scale: { lognormal: { median: 1, sdlog: 0.2 } }
                initial_depletion: { uniform: [0.5, 0.9] }
              index_fit: level
              indices:
                fishery: { extra_sd: { uniform: [0, 0.3] } }
                young: { measure: numbers, timing: 0.2, selectivity: { values: [1, 0.3, 0] } }
          posterior: { uses: particle-posterior, needs: { model: stock }, with: { target_ess: 6000, particles: 100 } }
        """;

    private static readonly double[] Landings = [300, 500, 650, 600, 400, 300];
    private static readonly double[] Fishery = [1.0, 0.95, double.NaN, 0.55, 0.5, 0.56];
    private static readonly double[] Young = [double.NaN, 31, 22, 35, double.NaN, 24];

    private readonly Workspace space = new();

    public void Dispose() => space.Dispose();

    [Fact]
    public void The_posterior_with_indices_fitted_by_level_matches_brute_force()
    {
        space.Write(
            "landings.csv",
            "year,landings\n" + string.Concat(Landings.Select((value, i) => $"{2001 + i},{value}\n"))
        );
        space.Write(
            "index.csv",
            "year,index,value,cv\n"
                + string.Concat(
                    Landings.Select(
                        (_, i) => $"{2001 + i},fishery,{Fishery[i]},0.15\n{2001 + i},young,{Young[i]},0.25\n"
                    )
                )
        );
        var run = space.RunText(Yaml).Succeeded();

        var random = new Random(1);
        var draws = Enumerable.Range(0, 150_000).Select(_ => Draw(random)).Where(draw => draw.Weight > 0).ToList();
        var total = draws.Sum(draw => draw.Weight);
        foreach (
            var (i, name) in new[]
            {
                "r0",
                "h",
                "m_scale",
                "initial_depletion",
                "extra_sd[fishery]",
                "f[2006]",
                "ssb[2006]",
            }.Index()
        )
        {
            var mean = draws.Sum(draw => draw.Weight * draw.Values[i]) / total;
            var variance = draws.Sum(draw => Math.Pow(draw.Weight / total * (draw.Values[i] - mean), 2));
            Close.Absolute(
                mean,
                run.Estimate("posterior", name)["mean"],
                4 * Math.Sqrt(variance + Math.Pow(run.Estimate("posterior", name)["mcse"], 2)),
                name
            );
        }
    }

    private static (double Weight, double[] Values) Draw(Random random)
    {
        var (r0, h) = (600 * Math.Pow(5, random.NextDouble()), 0.2 + 0.8 * Beta.Sample(random, 3, 2));
        var (scale, start, extra) = (
            LogNormal.Sample(random, 0, 0.2),
            0.5 + 0.4 * random.NextDouble(),
            0.3 * random.NextDouble()
        );
        double[] m = [0.5 * scale, 0.3 * scale, 0.3 * scale],
            eggs = [0.2, 4, 9],
            young = [1, 0.3, 0];
        double[] s = [.. m.Select((_, a) => 1 / (1 + Math.Exp(-Math.Log(19) * (a - 0.5))))];
        double[] w = [.. m.Select((_, a) => 0.002 * Math.Pow(10 * (1 - Math.Exp(-0.5 * (a + 2))), 3))];
        double Alive(int a, double f, double share = 1) => Math.Exp(-share * (m[a] + f * s[a]));
        double[] PerRecruit(double f) => [1, Alive(0, f), Alive(0, f) * Alive(1, f) / (1 - Alive(2, f))];
        static double Sum(Func<int, double> term) => term(0) + term(1) + term(2);
        double Eggs(double[] numbers) => Sum(a => numbers[a] * eggs[a]);
        var unfished = r0 * Eggs(PerRecruit(0));
        double Recruits(double ssb) => 0.8 * r0 * h * ssb / (0.2 * unfished * (1 - h) + (h - 0.2) * ssb);

        var ssb = start * unfished;
        var n = PerRecruit(Brent.FindRoot(f => Recruits(ssb) * Eggs(PerRecruit(f)) - ssb, 0, 5))
            .Select(share => share * Recruits(ssb))
            .ToArray();
        var (fishery, survey, lastF) = (new double[6], new double[6], 0.0);
        for (var year = 0; year < 6; year++)
        {
            n[0] = Recruits(ssb) * (year == 0 ? 1 : LogNormal.Sample(random, -0.08, 0.4));
            ssb = Eggs(n);
            double Excess(double f) =>
                Sum(a => n[a] * w[a] * f * s[a] / (m[a] + f * s[a]) * (1 - Alive(a, f))) - Landings[year];
            if (Excess(5) < 0)
                return (0, null);

            var f = lastF = Brent.FindRoot(Excess, 0, 5);
            (fishery[year], survey[year]) = (
                Sum(a => n[a] * Alive(a, f, 0.5) * s[a] * w[a]),
                Sum(a => n[a] * Alive(a, f, 0.2) * young[a])
            );
            n = [0, n[0] * Alive(0, f), n[1] * Alive(1, f) + n[2] * Alive(2, f)];
        }

        return (
            Likelihood(Fishery, fishery, Math.Log(1.0225) + extra * extra)
                * Likelihood(Young, survey, Math.Log(1.0625)),
            [r0, h, scale, start, extra, lastF, ssb]
        );
    }

    /// <summary>With a flat prior on ln catchability and one variance, only the residuals' spread matters.</summary>
    private static double Likelihood(double[] observed, double[] predicted, double variance)
    {
        var residuals = observed.Zip(predicted, (a, b) => Math.Log(a / b)).Where(double.IsFinite).ToList();
        var mean = residuals.Average();
        return Math.Pow(variance, -(residuals.Count - 1) / 2.0)
            * Math.Exp(-residuals.Sum(r => (r - mean) * (r - mean)) / (2 * variance));
    }
}
