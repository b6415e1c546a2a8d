using CsCheck;
using Pipeline.Plugins.Ssra.Inputs;
using Pipeline.Plugins.Ssra.Kernels;
using Pipeline.Plugins.Ssra.Model;
using static Pipeline.Tests.Plugins.Ssra.KernelRig;

namespace Pipeline.Tests.Plugins.Ssra;

/// <summary>Each vector kernel against the plain equations that it says it computes.</summary>
public class KernelTests
{
    /// <summary>The two forms differ only by rounding.</summary>
    private const double Rounding = 1e-11;

    /// <summary>The two forms stop their searches for F at different places.</summary>
    private const double Searching = 1e-7;

    [Fact]
    public void The_start_is_the_initial_state() => ForAnyStock(CheckStart);

    [Fact]
    public void Recruits_follow_the_curve_and_their_deviation() => ForAnyStock(CheckRecruitment);

    [Fact]
    public void F_solves_the_catch_equation_or_is_marked_as_too_high() => ForAnyStock(CheckCatch);

    [Fact]
    public void Survivors_age_and_give_the_vulnerable_biomass() => ForAnyStock(CheckSurvival);

    [Fact]
    public void A_survey_predicts_its_own_index() => ForAnyStock(CheckPrediction);

    [Fact]
    public void A_survey_has_the_likelihood_of_its_gradient_or_its_level() => ForAnyStock(CheckSurveyLikelihood);

    [Fact]
    public void The_weight_adds_the_likelihood_of_Z_and_rules_out_the_impossible() => ForAnyStock(CheckWeight);

    [Fact]
    public void Whole_years_have_the_weights_of_the_plain_model() => ForAnyStock(CheckWholeYears);

    private static void ForAnyStock(Action<KernelRig> check) =>
        Gen.Select(AnyStock.Whole, Gen.Int[0, 1_000_000])
            .Holds(trial => check(new KernelRig(trial.Item1, trial.Item2)), cases: 120);

    private static void CheckStart(KernelRig rig)
    {
        foreach (var lane in Lanes)
        {
            AllClose(Initial(rig, lane).Numbers, rig.Numbers(lane));
            foreach (var spawners in rig.PastSpawners(lane))
                Close.Relative(InitialState.Spawners(rig.Productivity(lane)), spawners, Rounding);
        }
    }

    private static void CheckRecruitment(KernelRig rig)
    {
        var year = rig.Stock.Years[0];
        var populations = rig.Disturb();
        var pastSpawners = Lanes.Select(rig.PastSpawners).ToList();

        new RecruitKernel(rig.Stock, rig.Kernel.StateLayout).Recruit(year, rig.Block, rig.Scratch);

        foreach (var (lane, population) in populations.Index())
        {
            var logDeviation = LogDeviation(rig, year, lane);
            Close.Relative(logDeviation, rig.Recorded(SeriesRow.LogDeviation, lane), Rounding);
            Close.Relative(population.Recruit(logDeviation), rig.Recorded(SeriesRow.Recruits, lane), Rounding);
            Close.Relative(population.Ssb, rig.Recorded(SeriesRow.Ssb, lane), Rounding);
            AllClose(population.Numbers, rig.Numbers(lane));
            AllClose([.. pastSpawners[lane].Prepend(population.Ssb).SkipLast(1)], rig.PastSpawners(lane));
        }
    }

    private static void CheckCatch(KernelRig rig)
    {
        var populations = rig.Disturb();
        var kernel = new CatchKernel(rig.Stock.Biology, rig.Mortality);
        foreach (var year in rig.Stock.Years)
        {
            var f = new double[Particles];
            var forecastF = new double[Particles];

            kernel.SolveForF(year, rig.Block, rig.Scaled, rig.Scratch, Row(f));
            kernel.SolveForF(year with { IsForecast = true }, rig.Block, rig.Scaled, rig.Scratch, Row(forecastF));

            foreach (var (lane, population) in populations.Index())
            {
                var expected = population.SolveForF(year.Landings, year.HighestF);
                Close.Relative(expected ?? year.HighestF, forecastF[lane], Searching);
                if (expected is null)
                    Assert.True(f[lane] > year.HighestF);
                else
                    Close.Relative(expected.Value, f[lane], Searching);
            }
        }
    }

