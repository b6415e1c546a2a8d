using CsCheck;
using Pipeline.Numerics.Randomness;
using Pipeline.Numerics.Threading;
using Pipeline.Plugins.Depensation.Kernels;
using Pipeline.Plugins.Depensation.Model;
using Pipeline.Plugins.Depensation.Stages.Taxa;

namespace Pipeline.Tests.Plugins.Depensation;

/// <summary>Holds each fast form to the plain equations, on random stocks and profiles.</summary>
public class KernelTests
{
    private static readonly Cells FiftyCells = new(50, 1.55);

    private static readonly Gen<Curve> Curves = Gen.Bool.Select(
        Curve (isRicker) => isRicker ? new Ricker() : new BevertonHolt(0.999999999)
    );

    internal static readonly Gen<Stock> Stocks = Gen.Select(
        Gen.Int[15, 50],
        Gen.Double[0.6, 2],
        Gen.Double[0.02, 0.5],
        Gen.Int[1, 1_000_000],
        StockOf
    );

    private static readonly Gen<double[]> Profiles = Gen.Select(Gen.Double[0.3, 1.4], Gen.Double[0.08, 1], BellCurve);

    [Fact]
    public void The_residuals_have_the_bits_of_the_plain_ones() =>
        Gen.Select(Stocks, Curves, Gen.Double[0.002, 0.999], Gen.Double[0, 1])
            .Holds(x =>
            {
                var (stock, curve, shareOfHighestQ, position) = x;
                var shape = curve.ShapesWith(shareOfHighestQ * curve.HighestQ)(position);

                var fast = new ResidualsKernel(stock, curve).About(shape).ToArray();

                Assert.Equal(LognormalErrors.Residuals(stock, curve, shape), fast);
            });

    [Fact]
    public void The_sums_by_gap_equal_the_likelihood_taken_pair_by_pair() =>
        Gen.Select(Stocks, Gen.Double[-0.98, 0.98], Gen.Double[-2, 2], Gen.Int[1, 3].Nullable())
            .Holds(x =>
            {
                var (stock, rho, logRStar, yearStep) = x;
                var residuals = LognormalErrors.Residuals(stock, new Ricker(), new Shape(0.8, 1));
                var plain = new SerialErrors(stock, yearStep);
                var sums = new SerialErrorSums(stock, yearStep);

                sums.Set(residuals, logRStar);

                var atBest = plain.LogLikelihood(residuals, plain.BestLogRStar(residuals, rho), rho);
                Close.Absolute(atBest, sums.LogLikelihood(rho, fitsRStar: true), 1e-8);
                Close.Absolute(plain.LogLikelihood(residuals, logRStar, rho), sums.LogLikelihood(rho, false), 1e-8);
            });

    [Theory]
    [InlineData(false, 150)]
    [InlineData(true, 30)]
    public void The_profiler_finds_what_an_exhaustive_search_does(bool isSerial, int cases)
    {
        var errors = new ErrorModel(isSerial ? ErrorForm.Ar1 : ErrorForm.Independent);
        Gen.Select(Stocks, Curves).Holds(x => ProfilesAgree(x.Item1, x.Item2, errors), cases);
    }

    [Fact]
    public void A_betas_cells_are_near_the_exact_ones() =>
        Gen.Select(Gen.Double[0.005, 0.995], Gen.Double[0.005, 1], Gen.Int[50, 300])
            .Holds(x =>
            {
                var (mean, spread, count) = x;
                var distribution = new TaxonBeta(mean, spread).Distribution;

                AllClose(distribution.Chances(count), new BetaCells(count).Chances(distribution), 1e-3);
            });

    [Fact]
    public void The_fitted_beta_minimises_the_plain_sum_of_squares() => Profiles.Holds(BetaFitsBest, cases: 100);

    [Fact]
    public void A_taxons_posterior_equals_the_plain_equations_on_its_grid() =>
        Gen.Select(Profiles.Array[1, 20], Gen.Enum<Hyperprior>()).Holds(x => TaxaAgree(x.Item1, x.Item2), cases: 12);

    [Fact]
    public void The_grid_holds_all_of_the_posterior_that_matters() =>
        Profiles.Array[2, 40].Holds(GridMatchesWholeSquare, cases: 5);

