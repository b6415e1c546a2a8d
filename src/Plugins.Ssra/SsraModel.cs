using Pipeline.Numerics.Functions;
using Pipeline.Numerics.Particles;
using Pipeline.Plugins.Ssra.Dynamics;
using Pipeline.Plugins.Ssra.Inputs;
using Pipeline.Sdk.Figures;
using Pipeline.Sdk.Findings;
using Pipeline.Sdk.Models;
using Pipeline.Sdk.Stages;
using Pipeline.Sdk.Text;

namespace Pipeline.Plugins.Ssra;

/// <summary>The stock as the particle stages see it: its dynamics, and the names and meaning of its quantities.</summary>
internal sealed class SsraModel(Stock stock) : IParticleModel
{
    public const string Rate = "1/year";

    /// <summary>Made once where no parameter changes natural mortality.</summary>
    private readonly YieldCurve? sharedCurve = stock.Layout.MortalityScale is null
        ? new(stock.Biology, stock.Settings.MaxF)
        : null;

    public Stock Stock => stock;

    public IParticleSystem System { get; } = new StockKernel(stock);

    public IReadOnlyList<Parameter> Parameters => stock.Layout.Parameters;

    public string StepName => "year";

    public int FirstStep => stock.Years[0].Year;

    /// <summary>In the order of <see cref="SeriesRow"/>, and then two for each survey.</summary>
    public IReadOnlyList<Quantity> Series =>
        field ??= [
            new("f", Rate),
            new("ssb", SsbUnit),
            new("recruits", "fish"),
            new("deviation"),
            new("index", Mass),
            new("lambda"),
            new("z", Rate),
            new("f_over_fmsy"),
            new("ssb_over_ssbmsy"),
            .. stock.Surveys.SelectMany(survey =>
                new Quantity[] { new($"index[{survey.Name}]"), new($"lambda[{survey.Name}]") }
            ),
        ];

    public IReadOnlyList<Quantity> Derived =>
        field ??= [
            new("fmsy", Rate),
            new("ssbmsy", SsbUnit),
            new("msy", Mass),
            new("f_over_fmsy"),
            new("ssb_over_ssbmsy"),
            new("p_overfishing") { IsProbability = true },
            new("p_overfished") { IsProbability = true },
            .. stock.Depensation is null ? [] : new[] { new Quantity("q") },
            new($"f[{LastYear}]", Rate) { IsMain = false },
            new($"ssb[{LastYear}]", SsbUnit) { IsMain = false },
            .. Carried.Select(carried => carried.Quantity).Where(quantity => quantity.Name != $"ssb[{LastYear}]"),
        ];

    /// <summary>What a projection starts from, with each one's row in the state. A peeled model has run on past its data, and has none.</summary>
    public IReadOnlyList<(Quantity Quantity, int Row)> Carried =>
        field ??= stock.Years[^1].IsForecast
            ? []
            :
            [
                .. Enumerable
                    .Range(0, stock.Biology.Classes.Length)
                    .Where(i => i % stock.Biology.Ages > 0 || stock.Biology.Ages == 1)
                    .Select(i =>
                        (
                            new Quantity($"numbers[{LastYear + 1},{stock.Biology.Label(i)}]", "fish")
                            {
                                IsMain = false,
                            },
                            Layout.Numbers + i
                        )
                    ),
                .. Enumerable
                    .Range(0, stock.Settings.RecruitmentLag)
                    .Select(back =>
                        (
                            new Quantity($"ssb[{LastYear - back}]", SsbUnit) { IsMain = false },
                            stock.Layout.PastSpawners + back
                        )
                    ),
            ];

    public string Mass => stock.Settings.LandingsUnit.Symbol();

    public string SsbUnit => stock.Biology.HasFecundity ? stock.Settings.FecundityUnit : Mass;

    public int LastYear => stock.Years[stock.LastStep].Year;

    public double[] Derive(double[] parameters, double[,] history, double[] state)
    {
        var life = new Productivity(stock, parameters);
        var (fmsy, ssbmsy, msy) = (sharedCurve ?? new YieldCurve(life.Biology, stock.Settings.MaxF)).Maximum(
            life.R0,
            life.Recruitment
        );
        for (var step = 0; step < stock.Years.Length; step++)
        {
            history[SeriesRow.FOverFmsy, step] = history[SeriesRow.F, step] / fmsy;
            history[SeriesRow.SsbOverSsbmsy, step] = history[SeriesRow.Ssb, step] / ssbmsy;
            history[SeriesRow.Lambda, step] =
                step == 0 ? double.NaN : history[SeriesRow.Index, step] / history[SeriesRow.Index, step - 1];
        }

        for (var survey = 0; survey < stock.Surveys.Length; survey++)
            ScaleToSurvey(survey, parameters, history);

        var f = history[SeriesRow.F, stock.LastStep];
        var ssb = history[SeriesRow.Ssb, stock.LastStep];
        return
        [
            fmsy,
            ssbmsy,
            msy,
            f / fmsy,
            ssb / ssbmsy,
            f > fmsy ? 1 : 0,
            ssb < ssbmsy ? 1 : 0,
            .. stock.Depensation is null ? [] : new[] { life.Q },
            f,
            ssb,
            .. Carried
                .Where(carried => stock.Settings.RecruitmentLag == 0 || carried.Row != stock.Layout.PastSpawners)
                .Select(carried => state[carried.Row]),
        ];
    }