    private static void CheckSurvival(KernelRig rig)
    {
        var populations = rig.Disturb();
        var f = rig.Draw(0, 3);
        var biomass = new double[Particles];

        var kernel = new SurvivalKernel(rig.Stock.Biology, rig.Mortality);
        kernel.Survive(rig.Block, rig.Scaled, rig.Scratch, Row(f), Row(biomass));

        var index = AbundanceIndex.VulnerableBiomass(rig.Stock.Biology);
        foreach (var (lane, population) in populations.Index())
        {
            Close.Relative(population.Predict(index, f[lane]), biomass[lane], Rounding);
            population.Survive(f[lane]);
            AllClose(population.Numbers, rig.Numbers(lane));
        }
    }

    private static void CheckPrediction(KernelRig rig)
    {
        var place = Array.FindIndex(rig.Stock.Surveys, survey => !survey.IsVulnerableBiomass);
        var populations = rig.Disturb();
        var f = rig.Draw(0, 3);
        var predicted = rig.Draw(1, 2);

        SurveyKernelOf(rig, place).Predict(step: 0, rig.Block, rig.Scaled, Row(f), Row(predicted));

        foreach (var (lane, population) in populations.Index())
            Close.Relative(population.Predict(rig.Stock.Surveys[place].Index, f[lane]), predicted[lane], Rounding);
    }

    private static void CheckSurveyLikelihood(KernelRig rig)
    {
        const int Place = 1;
        var kernel = SurveyKernelOf(rig, Place);
        var fits = Lanes.Select(lane => new SurveyFit(rig.Stock.Surveys[Place], rig.ExtraSd(Place, lane))).ToList();
        for (var step = 0; step < AnyStock.Years; step++)
        {
            var predicted = rig.Draw(500, 2000);
            var before = rig.Draw(-5, 0);
            before.CopyTo(rig.LogWeights, 0);

            kernel.Weigh(step, rig.Block, Row(predicted));

            foreach (var (lane, fit) in fits.Index())
                CloseLogs(before[lane] + fit.LogLikelihood(step, predicted[lane]), rig.LogWeights[lane], Rounding);
        }
    }

    private static void CheckWeight(KernelRig rig)
    {
        foreach (var year in rig.Stock.Years)
        {
            var f = rig.Draw(0, 1.2 * year.HighestF);
            var biomass = Array.ConvertAll(rig.Draw(-1, 5), value => Math.Max(value, 0));
            var ofSurveys = rig.Draw(-5, 0);
            ofSurveys.CopyTo(rig.LogWeights, 0);

            new WeightKernel(rig.Stock.MStar).Weigh(year, rig.Block, rig.Scaled, rig.Scratch, Row(f), Row(biomass));

            foreach (var lane in Lanes)
            {
                var expected = LogWeight(rig, year, lane, f[lane], biomass[lane], ofSurveys[lane]);
                CloseLogs(expected, rig.LogWeights[lane], Rounding);
            }
        }
    }

    private static void CheckWholeYears(KernelRig rig)
    {
        var living = Lanes.Select(lane => new PlainParticle(rig, lane)).ToList();
        for (var step = 0; step < AnyStock.Years; step++)
        {
            rig.DrawNoise();

            rig.Kernel.Advance(step, rig.Block);

            // Taking fixed landings magnifies each year's small difference in F.
            foreach (var particle in living)
                CloseLogs(particle.Advance(step), rig.LogWeights[particle.Lane], 1e-5);
            living.RemoveAll(particle => double.IsNegativeInfinity(rig.LogWeights[particle.Lane]));
        }
    }

