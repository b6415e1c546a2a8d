using Pipeline.Plugins.Ssra.Inputs;
using Pipeline.Sdk.Findings;
using Pipeline.Sdk.Models;
using Pipeline.Sdk.Text;

namespace Pipeline.Plugins.Ssra.Stages;

/// <summary>What a stock's posterior means, and what is doubtful about it, in words.</summary>
internal static class StockVerdict
{
    // The data leave the stock's size unbounded when the posterior's interval reaches this high a quantile of the
    // prior, while its median lies lower. A median higher than that is for the general checks of priors to report.
    private const double HighUpperLimit = 0.85;
    private const double HighMedian = 0.8;

    /// <summary>
    /// The search for F_msy stops a little short of 'max_f', so this share of it counts as reaching it.
    /// </summary>
    private const double AtLimit = 0.999;

    public static IEnumerable<Finding> Doubts(Stock stock, IReadOnlyDictionary<string, Estimate> estimates)
    {
        var prior = stock.Settings.Priors.R0;
        if (prior.Fixed is null && IsUnbounded(prior, estimates["r0"]))
        {
            yield return Finding.Warning(
                "size-unbounded",
                "the data cannot rule out a stock as large as the prior on r0 allows, "
                    + "so that prior sets the upper range of MSY, status and any catch advice. "
                    + "Add what is known of F, as 'f_bounds' or the input 'mortality'."
            );
        }

        if (estimates["fmsy"].Upper > AtLimit * stock.Settings.MaxF)
        {
            yield return Finding.Warning(
                "fmsy-at-limit",
                $"in some draws yield still rises at 'max_f', {stock.Settings.MaxF}, "
                    + "so that limit stands in for F_msy and overfishing looks less likely. "
                    + "Check steepness, and selectivity against maturity."
            );
        }
    }

    public static IReadOnlyList<string> Statements(Stock stock, IReadOnlyDictionary<string, Estimate> estimates)
    {
        var overfished = Claim("overfished", estimates["p_overfished"]);
        var occurring = Claim("occurring", estimates["p_overfishing"]);
        var ssbRatio = WithInterval(estimates["ssb_over_ssbmsy"]);
        var fRatio = WithInterval(estimates["f_over_fmsy"]);
        return
        [
            $"In {stock.LastYear} the stock is {overfished}: SSB is {ssbRatio} times SSB_msy.",
            $"Overfishing is {occurring}: F is {fRatio} times F_msy.",
        ];
    }

    private static bool IsUnbounded(Prior prior, Estimate r0) =>
        prior.Cdf(r0.Upper ?? 0) > HighUpperLimit && prior.Cdf(r0.Value ?? 0) < HighMedian;

    /// <summary>A claim hedged to suit its chance, such as "probably overfished (probability 0.80)".</summary>
    private static string Claim(string state, Estimate chance)
    {
        var p = chance.Value ?? double.NaN;
        var hedge = p switch
        {
            > 0.95 => "",
            > 0.66 => "probably ",
            >= 0.33 => "about as likely as not to be ",
            >= 0.05 => "probably not ",
            _ => "not ",
        };
        return $"{hedge}{state} (probability {Words.Probability(p)})";
    }

    private static string WithInterval(Estimate ratio) =>
        $"{ratio.Value:0.00} (95% interval {ratio.Lower:0.00} to {ratio.Upper:0.00})";
}
