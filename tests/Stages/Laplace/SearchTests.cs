using Pipeline.Numerics.Statistics;
using Pipeline.Numerics.Threading;
using Pipeline.Sdk.Differentiable;
using Pipeline.Sdk.Findings;
using Pipeline.Tests.Stages.Checks;
using static Pipeline.Numerics.Differentiation.Real;
using static Pipeline.Sdk.Differentiable.Distribution;
using static Pipeline.Tests.Stages.Checks.InMemory;
using static Pipeline.Tests.Stages.Laplace.ModelParts;

namespace Pipeline.Tests.Stages.Laplace;

/// <summary>Fits whose optimum is hard to find.</summary>
public class SearchTests
{
    [Theory]
    [InlineData(1e-9)]
    [InlineData(1)]
    [InlineData(1e9)]
    public void Units_do_not_matter(double unit)
    {
        var fit = new Fitted(model =>
        {
            var mean = model.Parameter("mean", Flat);
            var sd = Exp(model.Parameter("log_sd", Flat));
            ObserveNoise(model, centre: 5, Normal(mean / unit, sd));
        });

        var sd = Sample.Sd(Noise) * Math.Sqrt(29.0 / 30);
        Assert.Empty(fit.Context.Findings);
        Close.Relative((5 + Sample.Mean(Noise)) * unit, fit["mean"]["estimate"], 1e-6);
        Close.Relative(sd / Math.Sqrt(30) * unit, fit["mean"]["sd"], 1e-6);
    }

    /// <summary>The scaled Hessian has an eigenvalue near 1e-10, and yet the estimates are well defined.</summary>
    [Fact]
    public void A_parabola_in_calendar_years_passes_the_gate()
    {
        var years = Enumerable.Range(1990, Noise.Length).Select(year => (double)year).ToArray();
        var fit = new Fitted(model =>
        {
            var (a, b, c) = (model.Parameter("a", Flat), model.Parameter("b", Flat), model.Parameter("c", Flat));
            foreach (var (year, noise) in years.Zip(Noise))
                model.Observe($"y[{year}]", noise, Normal(a + b * year + c * year * year, 1));
        });

        Assert.True(fit.Passed);
        var centred = Array.ConvertAll(years, year => year - 2005);
        Close.Relative(MathNet.Numerics.Fit.Polynomial(centred, Noise, order: 2)[2], fit["c"]["estimate"], 1e-5);
    }

    [Fact]
    public void A_hundred_parameters_of_very_different_sizes_are_found_from_one_start()
    {
        var counts = Array.ConvertAll(Normals(100, seed: 2), noise => Math.Ceiling(Math.Exp(8 + 3 * noise)));
        var fit = new Fitted(model =>
        {
            foreach (var (i, count) in counts.Index())
                model.Observe($"y[{i}]", count, Poisson(model.Parameter($"mean[{i}]", LogUniform(1e-9, 1e12))));
        });

        Assert.True(fit.Passed);
        Assert.All(counts.Zip(fit.Context.RowsOf("estimates")), pair =>
            Close.Relative(Math.Sqrt(pair.First), pair.Second["sd"], 1e-6)
        );
    }

    [Theory]
    [InlineData(-30)]
    [InlineData(30)]
    public void A_parameter_that_starts_where_it_has_no_influence_is_brought_back(double start)
    {
        var fit = new Fitted(model =>
            model.Observe("y", 3, Normal(10 * Logistic(model.Parameter("logit", Flat, start)), 1))
        );
        Assert.Empty(fit.Context.Findings);
        Close.Absolute(Math.Log(3.0 / 7), fit["logit"]["estimate"], 1e-6);
    }

    /// <summary>
    /// Balanced groups have closed forms. While the mean is far off, a search may drive their sd to 0.
    /// </summary>
    [Theory]
    [InlineData(1)]
    [InlineData(1e-60)]
    public void No_search_leaves_a_variance_stranded_near_0(double start)
    {
        var groups = Noise.Chunk(5).Select((group, i) => Array.ConvertAll(group, x => 5e6 + 1e4 * (x + i))).ToList();
        var fit = new Fitted(Define, starts: 12);

        var withinVariance = groups.Average(group => Math.Pow(Sample.Sd(group), 2));
        var ofMeans = Math.Pow(Sample.Sd([.. groups.Select(group => group.Average())]), 2) * 5 / 6;
        Assert.Empty(fit.Context.Findings);
        Close.Relative(Math.Sqrt(ofMeans - withinVariance / 5), fit["between"]["estimate"], 1e-5);

        void Define(ModelBuilder model)
        {
            var mean = model.Parameter("mean", Flat);
            var between = model.Parameter("between", Positive, start);
            var within = model.Parameter("within", Positive);
            foreach (var (i, group) in groups.Index())
            {
                var effect = model.RandomEffect($"u[{i}]", Normal(0, between));
                foreach (var (j, value) in group.Index())
                    model.Observe($"y[{i},{j}]", value, Normal(mean + effect, within));
            }
        }
    }

    /// <summary>The two means start equal, which is a saddle, and they fit as well when exchanged.</summary>
    [Fact]
    public void Further_starts_find_a_rival_optimum()
    {
        var fit = new Fitted(Define, starts: 12);
        Assert.True(fit.Passed);
        Assert.Equal(Severity.Warning, fit.Finding("several-optima").Severity);
        Assert.Contains("differs in a and b", fit.Finding("several-optima").Message);

        static void Define(ModelBuilder model)
        {
            var mixture = Mixture(
                [0.5, 0.5],
                [Normal(model.Parameter("a", Flat), 1), Normal(model.Parameter("b", Flat), 1)]
            );
            foreach (var (i, noise) in Noise.Index())
                model.Observe($"y[{i}]", noise + (i % 2 == 0 ? 3 : -3), mixture);
        }
    }

    [Fact]
    public void Threads_change_no_bit()
    {
        using var spare = new SemaphoreSlim(3);
        var alone = new Fitted(Define, starts: 4, draws: 600);
        var shared = new Fitted(Define, starts: 4, draws: 600, new Workers(spare, default));
        Assert.Equal(alone.Draws("x[3]"), shared.Draws("x[3]"));
        Assert.Equal(alone["observation"]["sd"], shared["observation"]["sd"]);

        static void Define(ModelBuilder model) => Zigzag(model, model.Parameter("process", LogNormal(0.3, 0.5)));
    }
}
