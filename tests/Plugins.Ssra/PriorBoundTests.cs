using MathNet.Numerics.Distributions;
using Pipeline.Sdk.Models;

namespace Pipeline.Tests.Plugins.Ssra;

/// <summary>Which warning a posterior gets. Each is a normal distribution, cut to its prior's range.</summary>
public class PriorBoundTests
{
    private static readonly Dictionary<string, Prior> Priors = new()
    {
        ["lognormal"] = new()
        {
            Lognormal = new() { Median = 0.4, Sdlog = 0.3 },
            Within = [0.1, 1.2],
        },
        ["high lognormal"] = new()
        {
            Lognormal = new() { Median = 0.6, Sdlog = 0.3 },
            Within = [0.1, 1.2],
        },
        ["normal"] = new()
        {
            Normal = new() { Mean = 0.7, Sd = 0.2 },
            Within = [0.1, 1.2],
        },
        ["gamma"] = new()
        {
            Gamma = new() { Shape = 9, Scale = 0.08 },
            Within = [0.1, 1.2],
        },
        ["inverse gamma"] = new()
        {
            InverseGamma = new() { Shape = 9, Scale = 5 },
            Within = [0.1, 1.2],
        },
        ["beta"] = new()
        {
            Beta = new() { A = 6, B = 3 },
            Within = [0.1, 1],
        },
        ["flat beta"] = new()
        {
            Beta = new()
            {
                A = 1,
                B = 1,
                Range = [0.1, 1.2],
            },
        },
        ["uniform"] = new() { Uniform = [0.1, 5] },
        ["log uniform"] = new() { LogUniform = [0.1, 1e9] },
    };

    public static TheoryData<string> Forms => [.. Priors.Keys];

    /// <summary>The posterior's 95% interval is 0.19 to 0.42, and the bound of 0.1 is 3.5 sd from its peak.</summary>
    [Theory]
    [InlineData("lognormal", null)]
    [InlineData("high lognormal", "prior-conflict")]
    [InlineData("normal", "prior-conflict")]
    [InlineData("gamma", "prior-conflict")]
    [InlineData("inverse gamma", "prior-conflict")]
    [InlineData("beta", "prior-conflict")]
    [InlineData("uniform", null)]
    [InlineData("log uniform", null)]
    public void A_posterior_in_a_tail_but_clear_of_the_bound_does_not_press_on_it(string form, string expected) =>
        Assert.Equal(expected, Code(Priors[form], peak: 0.305, sd: 0.0587));

    [Theory]
    [MemberData(nameof(Forms))]
    public void A_posterior_that_peaks_at_or_beside_the_lower_bound_presses_on_it(string form)
    {
        Assert.Equal("prior-bound", Code(Priors[form], peak: 0.1, sd: 0.06));
        Assert.Equal("prior-bound", Code(Priors[form], peak: 0.12, sd: 0.03));
    }

    [Theory]
    [MemberData(nameof(Forms))]
    public void A_posterior_that_peaks_at_the_upper_bound_presses_on_it(string form)
    {
        var top = Priors[form].Highest;

        Assert.Equal("prior-bound", Code(Priors[form], peak: top, sd: 0.1 * top));
    }

    [Theory]
    [MemberData(nameof(Forms))]
    public void A_posterior_that_is_its_prior_gets_no_warning(string form) =>
        Assert.Null(Code(Priors[form], Priors[form].Quantile));

    private static string Code(Prior prior, double peak, double sd)
    {
        var below = Normal.CDF(peak, sd, prior.Lowest);
        var within = Normal.CDF(peak, sd, prior.Highest) - below;
        return Code(prior, p => Normal.InvCDF(peak, sd, below + p * within));
    }

    private static string Code(Prior prior, Func<double, double> posteriorQuantile)
    {
        const int Draws = 1000;
        var draws = Enumerable.Range(0, Draws).Select(i => posteriorQuantile((i + 0.5) / Draws)).ToList();
        var parameter = new Parameter(new Quantity("sigma_r"), prior, "priors.sigma_r");
        return parameter.Doubt(test => (double)draws.Count(test) / Draws)?.Code;
    }
}
