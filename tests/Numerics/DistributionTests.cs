using CsCheck;
using MathNet.Numerics;
using Pipeline.Numerics.Diagnostics;
using Pipeline.Numerics.Functions;
using Pipeline.Numerics.Randomness;
using Pipeline.Sdk.Models;
using Oracle = MathNet.Numerics.Distributions;

namespace Pipeline.Tests.Numerics;

public class DistributionTests
{
    [Fact]
    public void The_incomplete_gamma_function_agrees_with_MathNet() =>
        Gen.Select(Gen.Double[0.01, 80], Gen.Double[0.01, 60])
            .Holds(pair =>
            {
                var (x, shape) = pair;
                Close.Relative(SpecialFunctions.GammaLowerRegularized(shape, x), Gamma.Cdf(x, shape), 1e-10);
                Close.Relative(SpecialFunctions.GammaUpperRegularized(shape, x), Gamma.Survival(x, shape), 1e-10);
            });

    [Theory]
    [InlineData(0.3)]
    [InlineData(1)]
    [InlineData(17.5)]
    public void Gamma_draws_have_the_gamma_distribution(double shape) =>
        Fits(random => random.NextGamma(shape), x => Oracle.Gamma.CDF(shape, 1, x));

    [Theory]
    [InlineData(-1, 0.5)]
    [InlineData(0.2, 0.21)]
    [InlineData(-3, 100)]
    [InlineData(12, 40)]
    [InlineData(-9.1, -9)]
    public void A_truncated_normal_has_its_mass_and_distribution(double low, double high)
    {
        double Mass(double to) =>
            low > 0
                ? Oracle.Normal.CDF(0, 1, -low) - Oracle.Normal.CDF(0, 1, -to)
                : Oracle.Normal.CDF(0, 1, to) - Oracle.Normal.CDF(0, 1, low);

        Close.Absolute(Math.Log(Mass(high)), TruncatedNormal.LogMass(low, high), 1e-9);
        Fits(random => TruncatedNormal.Draw(random, low, high), x => Mass(x) / Mass(high));
    }

    [Fact]
    public void Every_prior_has_its_density_and_quantiles()
    {
        (Prior Ours, Oracle.IContinuousDistribution Theirs)[] pairs =
        [
            (new() { Uniform = [2, 7] }, new Oracle.ContinuousUniform(2, 7)),
            (
                new()
                {
                    Normal = new() { Mean = 3, Sd = 2 },
                },
                new Oracle.Normal(3, 2)
            ),
            (
                new()
                {
                    Lognormal = new() { Median = 3, Sdlog = 0.4 },
                },
                new Oracle.LogNormal(Math.Log(3), 0.4)
            ),
            (
                new()
                {
                    Beta = new()
                    {
                        A = 2,
                        B = 5,
                        Range = [1, 4],
                    },
                },
                new Oracle.BetaScaled(2, 5, 1, 3)
            ),
            (
                new()
                {
                    Gamma = new() { Shape = 2.5, Scale = 4 },
                },
                new Oracle.Gamma(2.5, 0.25)
            ),
            (
                new()
                {
                    InverseGamma = new() { Shape = 3, Scale = 2 },
                },
                new Oracle.InverseGamma(3, 2)
            ),
        ];
        foreach (var (ours, theirs) in pairs)
        {
            var (low, high) = (ours.Quantile(0.2), ours.Quantile(0.6));
            Close.Absolute(0.2, theirs.CumulativeDistribution(low), 1e-10);
            Close.Absolute(theirs.DensityLn(high), ours.LogDensity(high), 1e-10);
            Close.Absolute(
                0.3,
                theirs.CumulativeDistribution((ours with { Within = [low, high] }).Quantile(0.25)),
                1e-10
            );
        }
    }

    [Fact]
    public void The_Fourier_transform_gives_the_plain_lagged_sums() =>
        Gen.Double[-5, 5]
            .Array[1, 70]
            .Holds(x =>
            {
                foreach (var (lag, sum) in Fourier.LaggedProducts(x).Index())
                    Close.Absolute(x.Zip(x.Skip(lag), (a, b) => a * b).Sum(), sum, 1e-10);
            });

    /// <summary>The Kolmogorov-Smirnov test, at a level of 0.001.</summary>
    private static void Fits(Func<RandomStream, double> draw, Func<double, double> cdf)
    {
        const int Count = 20_000;
        var random = new Seed(1).Open();
        var distance = Enumerable
            .Range(0, Count)
            .Select(_ => cdf(draw(random)))
            .Order()
            .Select((p, i) => Math.Abs(p - (i + 0.5) / Count))
            .Max();
        Assert.True(distance < 1.95 / Math.Sqrt(Count), $"The distance is {distance}.");
    }
}
