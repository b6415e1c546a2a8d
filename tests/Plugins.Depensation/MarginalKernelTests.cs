using CsCheck;
using MathNet.Numerics.Distributions;
using MathNet.Numerics.LinearAlgebra;
using Pipeline.Numerics.Randomness;
using Pipeline.Plugins.Depensation.Kernels;
using Pipeline.Plugins.Depensation.Model;
using Matrix = Pipeline.Plugins.Depensation.Kernels.Matrix;

namespace Pipeline.Tests.Plugins.Depensation;

/// <summary>Holds the marginal method's kernels to its plain equations, and those to brute force.</summary>
public class MarginalKernelTests
{
    private static readonly Curve Standard = new BevertonHolt(0.999999999);

    private static readonly Gen<Curve> Curves = Property.OneOf(Standard, new BevertonHolt(0.9), new Ricker());

    private static readonly Gen<ErrorModel> Errors = Property.OneOf(
        new ErrorModel(ErrorForm.Independent),
        new ErrorModel(ErrorForm.Ar1),
        new ErrorModel(ErrorForm.Ar1, YearStep: 2)
    );

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void The_likelihood_of_a_shape_is_the_integral_over_R_star_sigma_and_rho(bool isSerial)
    {
        var stock = KernelTests.StockOf(count: 12, d: 1.3, lowestShare: 0.05, seed: 1);
        var errors = new ErrorModel(isSerial ? ErrorForm.Ar1 : ErrorForm.Independent, YearStep: 1);
        var plain = new MarginalLikelihood(stock, Standard, errors);
        var rhos = isSerial ? Midpoints(-0.4, 0.95, 40) : [0];
        Shape near = new(0.8, 1.2),
            far = new(0.6, 2.5);

        var ratio = BruteForce(stock, near, rhos) / BruteForce(stock, far, rhos);

        Close.Absolute(Math.Log(ratio), plain.LogLikelihood(near) - plain.LogLikelihood(far), 0.01);
    }

    [Theory]
    [InlineData(0.4)]
    [InlineData(1.4)]
    public void The_likelihood_of_q_is_the_mean_over_the_values_of_z_that_it_allows(double q)
    {
        var stock = KernelTests.StockOf(count: 15, d: 1.3, lowestShare: 0.05, seed: 2);
        var plain = new MarginalLikelihood(stock, Standard, new ErrorModel(ErrorForm.Independent));
        var allowed = Midpoints(0, 1, 5000)
            .Select(p => 1 / (1 + Math.Exp(-Normal.InvCDF(1.5, 1.2, p))))
            .Where(z => BevertonHolt.HighestQAt(z) > q);

        var mean = allowed.Average(z => Math.Exp(plain.LogLikelihood(new Shape(z, DOf(z)))));

        Close.Absolute(Math.Log(mean), plain.LogLikelihood(q, new TaxonCompensation(1.5, 1.2)), 0.003);

        double DOf(double z) =>
            MathNet.Numerics.FindRoots.OfFunction(d => BevertonHolt.Q(new Shape(z, d)) - q, -Math.Log2(z), 20);
    }

    [Fact]
    public void Compensation_is_the_log_fall_in_recruits_per_spawner_on_either_standard_curve() =>
        Gen.Select(Curves, Gen.Double[0.51, 0.99])
            .Holds(
                x =>
                {
                    const double FewSpawners = 1e-9;
                    var (curve, z) = x;
                    var shape = new Shape(z, D: 1);

                    var logFall = curve.LogRecruits(shape, FewSpawners) - Math.Log(FewSpawners);

                    Close.Absolute(logFall, curve.Compensation(shape), 1e-6);
                },
                cases: 50
            );

    [Fact]
    public void The_fast_likelihood_of_a_shape_equals_the_plain_one() =>
        Gen.Select(KernelTests.Stocks, Curves, Errors, Gen.Double[0.01, 0.99], Gen.Double[0, 1])
            .Holds(
                x =>
                {
                    var (stock, curve, errors, shareOfHighestQ, position) = x;
                    var shape = curve.ShapesWith(shareOfHighestQ * curve.HighestQ)(position);

                    var fast = new SurfaceIntegrator(curve, errors, new Cells(1, curve.HighestQ)).LogLikelihoodOf(
                        stock
                    );

                    Close.Absolute(
                        new MarginalLikelihood(stock, curve, errors).LogLikelihood(shape),
                        fast(shape),
                        1e-7
                    );
                },
                cases: 40
            );

