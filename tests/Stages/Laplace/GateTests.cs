using Pipeline.Sdk.Findings;
using Pipeline.Tests.Stages.Checks;
using static Pipeline.Numerics.Differentiation.Real;
using static Pipeline.Sdk.Differentiable.Distribution;
using static Pipeline.Tests.Stages.Checks.InMemory;
using static Pipeline.Tests.Stages.Laplace.ModelParts;

namespace Pipeline.Tests.Stages.Laplace;

/// <summary>Fits that have no single optimum, and what <c>laplace</c> says of them.</summary>
public class GateTests
{
    [Theory]
    [InlineData(0)]
    [InlineData(5)]
    [InlineData(400)]
    public void A_logistic_regression_whose_data_are_separated_fails_the_gate(double threshold)
    {
        var fit = new Fitted(model =>
        {
            var (a, b) = (model.Parameter("a", Flat), model.Parameter("b", Flat));
            foreach (var (i, noise) in Noise.Index())
                model.Observe($"y[{i}]", noise > 0 ? 1 : 0, Binomial(1, Logistic(a + b * (threshold + noise))));
        });

        Assert.False(fit.Passed);
        Assert.DoesNotContain(fit.Context.Findings, finding => finding.Message.Contains("say nothing"));
    }

    /// <summary>These data vary less than the limiting Poisson or normal distribution would have them.</summary>
    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void A_size_or_degrees_of_freedom_that_is_not_needed_is_named(bool isCount)
    {
        var fit = new Fitted(model =>
        {
            var mean = model.Parameter("mean", Positive);
            var k = model.Parameter("k", Positive);
            for (var i = 0; i < 300; i++)
                model.Observe($"y[{i}]", 9 + i % 3, isCount ? NegativeBinomial(mean, k) : StudentT(k, mean, 1));
        });

        Assert.Contains("as k rises without limit", fit.Finding("not-identified").Message);
        Close.Relative(10, fit["mean"]["estimate"], 1e-6);
    }

    [Fact]
    public void Each_set_of_parameters_that_cannot_be_told_apart_is_named()
    {
        var fit = new Fitted(model =>
        {
            var product = model.Parameter("q", Flat, 1) * model.Parameter("k", Uniform(0, 1e4));
            var sum = model.Parameter("m", Flat) + model.Parameter("f", Flat);
            ObserveNoise(model, centre: 5, Normal(product, Exp(model.Parameter("log_sd", Flat))));
            model.Observe("z", 0.4, Normal(sum, 0.1));
        });

        Assert.False(fit.Passed);
        Assert.Collection(
            fit.Context.Messages("not-identified"),
            message => Assert.StartsWith("the data cannot tell q and k apart", message),
            message => Assert.StartsWith("the data cannot tell m and f apart", message)
        );
        Assert.Null(fit["log_sd"].Cell("sd"));
        Assert.All(fit.Draws("q"), draw => Assert.True(double.IsFinite(draw)));
    }

    [Fact]
    public void Two_variances_that_only_add_are_named()
    {
        var fit = new Fitted(model =>
        {
            var mean = model.Parameter("mean", Flat);
            var between = Exp(model.Parameter("between", Flat, 1));
            var within = Exp(model.Parameter("within", Flat, -1));
            foreach (var (i, noise) in Noise.Index())
                model.Observe($"y[{i}]", noise, Normal(model.RandomEffect($"u[{i}]", Normal(mean, between)), within));
        });
        Assert.StartsWith("the data cannot tell between and within apart", fit.Finding("not-identified").Message);
    }

    [Fact]
    public void A_parameter_on_which_nothing_depends_is_named()
    {
        var fit = new Fitted(model =>
        {
            model.Parameter("unused", Uniform(0, 1));
            model.Observe("y", 1, Normal(model.Parameter("mean", Flat), 1));
        });
        Assert.StartsWith("the data say nothing about unused", fit.Finding("not-identified").Message);
    }

    [Fact]
    public void A_likelihood_with_no_limit_fails_the_gate()
    {
        var fit = new Fitted(model => model.Observe("y", 1, Normal(1, model.Parameter("sd", Uniform(0, 1)))));
        Assert.Equal(Severity.Failure, fit.Finding("not-converged").Severity);
        Assert.Contains("with sd (now", fit.Finding("not-converged").Message);
    }

    [Fact]
    public void An_effect_with_no_peak_is_refused()
    {
        var refusal = Assert.Throws<InputException>(() => new Fitted(model => model.RandomEffect("u", Flat)));
        Assert.Contains("no search can begin", refusal.Message);
    }

    [Fact]
    public void A_parameter_that_runs_off_with_no_bound_fails_the_gate()
    {
        var fit = new Fitted(model => Zigzag(model, Exp(model.Parameter("log_process", Flat))));
        Assert.False(fit.Passed);
        Assert.Contains("as log_process falls without limit", fit.Finding("not-identified").Message);
    }
}
