using CsCheck;
using Pipeline.Numerics.Particles;
using Pipeline.Numerics.Threading;
using Pipeline.Plugins.Ssra.Inputs;
using Pipeline.Plugins.Ssra.Kernels;
using Pipeline.Plugins.Ssra.Model;

namespace Pipeline.Tests.Plugins.Ssra;

public class DynamicsTests
{
    [Fact]
    public void A_depensatory_curve_has_its_q_meets_Beverton_Holt_at_half_and_replaces_itself_at_equilibrium() =>
        Gen.Select(Gen.Double[0.22, 0.99], Gen.Double[0.01, 1], Gen.Double[0.3, 1])
            .Holds(
                x =>
                {
                    var h = x.Item1;
                    var q = x.Item2 * RecruitmentCurve.HighestDepensation(h);
                    var curve = RecruitmentCurve.WithDepensation(h, q);
                    double Plain(double depletion) => 0.8 * h * depletion / (0.2 * (1 - h) + (h - 0.2) * depletion);

                    Close.Relative(q * Plain(0.1), curve.RelativeRecruits(0.1), 1e-9);
                    Assert.All([0.5, 1], depletion =>
                        Close.Relative(Plain(depletion), curve.RelativeRecruits(depletion), 1e-9)
                    );
                    Close.Relative(
                        curve.RelativeRecruits(0.23),
                        VectorRecruitment.Depensatory(new(h), new(curve.Power), new(0.23))[0],
                        1e-12
                    );

                    var settled = 1.0;
                    for (var generation = 0; generation < 20_000; generation++)
                        settled = curve.RelativeRecruits(settled * x.Item3);
                    Close.Absolute(settled, Math.Max(0, curve.EquilibriumRelativeRecruits(x.Item3)), 1e-3);
                },
                100
            );

    [Fact]
    public void The_vector_kernel_follows_the_plain_equations() =>
        Gen.Select(AnyStock.Sexes, Gen.Int[25, 100], Gen.Select(Gen.Int[0, 300], Gen.Int[-20, 20]).Array[4], Gen.Bool)
            .Holds(
                trial =>
                {
                    var (sexes, percent, history, correctBias) = trial;
                    const double Sigma = 0.6;
                    var plain = new PlainStock(sexes, 1e6, percent / 100.0);
                    var years = new List<FishingYear>();
                    var expected = new List<double[]>();
                    foreach (var (f, z) in history.Select(year => (year.Item1 / 100.0, year.Item2 / 10.0)))
                    {
                        var ssb = plain.Ssb;
                        var recruits = plain.Recruit(Sigma * z - (correctBias ? Sigma * Sigma / 2 : 0));
                        years.Add(
                            new FishingYear
                            {
                                Year = years.Count,
                                Landings = plain.Landings(f),
                                HighestF = 5,
                                HasDeviation = true,
                            }
                        );
                        expected.Add([f, ssb, recruits, plain.Index(f)]);
                        plain.Survive(f);
                    }

                    var path = new ParticlePath(
                        [1e6, percent / 100.0, Sigma],
                        [.. history.Select(year => year.Item2 / 10.0)],
                        0
                    );
                    var actual = PathReplay
                        .Record(
                            new StockKernel(
                                new Stock(
                                    new Biology(sexes),
                                    [.. years],
                                    [],
                                    AnyStock.PlainSettings with
                                    {
                                        BiasCorrection = correctBias,
                                    },
                                    null
                                )
                            ),
                            [path],
                            Workers.Serial
                        )[0]
                        .History;

                    // Taking fixed landings at a high F magnifies any error, so later years have fewer digits than
                    // each solution.
                    foreach (var (step, values) in expected.Index())
                    {
                        foreach (
                            var (series, value) in new[]
                            {
                                SeriesRow.F,
                                SeriesRow.Ssb,
                                SeriesRow.Recruits,
                                SeriesRow.VulnerableBiomass,
                            }.Zip(values)
                        )
                            Close.Relative(value, actual[series, step], 1e-6, $"series {series}, step {step}");
                    }
                },
                150
            );

    [Fact]
    public void Fishing_at_Fmsy_settles_at_MSY_and_no_other_F_does_better() =>
        Gen.Select(AnyStock.Sexes, Gen.Int[30, 60])
            .Holds(
                trial =>
                {
                    var (sexes, h) = (trial.Item1, trial.Item2 / 100.0);
                    var points = new YieldCurve(new Biology(sexes), 5).Maximum(1e6, new RecruitmentCurve(h));

                    Close.Relative(points.Msy, Settle(points.Fmsy).Yield, 1e-8);
                    Close.Relative(points.Ssbmsy, Settle(points.Fmsy).Ssb, 1e-8);
                    Assert.All([0.5, 0.99, 1.01, 2], factor =>
                        Assert.True(Settle(Math.Min(5, factor * points.Fmsy)).Yield < points.Msy * (1 + 1e-7))
                    );

                    (double Ssb, double Yield) Settle(double f)
                    {
                        var stock = new PlainStock(sexes, 1e6, h);
                        for (var year = 0; year < 1500; year++)
                        {
                            stock.Recruit(0);
                            stock.Survive(f);
                        }

                        var ssb = stock.Ssb;
                        stock.Recruit(0);
                        return (ssb, stock.Landings(f));
                    }
                },
                20
            );
}