    private static SurveyKernel SurveyKernelOf(KernelRig rig, int place) =>
        new(rig.Stock, place, rig.Kernel.ParameterLayout, rig.Kernel.StateLayout);

    private static FishPopulation Initial(KernelRig rig, int lane) =>
        FishPopulation.Initial(rig.Productivity(lane), rig.Stock.Settings.RecruitmentLag, rig.Stock.Settings.MaxF);

    private static double LogDeviation(KernelRig rig, FishingYear year, int lane) =>
        year.HasDeviation
            ? RecruitmentDeviation.Log(rig.Parameters(lane).SigmaR, rig.Noise[lane], rig.Stock.Settings.BiasCorrection)
            : 0;

    private static double LogWeight(KernelRig rig, FishingYear year, int lane, double f, double biomass, double surveys)
    {
        var z = MortalityLikelihood.PredictedZ(f, rig.Stock.MStar, rig.Parameters(lane).MortalityScale ?? 1);
        var mortality = year.TotalMortality is { } observed ? MortalityLikelihood.Log(z, observed) : 0;
        var isPossible = ParticleWeight.IsPossible(f, year.LowestF, year.HighestF, biomass);
        return ParticleWeight.Log(isPossible, surveys, mortality);
    }

    private static void AllClose(ReadOnlySpan<double> expected, double[] actual)
    {
        Assert.Equal(expected.Length, actual.Length);
        for (var i = 0; i < actual.Length; i++)
            Close.Relative(expected[i], actual[i], Rounding, $"entry {i}");
    }

    /// <summary>A log weight may be near 0, and one of an impossible particle must match exactly.</summary>
    private static void CloseLogs(double expected, double actual, double tolerance)
    {
        if (double.IsFinite(expected))
            Close.Absolute(expected, actual, tolerance * (1 + Math.Abs(expected)));
        else
            Assert.Equal(expected, actual);
    }

    /// <summary>One particle's fit to one survey, year by year.</summary>
    private sealed class SurveyFit(Survey survey, double extraSd)
    {
        private Catchability catchability;
        private double lastPrediction;

        public AbundanceIndex Index => survey.Index;

        public double LogLikelihood(int step, double predicted)
        {
            if (!survey.IsTaken[step])
                return 0;

            return survey.IsByLevel ? ByLevel(step, predicted) : ByGradient(step, predicted);
        }

        private double ByLevel(int step, double predicted)
        {
            var earlier = catchability;
            catchability = earlier.After(predicted, survey.Values[step].Value, extraSd);
            return LevelLikelihood.Log(predicted, survey.Values[step].Value, extraSd, earlier);
        }

        private double ByGradient(int step, double predicted)
        {
            var lambda = GradientLikelihood.Lambda(predicted, lastPrediction);
            lastPrediction = predicted;
            return survey.Lambdas[step] is { } observed ? GradientLikelihood.Log(lambda, observed, extraSd) : 0;
        }
    }

    /// <summary>One particle of a rig, stepped by the plain equations alone.</summary>
    private sealed class PlainParticle(KernelRig rig, int lane)
    {
        private readonly FishPopulation population = Initial(rig, lane);
        private readonly SurveyFit[] fits =
        [
            .. rig.Stock.Surveys.Select((survey, place) => new SurveyFit(survey, rig.ExtraSd(place, lane))),
        ];

        public int Lane => lane;

        /// <returns>The year's log weight.</returns>
        public double Advance(int step)
        {
            var year = rig.Stock.Years[step];
            population.Recruit(LogDeviation(rig, year, lane));
            if (population.SolveForF(year.Landings, year.HighestF) is not { } f)
                return double.NegativeInfinity;

            var surveys = fits.Sum(fit => fit.LogLikelihood(step, population.Predict(fit.Index, f)));
            var biomass = population.Predict(AbundanceIndex.VulnerableBiomass(rig.Stock.Biology), f);
            population.Survive(f);
            return LogWeight(rig, year, lane, f, biomass, surveys);
        }
    }
}
