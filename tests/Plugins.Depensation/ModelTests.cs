using CsCheck;
using MathNet.Numerics.Integration;
using Pipeline.Plugins.Depensation.Kernels;
using Pipeline.Plugins.Depensation.Model;
using BetaDistribution = MathNet.Numerics.Distributions.Beta;

namespace Pipeline.Tests.Plugins.Depensation;

/// <summary>Holds the plain equations to each other, to numerical integration and to the reference values.</summary>
public class ModelTests
{
    private static readonly BevertonHolt Curve = new(highestZ: 0.999999999);
    private static readonly Cells Cells = new(100, Curve.HighestQ);

    [Fact]
    public void The_curve_in_z_and_d_is_the_papers_curve_in_a_b_and_d() =>
        Gen.Select(Gen.Double[10, 1e4], Gen.Double[20, 400], Gen.Double[0.5, 3], Gen.Double[0.01, 1])
            .Holds(x => CurvesAgree(new BevertonHoltAbd(x.Item1, x.Item2, x.Item3, SStar: 1000), x.Item4));

    [Fact]
    public void Equation_3_4_is_the_integral_of_two_betas() =>
        Gen.Double[2, 20]
            .Array[4]
            .Holds(shapes => MarginalIsIntegral(new(shapes[0], shapes[1]), new(shapes[2], shapes[3])), cases: 100);

    [Fact]
    public void A_fixed_sigma_is_that_of_equation_11()
    {
        const double Least = 3.2;
        const double Worse = 4.1;
        var variance = Least / (20 - 3);

        var found = LognormalErrors.RelativeLikelihood(Worse, Least, n: 20, Sigma.Fixed);

        Close.Relative(Math.Exp(-Worse / (2 * variance)) / Math.Exp(-Least / (2 * variance)), found, 1e-12);
    }

    [Fact]
    public void The_exhaustive_search_gives_the_reference_profiles()
    {
        var stocks = MyersStocks().ToDictionary(stock => stock.Name);

        foreach (var expected in Repository.Reference("depensation_profiles").Rows().GroupBy(row => row.Text("stock")))
        {
            var profile = new ProfileLikelihood(stocks[expected.Key], Curve, new ErrorModel(ErrorForm.Independent));
            var logs = Array.ConvertAll(Cells.Midpoints, profile.LogProfile);
            foreach (var (row, log) in expected.Zip(logs))
                Close.Absolute(row["likelihood"], Math.Exp(log - logs.Max()), 0.01, expected.Key);
        }
    }

    /// <summary>The profiles come from the kernel, since the exhaustive search of 216 stocks is slow.</summary>
    [Fact]
    public void The_plain_hierarchy_gives_the_reference_taxa()
    {
        var profiler = new Profiler(Curve, new ErrorModel(ErrorForm.Independent), Cells.Midpoints);
        var profiles = MyersStocks().ToLookup(stock => stock.Taxon, stock => profiler.Of(stock).Likelihood);
        var hierarchy = new PlainTaxon(Cells);

        foreach (var row in Repository.Reference("depensation_taxa").Rows())
        {
            var found = Cells.Summarise(hierarchy.Predictive([.. profiles[row.Text("taxon")]]));
            Close.Absolute(row["mean"], found.Mean, 0.02);
            Close.Absolute(row["sd"], found.Sd, 0.02);
            Close.Absolute(row["p_depensation"], found.PDepensation, 0.02);
        }
    }

    private static void CurvesAgree(BevertonHoltAbd paper, double s)
    {
        var shape = new Shape(paper.Z(), paper.D);
        var back = BevertonHoltAbd.Of(shape, paper.RStar(), paper.SStar);

        Close.Relative(paper.A, back.A, 1e-8);
        Close.Relative(paper.B, back.B, 1e-8);
        Close.Relative(paper.RStar(), paper.Standard().RStar(), 1e-8);
        Close.Relative(paper.Z(), paper.Standard().Z(), 1e-8);
        Close.Relative(paper.Q(), BevertonHolt.Q(shape), 1e-8);
        Close.Absolute(Math.Log(paper.Recruits(s * paper.SStar) / paper.RStar()), Curve.LogRecruits(shape, s), 1e-8);
    }

    private static void MarginalIsIntegral(ProfileBeta stock, ScaledBeta taxon)
    {
        double Product(double q) =>
            BetaDistribution.PDF(stock.U, stock.V, q) * BetaDistribution.PDF(taxon.Alpha, taxon.Beta, q);

        var integral = GaussLegendreRule.Integrate(Product, 0, 1, 128);

        Close.Absolute(Math.Log(integral), Hierarchy.LogMarginalOfBeta(stock, taxon), 1e-7);
    }

    private static IEnumerable<Stock> MyersStocks()
    {
        var rows = Repository.Csv(SharedData.File("depensation/myers.csv")).Rows();
        foreach (
            var own in rows.Where(row => row["spawners"] > 0 && row["recruits"] > 0).GroupBy(row => row.Text("stock"))
        )
        {
            Pair[] pairs = [.. own.Select(row => new Pair((int)row["year"], row["spawners"], row["recruits"]))];
            yield return new Stock(own.Key, own.First().Text("taxon"), IsNew: false, pairs);
        }
    }
}
