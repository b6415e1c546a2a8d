using CsCheck;
using Pipeline.Plugins.Escapement.Inputs;
using Pipeline.Plugins.Escapement.Model;

namespace Pipeline.Tests.Plugins.Escapement;

/// <summary>Three years of counts, and generators of plausible parameters for them.</summary>
internal static class SmallStream
{
    public static readonly EntryWindow Window = new(160, 290);

    public static readonly Gen<Timing> Timings = Gen.Select(Gen.Double[195, 220], Gen.Double[2, 3], (meanDay, logSd) =>
        new Timing(meanDay, logSd)
    );

    /// <summary>Each year's parameters, well inside the limits of escapement's prior.</summary>
    public static readonly Gen<YearParameters[]> Runs = Gen.Select(
        Timings,
        Gen.Double[1000, 4000],
        (timing, escapement) => new YearParameters(timing, escapement, Efficiency: 0.8)
    ).Array[3];

    public static readonly Gen<SharedParameters> Shared = Gen.Select(
        Gen.Double[200, 215],
        Gen.Double[5, 60],
        Gen.Double[2.2, 2.8],
        Gen.Double[0.02, 0.3],
        Gen.Double[0.02, 2],
        (muM, tau2M, muS, tau2S, dispersion) => new SharedParameters(muM, tau2M, muS, tau2S, dispersion)
    );

    public static Season[] Seasons(double lifeLogSd = 0)
    {
        var life = new StatedLife(14.16, 0.0284, SdOfLog: lifeLogSd);
        return
        [
            Season(2001, [196, 205, 213], [210, 640, 700], life),
            Season(2002, [190, 204, 219, 233], [0, 820, 560, 75], life),
            Season(2003, [201, 226], [430, 900], life),
        ];
    }

    public static JointPosterior Posterior(EscapementSettings settings, double lifeLogSd = 0) =>
        new(
            settings.Structure,
            settings.EntryWindow,
            settings.CreateErrors(),
            settings.Priors,
            settings.MaxPeaks,
            Seasons(lifeLogSd)
        );

    /// <summary>The settings for <c>scale</c>, <c>sqrt</c>, <c>log</c>, or negative binomial <c>counts</c>.</summary>
    public static EscapementSettings Settings(string errors, string prior = "uniform")
    {
        var shape = prior == "uniform" ? EscapementPriorShape.Uniform : EscapementPriorShape.LogUniform;
        var priors = new ModelPriors
        {
            Escapement = shape,
            Size = new() { LogUniform = [0.01, 1000] },
        };
        var settings = new EscapementSettings { Priors = priors };
        if (errors == "counts")
            return settings with { Errors = ErrorFamily.NegativeBinomial };

        return settings with
        {
            Transformation = Enum.Parse<Transformation>(errors, ignoreCase: true),
        };
    }

    private static Season Season(int year, int[] days, double[] counts, StatedLife life)
    {
        var key = new SeriesKey(null, null, null, year);
        Survey[] surveys = [.. days.Zip(counts, (day, count) => new Survey(0, key.DateOf(day), day, count))];
        return new Season(new SurveySeries(key, $"{year}", surveys, null), life, new ObserverEfficiency(0.8), null);
    }
}