    private static void ProfilesAgree(Stock stock, Curve curve, ErrorModel errors)
    {
        var qValues = new Cells(6, curve.HighestQ).Midpoints;
        var plain = Array.ConvertAll(qValues, new ProfileLikelihood(stock, curve, errors).LogProfile);

        var fast = new Profiler(curve, errors, qValues).Of(stock);

        AllClose(plain, [.. fast.Likelihood.Select(relative => fast.BestLogLikelihood + Math.Log(relative))], 0.01);
    }

    private static void BetaFitsBest(double[] profile)
    {
        var (beta, sumOfSquares) = ProfileBetaFitter.Fit(FiftyCells, profile);

        Close.Relative(beta.SumOfSquares(FiftyCells, profile), sumOfSquares, 1e-8);
        foreach (var factor in new[] { 0.98, 1.02 })
        {
            var otherU = beta with { U = Math.Max(ProfileBeta.LeastShape, factor * beta.U) };
            var otherV = beta with { V = Math.Max(ProfileBeta.LeastShape, factor * beta.V) };
            Assert.True(otherU.SumOfSquares(FiftyCells, profile) > sumOfSquares * (1 - 1e-8));
            Assert.True(otherV.SumOfSquares(FiftyCells, profile) > sumOfSquares * (1 - 1e-8));
        }
    }

    private static void TaxaAgree(double[][] profiles, Hyperprior hyperprior)
    {
        var fast = Fit(profiles, hyperprior);
        var grid = fast.Grid;
        var chances = Array.ConvertAll(grid.Points, point => point.Chances);
        var masses = Array.ConvertAll(grid.Points, point =>
            Hyperpriors.Mass(hyperprior, point.Hyperparameters.Spread, grid.SpreadStep)
        );

        foreach (var point in grid.Points)
            Assert.Equal(profiles.Sum(profile => Hierarchy.LogMarginal(profile, point.Chances)), point.LogLikelihood);
        AllClose(PlainTaxon.Predictive(profiles, chances, masses), fast.Predictive, 1e-8);
        AllClose(PlainTaxon.Predictive(profiles[1..], chances, masses), fast.OfMember(0).PredictiveWithout, 1e-8);
    }

    private static void GridMatchesWholeSquare(double[][] profiles)
    {
        var plain = FiftyCells.Summarise(new PlainTaxon(FiftyCells).Predictive(profiles));

        var fast = FiftyCells.Summarise(Fit(profiles, Hyperprior.Sd).Predictive);

        Close.Absolute(plain.Mean, fast.Mean, 0.002);
        Close.Absolute(plain.Sd, fast.Sd, 0.002);
        Close.Absolute(plain.PDepensation, fast.PDepensation, 0.005);
    }

    private static TaxonPosterior Fit(double[][] profiles, Hyperprior hyperprior) =>
        new TaxaSettings { Hyperprior = hyperprior }.FitProfiles(FiftyCells, profiles, Workers.Serial);

    private static void AllClose(double[] expected, double[] actual, double tolerance)
    {
        Assert.Equal(expected.Length, actual.Length);
        for (var i = 0; i < expected.Length; i++)
            Close.Absolute(expected[i], actual[i], tolerance, $"element {i}");
    }

    private static double[] BellCurve(double peak, double sd) =>
        Array.ConvertAll(FiftyCells.Midpoints, q => Math.Exp(-0.5 * Math.Pow((q - peak) / sd, 2)));

    /// <summary>A stock with gaps in its years, and spawners down to a given share of the most.</summary>
    internal static Stock StockOf(int count, double d, double lowestShare, int seed)
    {
        var random = new Seed((ulong)seed).Open();
        var curve = new BevertonHoltAbd(A: 5000, B: 300, d, SStar: 1000);
        var pairs = new Pair[count];
        var year = 1950;
        for (var i = 0; i < count; i++)
        {
            year += random.NextUniform() < 0.8 ? 1 : 3;
            var spawners = 1000 * Math.Pow(lowestShare, random.NextUniform());
            pairs[i] = new Pair(year, spawners, curve.Recruits(spawners) * Math.Exp(0.4 * random.NextNormal()));
        }

        return new Stock("a", "b", IsNew: false, pairs);
    }
}
