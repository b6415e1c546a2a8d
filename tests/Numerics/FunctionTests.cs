using System.Numerics;
using CsCheck;
using MathNet.Numerics;
using Pipeline.Numerics.Functions;
using Pipeline.Numerics.Optimisation;

namespace Pipeline.Tests.Numerics;

public class FunctionTests
{
    private const double TwoUlps = 4.5e-16;

    private static readonly Gen<double> AnyBits = Gen.Long.Select(BitConverter.Int64BitsToDouble);
    private static readonly Gen<double> Positive = Uniform(-740, 709).Select(Math.Exp);

    [Fact]
    public void Exp_is_within_two_ulps() =>
        Gen.OneOf(Uniform(-708, 709.7), Uniform(-2, 2))
            .Holds(x => Close.Relative(Math.Exp(x), Portable.Exp(x), TwoUlps), 50_000);

    [Fact]
    public void Log_is_within_two_ulps() =>
        Gen.OneOf(Positive, Uniform(0.5, 2)).Holds(x => Close.Relative(Math.Log(x), Portable.Log(x), TwoUlps), 50_000);

    [Theory]
    [InlineData(0.0)]
    [InlineData(1.0)]
    [InlineData(-1.0)]
    [InlineData(-744.0)]
    [InlineData(-746.0)]
    [InlineData(710.0)]
    [InlineData(double.Epsilon)]
    [InlineData(double.MaxValue)]
    [InlineData(double.NegativeInfinity)]
    [InlineData(double.PositiveInfinity)]
    [InlineData(double.NaN)]
    public void Edge_cases_follow_the_standard(double x)
    {
        Assert.Equal(Math.Exp(x), Portable.Exp(x), 1e-15);
        Assert.Equal(Math.Log(x), Portable.Log(x), 1e-12);
    }

    [Fact]
    public void Vector_forms_have_the_scalar_bits_whatever_their_neighbours() =>
        Gen.OneOf(
                AnyBits.Array[Vector<double>.Count],
                Positive.Array[Vector<double>.Count],
                Uniform(-750, 750).Array[Vector<double>.Count]
            )
            .Holds(
                lanes =>
                {
                    var exp = Portable.Exp(new Vector<double>(lanes));
                    var log = Portable.Log(new Vector<double>(lanes));
                    Assert.Equal(lanes.Select(Portable.Exp), lanes.Select((_, i) => exp[i]));
                    Assert.Equal(lanes.Select(Portable.Log), lanes.Select((_, i) => log[i]));
                },
                10_000
            );

    [Fact]
    public void Small_arguments_keep_their_digits() =>
        Uniform(-60, -12)
            .Select(Math.Exp)
            .Holds(x =>
            {
                Close.Relative(x + x * x / 2 + x * x * x / 6, Portable.ExpM1(x), 1e-15);
                Close.Relative(x - x * x / 2 + x * x * x / 3, Portable.Log1P(x), 1e-15);
            });

    [Fact]
    public void Powers_match() =>
        Gen.Select(Uniform(0.001, 1000), Uniform(-5, 5))
            .Holds(p => Close.Relative(Math.Pow(p.Item1, p.Item2), Portable.Pow(p.Item1, p.Item2), 2e-14));

    [Fact]
    public void LogSumExp_does_not_overflow() =>
        Close.Relative(
            1000 + Math.Log(3),
            Portable.LogSumExp([1000, 1000 + Math.Log(2), double.NegativeInfinity]),
            1e-15
        );

    [Fact]
    public void LogGamma_matches_MathNet() =>
        Uniform(-20, 14)
            .Select(Math.Exp)
            .Holds(
                x =>
                    Close.Absolute(
                        SpecialFunctions.GammaLn(x),
                        Gamma.LogGamma(x),
                        3e-14 * Math.Max(1, Math.Abs(SpecialFunctions.GammaLn(x)))
                    ),
                5000
            );

    [Fact]
    public void Normal_cdf_matches_MathNet() =>
        Uniform(-30, 8)
            .Holds(z => Close.Relative(MathNet.Numerics.Distributions.Normal.CDF(0, 1, z), Normal.Cdf(z), 1e-9), 5000);

    // MathNet's erfc has about ten digits, so the last five come from mpmath at 50 digits.
    [Theory]
    [InlineData(-1000.0, 0.0, -500007.82669481216)]
    [InlineData(-37.1, 1.4047119663106221e-301, -692.7382807156233)]
    [InlineData(-8.3, 5.205569744890254e-17, -37.49421742374825)]
    [InlineData(-1.7, 0.04456546275854304, -3.1107960975524813)]
    [InlineData(-0.01, 0.4960106436853684, -0.7011578934443701)]
    [InlineData(0.0, 0.5, -0.6931471805599453)]
    [InlineData(0.6, 0.7257468822499265, -0.3205539719875189)]
    [InlineData(5.5, 0.9999999810104375, -1.8989562646189464e-08)]
    public void Normal_cdf_is_exact_to_rounding(double z, double cdf, double logCdf)
    {
        Close.Relative(cdf, Normal.Cdf(z), 2e-15);
        Close.Relative(logCdf, Normal.LogCdf(z), 2e-15);
    }

    [Fact]
    public void Normal_quantile_matches_MathNet() =>
        Uniform(1e-6, 1 - 1e-6)
            .Holds(
                p => Close.Absolute(MathNet.Numerics.Distributions.Normal.InvCDF(0, 1, p), Normal.Quantile(p), 1e-13),
                5000
            );

    [Fact]
    public void Normal_quantile_inverts_the_far_tail() =>
        Uniform(-37, -3).Holds(z => Close.Relative(z, Normal.Quantile(Normal.Cdf(z)), 1e-14));

    [Fact]
    public void Beta_functions_match_MathNet() =>
        Gen.Select(Uniform(0.001, 0.999), Uniform(-2, 5).Select(Math.Exp), Uniform(-2, 5).Select(Math.Exp))
            .Holds(
                point =>
                {
                    var (x, a, b) = point;
                    Close.Absolute(SpecialFunctions.BetaLn(a, b), Beta.LogBeta(a, b), 1e-11);
                    Close.Absolute(MathNet.Numerics.Distributions.Beta.PDFLn(a, b, x), Beta.LogDensity(x, a, b), 1e-11);
                    Close.Absolute(SpecialFunctions.BetaRegularized(a, b, x), Beta.Cdf(x, a, b), 1e-11);
                },
                3000
            );

    [Theory]
    [InlineData(1e-200, 3)]
    [InlineData(0.3, 0.5)]
    [InlineData(0.999, 40)]
    public void Beta_quantile_matches_the_closed_form(double p, double a) =>
        Close.Relative(Math.Pow(p, 1 / a), Beta.Quantile(p, a, 1), 1e-12);

    [Fact]
    public void Line_search_finds_interior_and_boundary_peaks()
    {
        Close.Relative(0.01, LineSearch.Maximise(x => Math.Log(x) - 100 * x, 1e-9, 5), 1e-7);
        Close.Relative(5, LineSearch.Maximise(x => x, 0, 5), 1e-7);
    }

    /// <summary>Gen.Double favours round numbers, and these tests need every bit.</summary>
    private static Gen<double> Uniform(double low, double high) =>
        Gen.UInt.Uniform.Select(Gen.UInt.Uniform, (a, b) =>
            low + (high - low) * ((a + b / 4294967296.0) / 4294967296.0)
        );
}
