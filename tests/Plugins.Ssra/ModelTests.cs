using CsCheck;
using MathNet.Numerics;
using MathNet.Numerics.Distributions;
using Pipeline.Plugins.Ssra.Model;
using Pipeline.Sdk.Models;

namespace Pipeline.Tests.Plugins.Ssra;

/// <summary>The plain equations against oracles that share no code with them.</summary>
public class ModelTests
{
    private const double TonnesInPound = 0.00045359237;
    private const double HighestF = 5;

    [Fact]
    public void A_population_follows_the_papers_equations()
    {
        var year = Gen.Select(Gen.Int[0, 300], Gen.Int[-20, 20], (f, z) => (F: f / 100.0, Z: z / 10.0));
        Gen.Select(AnyStock.Sexes, Gen.Int[25, 100], year.Array[6], Gen.Bool).Holds(Check, cases: 100);

        static void Check((AgeClass[][] Sexes, int Percent, (double F, double Z)[] Years, bool CorrectsBias) trial)
        {
            const double SigmaR = 0.6;
            var biology = new Biology(trial.Sexes);
            var plain = new PlainStock(trial.Sexes, 1e6, trial.Percent / 100.0);
            var population = Unfished(biology, 1e6, trial.Percent / 100.0);
            foreach (var (f, z) in trial.Years)
            {
                var ssb = plain.Ssb;
                var recruits = plain.Recruit(SigmaR * z - (trial.CorrectsBias ? SigmaR * SigmaR / 2 : 0));

                var logDeviation = RecruitmentDeviation.Log(SigmaR, z, trial.CorrectsBias);
                Close.Relative(recruits, population.Recruit(logDeviation), 1e-11);
                Close.Relative(ssb, population.Ssb, 1e-11);
                Close.Relative(plain.Landings(f), population.Landings(f), 1e-11);
                Close.Relative(f, population.SolveForF(plain.Landings(f), HighestF).Value, 1e-7);
                Assert.Null(population.SolveForF(1.001 * plain.Landings(HighestF), HighestF));
                Close.Relative(plain.Index(f), population.Predict(AbundanceIndex.VulnerableBiomass(biology), f), 1e-11);

                plain.Survive(f);
                population.Survive(f);
            }
        }
    }

    [Fact]
    public void Spanish_mackerel_has_the_known_reference_points()
    {
        var biology = SpanishMackerel(weightScale: 1);

        var points = new YieldCurve(biology, HighestF).Maximum(3e7, new RecruitmentCurve(0.4));

        Close.Relative(2.6459406, biology.UnfishedSpawnersPerRecruit, 1e-7);
        Close.Absolute(0.152663, points.Fmsy, 5e-7);
        Close.Relative(31_634_585, points.Ssbmsy, 1e-6);
        Close.Relative(6_295_949, points.Msy, 1e-7);
    }

    [Fact]
    public void Spanish_mackerel_has_the_reference_trajectory()
    {
        var biology = SpanishMackerel(TonnesInPound);
        var index = AbundanceIndex.VulnerableBiomass(biology);
        var population = Unfished(biology, 5.8e7, 0.45);
        var reference = Repository.Reference("ssra_trajectory").Rows().ToList();
        var table = Repository.Csv(Repository.File("pipelines/data/sedar17/landings.csv"));
        var landings = table.Rows().ToDictionary(row => (int)row["year"], row => row["landings"]);
        var ramp = new LandingsRamp(1900, 1950, landings[1950]);

        Assert.Equal(107, reference.Count);
        foreach (var expected in reference)
        {
            var year = (int)expected["year"];
            population.Recruit(logDeviation: 0);
            var f = population.SolveForF(year < 1950 ? ramp.Landings(year) : landings[year], HighestF).Value;

            Close.Relative(expected["f"], f, 1e-7, $"F in {year}");
            Close.Relative(expected["ssb"], population.Ssb, 1e-7, $"SSB in {year}");
            Close.Relative(expected["index"], population.Predict(index, f), 1e-7, $"index in {year}");
            population.Survive(f);
        }
    }

    [Fact]
    public void The_likelihoods_of_lambda_and_Z_are_normal()
    {
        var lambda = new Observation(1.2, 0.1);
        var predictedZ = MortalityLikelihood.PredictedZ(f: 0.4, mStar: 0.35, mortalityScale: 1);

        Close.Relative(Normal.PDFLn(1.2, 0.1, 0.9), GradientLikelihood.Log(0.9, lambda, extraSd: 0), 1e-12);
        Close.Relative(Normal.PDFLn(0.9, 0.2, 0.75), MortalityLikelihood.Log(predictedZ, new(0.9, 0.2)), 1e-12);
    }

    [Fact]
    public void The_yearly_level_likelihoods_multiply_to_the_integral_over_log_catchability()
    {
        const double ExtraSd = 0.15;
        Observation[] values = [new(31, 6), new(22, 2), new(35, 14), new(24, 5)];
        double[] predictions = [10, 9, 12, 7];

        var logLikelihood = 0.0;
        var catchability = new Catchability();
        foreach (var (value, predicted) in values.Zip(predictions))
        {
            logLikelihood += LevelLikelihood.Log(predicted, value, ExtraSd, catchability);
            catchability = catchability.After(predicted, value, ExtraSd);
        }

        Close.Absolute(Math.Log(Integrate.GaussLegendre(JointDensity, -1, 3, order: 128)), logLikelihood, 1e-9);

        double JointDensity(double logQ)
        {
            var density = 1.0;
            foreach (var (value, predicted) in values.Zip(predictions))
            {
                var sd = Math.Sqrt(Math.Log(1 + Math.Pow(value.Se / value.Value, 2)) + ExtraSd * ExtraSd);
                density *= Normal.PDF(logQ + Math.Log(predicted), sd, Math.Log(value.Value));
            }

            return density;
        }
    }

    private static FishPopulation Unfished(Biology biology, double r0, double steepness)
    {
        var productivity = new Productivity(biology, new StockParameters(r0, steepness, SigmaR: 0));
        return FishPopulation.Initial(productivity, recruitmentLag: 0, HighestF);
    }

    /// <summary>The values at age of Conn (2008), sections 3 and 4, whose weights are in pounds.</summary>
    private static Biology SpanishMackerel(double weightScale)
    {
        double[] mortality = [0.50, 0.41, 0.36, 0.33, 0.31, 0.30, 0.29, 0.29, 0.29, 0.28, 0.28];
        double[] femaleWeight = [0.57, 1.28, 2.01, 2.66, 3.19, 3.59, 3.89, 4.11, 4.26, 4.38, 4.46];
        double[] maleWeight = [0.49, 1.05, 1.55, 1.93, 2.19, 2.37, 2.48, 2.56, 2.60, 2.63, 2.65];
        var females = Classes(femaleWeight, FullFromAge3(0.1, 0.7), FullFromAge3(0, 0.9));
        var males = Classes(maleWeight, FullFromAge3(0.1, 0.4), new double[mortality.Length]);
        return new Biology([females, males]);

        static double[] FullFromAge3(double age1, double age2) => [age1, age2, .. Enumerable.Repeat(1.0, 9)];

        AgeClass[] Classes(double[] weight, double[] selectivity, double[] maturity) =>
            [.. mortality.Select((m, i) => new AgeClass(m, selectivity[i], weightScale * weight[i], maturity[i]))];
    }
}