    /// <summary>The peak may lie beyond an end of the range, and be thousands of times narrower than a panel.</summary>
    [Fact]
    public void A_peak_of_any_sharpness_is_integrated_to_within_one_percent() =>
        Gen.Select(Curves, Gen.Double[0.001, 0.999], Gen.Double[-9, 1], Gen.Double[-3, 3], Gen.Double[0, 0.3], Gen.Bool)
            .Holds(
                x =>
                {
                    var (curve, shareOfHighestQ, logSd, sdsFromEnd, position, isAtEnd) = x;
                    var q = shareOfHighestQ * curve.HighestQ;
                    var shapeAt = curve.ShapesWith(q);
                    var low = curve.Compensation(shapeAt(0));
                    var high = curve.Compensation(shapeAt(1));
                    var sd = Math.Exp(logSd);
                    var peak = new Normal(isAtEnd ? low + sdsFromEnd * sd : low + position * (high - low), sd);

                    var integral = new ShapeQuadrature(curve, q).Integrate(shape =>
                        peak.DensityLn(curve.Compensation(shape))
                    );

                    var exact = peak.CumulativeDistribution(high) - peak.CumulativeDistribution(low);
                    Close.Relative(exact, integral.Shares.Sum() * Math.Exp(integral.LogScale), 0.01);
                },
                cases: 300
            );

    [Fact]
    public void The_fast_likelihood_of_q_is_within_three_percent_of_the_plain_one() =>
        Gen.Select(KernelTests.Stocks, Curves, Gen.Double[0.5, 3], Gen.Double[0.6, 4])
            .Holds(
                x =>
                {
                    var (stock, curve, mean, sd) = x;
                    var errors = new ErrorModel(ErrorForm.Independent);
                    var cells = new Cells(20, curve.HighestQ);
                    var taxon = new TaxonCompensation(mean, sd);
                    var integrator = new SurfaceIntegrator(curve, errors, cells);
                    var grid = new CompensationGrid([taxon, taxon, taxon, taxon], integrator);

                    var fast = grid.Likelihoods(integrator.SurfaceOf(stock)).Row(0).ToArray();

                    var best = Cells.Peak(fast);
                    var other = best < 3 ? best + 3 : best - 3;
                    var plain = new MarginalLikelihood(stock, curve, errors);
                    var fall =
                        plain.LogLikelihood(cells.Midpoints[best], taxon)
                        - plain.LogLikelihood(cells.Midpoints[other], taxon);
                    Close.Absolute(fall, Math.Log(fast[best] / fast[other]), 0.03);
                },
                cases: 6
            );

    [Fact]
    public void A_product_of_matrices_has_the_bits_of_plain_sums() =>
        Gen.Select(Gen.Int[4, 9], Gen.Int[1, 9], Gen.Int[16, 40], Gen.Int[1, 1000])
            .Holds(
                x =>
                {
                    var (rows, inner, columns, seed) = x;
                    var random = new Seed((ulong)seed).Open();
                    var left = RandomLists(rows, inner, random);
                    var right = RandomLists(columns, inner, random);

                    using var product = Matrix.OfRows(left).Times(Matrix.OfColumns(right));

                    var plain = left.SelectMany(row => right.Select(column => row.Zip(column, (a, b) => a * b).Sum()));
                    Assert.Equal(plain, product.Elements.ToArray());
                },
                cases: 30
            );

    private static double[][] RandomLists(int count, int length, RandomStream random) =>
        [
            .. Enumerable
                .Range(0, count)
                .Select(_ => Enumerable.Range(0, length).Select(_ => random.NextNormal()).ToArray()),
        ];

    private static double[] Midpoints(double low, double high, int count) => new Interval(low, high).Midpoints(count);

    /// <summary>The multivariate normal density of the residuals, summed over ln R*, ln sigma and rho.</summary>
    private static double BruteForce(Stock stock, Shape shape, double[] rhos)
    {
        var n = stock.Pairs.Length;
        var residuals = CreateVector.Dense(LognormalErrors.Residuals(stock, Standard, shape));
        var sum = 0.0;
        foreach (var rho in rhos)
        {
            var correlations = CreateMatrix
                .Dense(n, n, (i, j) => Math.Pow(rho, Math.Abs(stock.Pairs[i].Year - stock.Pairs[j].Year)))
                .Cholesky();
            var rootDeterminant = Math.Sqrt(correlations.Determinant);
            foreach (var logRStar in Midpoints(residuals.Average() - 10, residuals.Average() + 10, 200))
            {
                var errors = residuals - logRStar;
                var squares = errors * correlations.Solve(errors);
                foreach (var logSigma in Midpoints(-3, 3, 30))
                    sum += Math.Exp(-n * logSigma - squares / (2 * Math.Exp(2 * logSigma))) / rootDeterminant;
            }
        }

        return sum;
    }
}
