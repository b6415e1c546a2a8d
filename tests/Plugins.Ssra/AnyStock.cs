using CsCheck;
using Pipeline.Plugins.Ssra.Inputs;
using Pipeline.Plugins.Ssra.Inputs.Settings;
using Pipeline.Plugins.Ssra.Model;
using Pipeline.Sdk.Models;

namespace Pipeline.Tests.Plugins.Ssra;

/// <summary>Generators of stocks that vary in their ages, their sexes and every option of the model.</summary>
internal static class AnyStock
{
    public const int Years = 6;

    public static readonly SsraSettings PlainSettings = new()
    {
        LandingsUnit = default,
        WeightUnit = default,
        Priors = new()
        {
            R0 = Uniform(5e5, 2e6),
            H = Uniform(0.3, 0.95),
            SigmaR = Uniform(0, 0.8),
        },
    };

    private static readonly Gen<AgeClass> Age = Gen.Select(
        Gen.Int[2, 8],
        Property.OneOf(0.05, 0.3, 0.77, 1),
        Gen.Int[1, 50],
        Gen.Int[1, 10],
        (m, s, w, mature) => new AgeClass(m / 10.0, s, w / 7.0, mature / 10.0)
    );

    public static readonly Gen<AgeClass[][]> Sexes = Gen.Select(Gen.Int[1, 2], Gen.Int[1, 14])
        .SelectMany((sexes, ages) => Age.Array[ages].Array[sexes])
        .Select(sexes => sexes.Select((ages, sex) => sex == 0 ? ages : Array.ConvertAll(ages, AsMale)).ToArray());

    private static readonly Gen<SsraSettings> Settings = Gen.Select(
        Gen.Int[0, 3],
        Gen.Bool,
        Property.OneOf(null, Uniform(0.6, 1.5)),
        Property.OneOf(null, Uniform(0.4, 1)),
        Property.OneOf(null, Uniform(0.3, 1.3)),
        SettingsWith
    );

    /// <summary>A whole stock. Its observations are arbitrary, and its landings are small to impossible.</summary>
    public static readonly Gen<Stock> Whole = Gen.Select(Sexes, Settings, Gen.Int[0, 1_000_000], Build);

    public static double Between(this Random random, double low, double high) =>
        low + (high - low) * random.NextDouble();

    private static Prior Uniform(double low, double high) => new() { Uniform = [low, high] };

    private static AgeClass AsMale(AgeClass age) => age with { Maturity = 0 };

    private static SsraSettings SettingsWith(int lag, bool correctsBias, Prior scale, Prior depletion, Prior q)
    {
        var priors = PlainSettings.Priors with { MScale = scale, InitialDepletion = depletion, Q = q };
        return PlainSettings with
        {
            RecruitmentLag = lag,
            BiasCorrection = correctsBias,
            MStar = 0.35,
            Priors = priors,
        };
    }

    private static Stock Build(AgeClass[][] sexes, SsraSettings settings, int seed)
    {
        var random = new Random(seed);
        var biology = new Biology(sexes, recruitsSpawn: settings.RecruitmentLag > 0);
        var usualLandings = 1e6 * Equilibrium.At(biology, f: 0.15).Yield;
        FishingYear[] years = [.. Enumerable.Range(2001, Years).Select(year => Year(year, usualLandings, random))];
        Survey[] surveys =
        [
            SurveyOf(AbundanceIndex.VulnerableBiomass(biology), isVulnerableBiomass: true, random),
            SurveyOf(OwnIndex(biology, random), isVulnerableBiomass: false, random),
        ];
        var q = settings.Priors.Q;
        return new Stock(biology, years, surveys, settings, q is null ? null : new DepensationPrior(q.Cdf, q.Quantile));
    }

    private static FishingYear Year(int year, double usualLandings, Random random) =>
        new()
        {
            Year = year,
            Landings = usualLandings * OneOf(random, 0, 0.01, 0.3, 0.5, 1, 1, 2, 5),
            HasDeviation = OneOf(random, true, true, false),
            LowestF = OneOf(random, 0, 0, 0, 0.05),
            HighestF = OneOf(random, 1.05, 5),
            TotalMortality = OneOf<Observation?>(random, null, Near(0.6, random)),
        };

    private static AbundanceIndex OwnIndex(Biology biology, Random random)
    {
        var contributions = Array.ConvertAll(biology.Classes, _ => OneOf(random, 0, 0.4, 2));
        contributions[0] = 1;
        return new AbundanceIndex(contributions, Timing: random.NextDouble());
    }

    private static Survey SurveyOf(AbundanceIndex index, bool isVulnerableBiomass, Random random)
    {
        var survey = new Survey
        {
            Name = isVulnerableBiomass ? "fishery" : "own",
            Index = index,
            IsVulnerableBiomass = isVulnerableBiomass,
            IsByLevel = OneOf(random, true, false),
            Values = new Observation?[Years],
            Lambdas = new Observation?[Years],
            IsTaken = random.GetItems([true, true, false], Years),
            ExtraSdPrior = OneOf(random, new Prior { Fixed = 0 }, new Prior { Fixed = 0.2 }, Uniform(0, 0.5)),
        };
        foreach (var step in Enumerable.Range(0, Years).Where(step => survey.IsTaken[step]))
        {
            survey.Values[step] = Near(40, random);
            if (!survey.IsByLevel && survey.PreviousStep(step) >= 0)
                survey.Lambdas[step] = Near(1, random);
        }

        return survey;
    }

    private static Observation Near(double value, Random random) =>
        new(value * random.Between(0.7, 1.3), value * random.Between(0.1, 0.4));

    private static T OneOf<T>(Random random, params T[] values) => values[random.Next(values.Length)];
}
