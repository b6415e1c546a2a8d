using Pipeline.Numerics.Statistics;
using Pipeline.Sdk.Differentiable;
using Pipeline.Sdk.Findings;
using Pipeline.Tests.Stages.Checks;
using static Pipeline.Numerics.Differentiation.Real;
using static Pipeline.Sdk.Differentiable.Distribution;
using static Pipeline.Tests.Stages.Checks.InMemory;
using static Pipeline.Tests.Stages.Laplace.ModelParts;

namespace Pipeline.Tests.Stages.Laplace;

/// <summary>Fits whose optimum is on a bound, or near one.</summary>
public class BoundTests
{
    /// <summary>With no process error the series is a constant and noise, whose errors have closed forms.</summary>
    [Fact]
    public void A_variance_at_0_has_no_error_and_leaves_the_rest_usable()
    {
        var fit = new Fitted(model => Zigzag(model, model.Parameter("process", Uniform(0, 5))), draws: 500);

        Assert.True(fit.Passed);
        Assert.StartsWith("the best fit has process at its lower bound of 0.", fit.Finding("at-bound").Message);
        Assert.Null(fit["process"].Cell("sd"));
        Assert.Null(fit["variance"].Cell("sd"));
        var sd = Math.Sqrt(40.0 / 39);
        Close.Relative(sd, fit["observation"]["estimate"], 1e-4);
        Close.Relative(sd / Math.Sqrt(2 * 39), fit["observation"]["sd"], 1e-3);
        Close.Relative(sd / Math.Sqrt(40), fit["x[7]"]["sd"], 1e-3);

        // The draws cover the values that the data allow, and not just the bound.
        Assert.InRange(Sample.Quantile(Sample.Sorted(fit.Draws("process")), 0.5), 0.01, 0.2);
    }

    /// <summary>Far beyond the edge of the plateau, the determinant is rounding error with peaks of its own.</summary>
    [Theory]
    [InlineData(1e2, 100)]
    [InlineData(1e5, 100)]
    [InlineData(1e8, 100)]
    [InlineData(1, 2000)]
    public void Every_search_finds_a_process_error_of_0_whatever_the_units(double unit, int years)
    {
        var noise = Normals(years + 1, seed: 3);
        double[] series = [.. noise.Zip(noise[1..], (earlier, later) => unit * (6 + later - earlier / 2))];
        var fit = new Fitted(Define, starts: years > 100 ? 2 : 8);

        Assert.Equal(["at-bound", "near-bound"], fit.Context.Findings.Select(finding => finding.Code));
        Assert.Null(fit["process"].Cell("sd"));
        Assert.All(fit.Context.RowsOf("starts"), row => Close.Absolute(0, row["above_best"], 1e-3));
        Close.Relative(Sample.Sd(series), fit["observation"]["estimate"], 1e-4);

        void Define(ModelBuilder model)
        {
            var process = model.Parameter("process", Positive);
            var observation = model.Parameter("observation", Positive);
            var expected = Flat;
            foreach (var (year, value) in series.Index())
            {
                var state = model.RandomEffect($"x[{year}]", expected);
                model.Observe($"y[{year}]", value, Normal(state, observation));
                expected = Normal(state, process);
            }
        }
    }

    [Fact]
    public void Errors_at_a_correlation_of_1_are_those_of_the_model_with_one_effect()
    {
        var atBound = new Fitted(model => Define(model, hasCorrelation: true));
        var reduced = new Fitted(model => Define(model, hasCorrelation: false));

        Assert.Contains("rho at its upper bound", atBound.Finding("at-bound").Message);
        Assert.All(["sd_a", "sd_b"], name => Close.Relative(reduced[name]["sd"], atBound[name]["sd"], 0.01));

        static void Define(ModelBuilder model, bool hasCorrelation)
        {
            var (a, b) = (model.Parameter("sd_a", Positive), model.Parameter("sd_b", Positive));
            var rho = hasCorrelation ? model.Parameter("rho", Uniform(-1, 1)) : 1;
            foreach (var (i, size) in Noise.Index())
            {
                var level = model.RandomEffect($"a[{i}]", Normal(0, a));
                var given = hasCorrelation
                    ? Normal(rho * b / a * level, b * Sqrt(1 - rho * rho))
                    : Fixed(b / a * level);
                var slope = model.RandomEffect($"b[{i}]", given);
                foreach (var x in new[] { -1.0, 0, 1 })
                    model.Observe($"y[{i},{x}]", size * (25 + 6 * x), Normal(level + slope * x, 5));
            }
        }
    }

    [Fact]
    public void An_interval_near_a_bound_stops_there_and_does_not_span_the_range()
    {
        var fit = new Fitted(model => model.Observe("y", 0.98, Normal(model.Parameter("h", Uniform(0.2, 1)), 0.05)));
        Close.Absolute(0.98 - 1.959964 * 0.05, fit["h"]["q2.5"], 1e-5);
        Assert.Equal(1, fit["h"]["q97.5"]);
        Assert.Equal(Severity.Note, fit.Finding("near-bound").Severity);
    }
}