    public Observation? Observed(int series, int step) =>
        series switch
        {
            SeriesRow.Lambda => stock.Surveys.FirstOrDefault() is { IsOfFishery: true } first
            && first.Previous(step) == step - 1
                ? first.Ratios[step]
                : null,
            SeriesRow.Z => stock.Years[step].Mortality,
            < SeriesRow.Count => null,
            _ => Math.DivRem(series - SeriesRow.Count, 2) is var (survey, isRatio) && isRatio == 1
                ? stock.Surveys[survey].Ratios[step]
                : stock.Surveys[survey].Values[step],
        };

    public string ExplainExtinction(int step)
    {
        var year = stock.Years[step];
        return $"no particle can sustain the landings of {year.Year}, {Words.Number(year.Landings, 6)} {Mass}, with F from {year.LowestF} to {year.HighestF}. "
            + "Check the landings up to that year and the model's 'landings_unit' and 'weight_unit', or widen its 'priors.r0' or 'f_bounds'.";
    }

    public IEnumerable<Finding> Review(IReadOnlyDictionary<string, Estimate> estimates)
    {
        var prior = stock.Settings.Priors.R0;
        if (
            prior.Fixed is null
            && prior.Cdf(estimates["r0"].Upper ?? 0) > 0.85
            && prior.Cdf(estimates["r0"].Value ?? 0) < 0.8
        )
        {
            yield return Finding.Warning(
                "size-unbounded",
                "the data cannot rule out a stock as large as the prior on r0 allows, so that prior sets the upper range of MSY, status and any catch advice. "
                    + "Add what is known of F, as 'f_bounds' or the input 'mortality'."
            );
        }

        if (estimates["fmsy"].Upper > 0.999 * stock.Settings.MaxF)
        {
            yield return Finding.Warning(
                "fmsy-at-limit",
                $"in some draws yield still rises at 'max_f', {stock.Settings.MaxF}, so that limit stands in for F_msy and overfishing looks less likely. "
                    + "Check steepness, and selectivity against maturity."
            );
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

    /// <summary>A peeled model is drawn by the retrospective.</summary>
    public IEnumerable<Figure> Figures(ITableSource results) =>
        stock.Years[^1].IsForecast ? [] : new StockFigures(this, results).All;

    private static string Verdict(double p) =>
        p switch
        {
            > 0.95 => "",
            > 0.66 => "probably ",
            >= 0.33 => "about as likely as not to be ",
            >= 0.05 => "probably not ",
            _ => "not ",
        };

    private static string Interval(Estimate ratio) =>
        $"{ratio.Value:0.00} (95% interval {ratio.Lower:0.00} to {ratio.Upper:0.00})";

    /// <summary>Multiplies what a survey sees by the catchability that best fits this history, from the survey's first year on.</summary>
    private void ScaleToSurvey(int index, double[] parameters, double[,] history)
    {
        var (survey, row) = (stock.Surveys[index], SeriesRow.Survey(index));
        var extra = stock.Layout.ExtraSd[index] is { } place ? parameters[place] : survey.ExtraSd;
        var (sum, precision) = (0.0, 0.0);
        for (var step = 0; step < stock.Years.Length; step++)
        {
            if (survey.Ratios[step] is not null)
                history[row + 1, step] = history[row, step] / history[row, survey.Previous(step)];
            if (survey.Values[step] is { } seen && step <= stock.LastStep)
            {
                var weight = 1 / (Survey.LogVariance(seen) + extra * extra);
                (sum, precision) = (sum + weight * Portable.Log(seen.Value / history[row, step]), precision + weight);
            }
        }

        var (catchability, first) = (
            Portable.Exp(sum / precision),
            Array.FindIndex(survey.Values, value => value is not null)
        );
        for (var step = 0; step < stock.Years.Length; step++)
            history[row, step] *= step >= first ? catchability : double.NaN;
    }
}
