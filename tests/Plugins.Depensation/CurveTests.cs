using CsCheck;
using MathNet.Numerics.LinearAlgebra;
using Pipeline.Plugins.Depensation.Inputs;
using Pipeline.Plugins.Depensation.Kernels;
using Pipeline.Plugins.Depensation.Model;

namespace Pipeline.Tests.Plugins.Depensation;

public class CurveTests
{
    private static readonly double[] S = [0.1, 0.5, 1, 0.03, 0.2, 0.7, 0.9, 0.4];

    [Fact]
    public void The_highest_q_is_the_papers() =>
        Close.Absolute(1.550489, new BevertonHolt(new DepensationSettings().MaxZ).HighestQ, 1e-6);

    /// <summary>Builds each curve from its a, b and d, and measures z and q on it as the paper defines them.</summary>
    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void Every_shape_has_the_z_and_q_that_it_claims(bool isRicker)
    {
        Curve curve = isRicker ? new Ricker() : new BevertonHolt(highestZ: 0.99999);
        Gen.Select(Gen.Double[0.002, 0.999], Gen.Double[0.001, 1])
            .Holds(x =>
            {
                var q = x.Item1 * curve.HighestQ;
                var (z, d) = curve.ShapesWith(q)(x.Item2);
                double Plain(double s, double power)
                {
                    var half = Math.Pow(0.5, power);
                    return isRicker
                        ? Math.Pow(s, power) * Math.Exp(-2 * Math.Log(z / half) * s)
                        : Math.Pow(s, power) / (half * (1 - z) + (z - half) * Math.Pow(s, power));
                }

                var found = Array.ConvertAll(S, s => curve.LogRecruits(new Shape(z, d), s));
                Assert.True(z >= Math.Pow(0.5, d) * (1 - 1e-12));
                Close.Relative(z, Plain(0.5, d) / Plain(1, d), 1e-9);
                Close.Relative(q, Plain(0.1, d) / Plain(1, d) / (Plain(0.1, 1) / Plain(1, 1)), 1e-8);
                Assert.All(S.Zip(found), pair =>
                    Close.Absolute(Math.Log(Plain(pair.First, d) / Plain(1, d)), pair.Second, 1e-9)
                );
            });
    }

    [Theory]
    [InlineData(new[] { 1, 2, 3, 6, 7, 9, 10, 11 }, null, 1)]
    [InlineData(new[] { 1, 3, 5, 9, 11, 13, 19, 21 }, null, 2)]
    [InlineData(new[] { 1, 2, 3, 4, 6, 7, 8, 11 }, 2, 2)]
    public void Serial_errors_equal_a_dense_normal_across_gaps_and_steps(int[] years, int? setting, int step)
    {
        const double Rho = -0.6;
        var stock = new Stock("a", "b", false, [.. years.Select(year => new Pair(year, 1, 1))]);
        var plain = new SerialErrors(stock, setting);
        var errors = new SerialErrorSums(stock, setting);
        errors.Set(S, 0);

        var correlation = Matrix<double>.Build.Dense(8, 8, (i, j) =>
            (years[i] - years[j]) % step == 0 ? Math.Pow(Rho, Math.Abs(years[i] - years[j]) / step) : 0
        );
        var (y, ones) = (Vector<double>.Build.Dense(S), Vector<double>.Build.Dense(8, 1));
        double Dense(Vector<double> r) =>
            -4 * (1 + Math.Log(2 * Math.PI * (r * correlation.Solve(r)) / 8))
            - 0.5 * Math.Log(correlation.Determinant());
        var bestMean = ones * correlation.Solve(y) / (ones * correlation.Solve(ones));
        Close.Relative(Dense(y), errors.LogLikelihood(Rho, fitsRStar: false), 1e-12);
        Close.Relative(Dense(y - bestMean), errors.LogLikelihood(Rho, fitsRStar: true), 1e-12);
        Close.Relative(Dense(y), plain.LogLikelihood(S, logRStar: 0, Rho), 1e-12);
        Close.Relative(bestMean, plain.BestLogRStar(S, Rho), 1e-12);
    }

    [Fact]
    public void A_betas_cells_agree_with_MathNet() =>
        Gen.Select(Gen.Double[0.005, 0.995], Gen.Double[0.005, 1])
            .Holds(x =>
            {
                var (a, b) = (x.Item1 / (x.Item2 * x.Item2), (1 - x.Item1) / (x.Item2 * x.Item2));
                var fast = new BetaCells(100).Chances(new ScaledBeta(a, b));
                var plain = new ScaledBeta(a, b).Chances(100);
                for (var cell = 0; cell < 100; cell++)
                {
                    var expected =
                        MathNet.Numerics.Distributions.Beta.CDF(a, b, (cell + 1) / 100.0)
                        - MathNet.Numerics.Distributions.Beta.CDF(a, b, cell / 100.0);
                    Close.Absolute(expected, fast[cell], 1e-3);
                    Close.Absolute(expected, plain[cell], 1e-3);
                }
            });
}
