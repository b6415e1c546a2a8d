using Pipeline.Numerics.Particles;
using Pipeline.Plugins.Ssra.Dynamics;
using Pipeline.Plugins.Ssra.Inputs;
using Pipeline.Sdk.Findings;
using Pipeline.Sdk.Models;
using Pipeline.Sdk.Text;

namespace Pipeline.Plugins.Ssra;

/// <summary>The stock as the particle stages see it: its dynamics, and the names and meaning of its quantities.</summary>
internal sealed class SsraModel(SsraSettings settings, Biology biology, FishingYear[] years) : IParticleModel
{
    private const string Rate = "1/year";

    private readonly YieldCurve yieldCurve = new(biology, settings.MaxF);

    public IParticleSystem System { get; } = new StockKernel(biology, years, settings.BiasCorrection, settings.MStar ?? 0);

    public IReadOnlyList<Parameter> Parameters { get; } =
    [
        new(new("r0", "fish"), settings.Priors.R0, "priors.r0"),
        new(new("h"), settings.Priors.H, "priors.h"),
        new(new("sigma_r"), settings.Priors.SigmaR, "priors.sigma_r"),
    ];

    public string StepName => "year";

    public int FirstStep => years[0].Year;

    /// <summary>In the order of <see cref="SeriesRow"/>.</summary>
    public IReadOnlyList<Quantity> Series => field ??=
    [
        new("f", Rate), new("ssb", Mass), new("recruits", "fish"), new("deviation"), new("index", Mass),
        new("lambda"), new("z", Rate), new("f_over_fmsy"), new("ssb_over_ssbmsy"),
    ];

    public IReadOnlyList<Quantity> Derived => field ??=
    [
        new("fmsy", Rate), new("ssbmsy", Mass), new("msy", Mass), new("f_over_fmsy"), new("ssb_over_ssbmsy"),
        new("p_overfishing") { IsProbability = true }, new("p_overfished") { IsProbability = true },
        new($"f[{LastYear}]", Rate) { IsMain = false }, new($"ssb[{LastYear}]", Mass) { IsMain = false },
    ];

    private string Mass => settings.LandingsUnit.Symbol();

    private int LastYear => years[^1].Year;

    public double[] Derive(double[] parameters, double[,] history)
    {
        var (fmsy, ssbmsy, msy) = yieldCurve.Maximum(parameters[ParameterRow.R0], parameters[ParameterRow.Steepness]);
        for (var step = 0; step < years.Length; step++)
        {
            history[SeriesRow.FOverFmsy, step] = history[SeriesRow.F, step] / fmsy;
            history[SeriesRow.SsbOverSsbmsy, step] = history[SeriesRow.Ssb, step] / ssbmsy;
        }

        var f = history[SeriesRow.F, years.Length - 1];
        var ssb = history[SeriesRow.Ssb, years.Length - 1];
        return [fmsy, ssbmsy, msy, f / fmsy, ssb / ssbmsy, f > fmsy ? 1 : 0, ssb < ssbmsy ? 1 : 0, f, ssb];
    }

    public Observation? Observed(int series, int step) => series switch
    {
        SeriesRow.Lambda => years[step].Growth,
        SeriesRow.Z => years[step].Mortality,
        _ => null,
    };

    public string ExplainExtinction(int step)
    {
        var year = years[step];
        return $"no particle can sustain the landings of {year.Year}, {Words.Number(year.Landings, 6)} {Mass}, with F from {year.LowestF} to {year.HighestF}. "
            + "Check the landings up to that year and the model's 'landings_unit' and 'weight_unit', or widen its 'priors.r0' or 'f_bounds'.";
    }

    public IEnumerable<Finding> Review(IReadOnlyDictionary<string, Estimate> estimates)
    {
        if (estimates["fmsy"].Upper > 0.999 * settings.MaxF)
        {
            yield return Finding.Warning(
                "fmsy-at-limit",
                $"in some draws yield still rises at 'max_f', {settings.MaxF}, so that limit stands in for F_msy and overfishing looks less likely. "
                + "Check steepness, and selectivity against maturity.");
        }
    }

    public IReadOnlyList<string> Conclude(IReadOnlyDictionary<string, Estimate> estimates)
    {
        var overfished = estimates["p_overfished"].Value ?? double.NaN;
        var overfishing = estimates["p_overfishing"].Value ?? double.NaN;
        return
        [
            $"In {LastYear} the stock is {Verdict(overfished)}overfished (probability {Words.Probability(overfished)}): "
                + $"SSB is {Interval(estimates["ssb_over_ssbmsy"])} times SSB_msy.",
            $"Overfishing is {Verdict(overfishing)}occurring (probability {Words.Probability(overfishing)}): "
                + $"F is {Interval(estimates["f_over_fmsy"])} times F_msy.",
        ];
    }

    private static string Verdict(double p) => p switch
    {
        > 0.95 => "",
        > 0.66 => "probably ",
        >= 0.33 => "about as likely as not to be ",
        >= 0.05 => "probably not ",
        _ => "not ",
    };

    private static string Interval(Estimate ratio) => $"{ratio.Value:0.00} (95% interval {ratio.Lower:0.00} to {ratio.Upper:0.00})";
}
