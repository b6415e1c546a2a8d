using Pipeline.Numerics.Functions;
using Pipeline.Plugins.Escapement.Model;
using Pipeline.Sdk.Findings;
using Pipeline.Sdk.Models;
using Pipeline.Sdk.Text;

namespace Pipeline.Plugins.Escapement.Inputs;

/// <summary>Finds settings of <c>escapement.model</c> that look to be in the wrong unit or scale.</summary>
/// <param name="settings">With any fitted stream life applied.</param>
/// <param name="isLifeFitted">Whether phi1 and phi2 come from the input <c>stream_life</c>.</param>
internal sealed class SettingSlips(EscapementSettings settings, bool isLifeFitted)
{
    /// <summary>At this rate, stream life halves with each week of later entry.</summary>
    private const double SteepestLikelyDecline = 0.1;

    /// <summary>Tagged fish may show a slight rise by chance, but not one of 1% a day.</summary>
    private const double SteepestLikelyRise = -0.01;

    /// <summary>Even with the shortest life and the widest run, escapement is under this many peak counts.</summary>
    private const double MostLikelyPeaks = 1000;

    // The sd of arrival, in days. The log of a log falls below the first, and days given for a log above the second.
    private const double NarrowestLikelySd = 3;
    private const double WidestLikelySd = 40;

    /// <summary>A prior rules out the values that have less than this share of it below them.</summary>
    private const double Tail = 0.05;

    public IEnumerable<Finding> Find(List<SurveySeries> series)
    {
        Finding?[] findings =
        [
            settings.StreamLifeConfirmed ? null : ValueSlips.OfLife(settings.Phi1, PlaceOfLife("phi1")),
            settings.StreamLifeConfirmed ? null : Decline(),
            ValueSlips.OfCv(settings.StreamLifeCv, Place.InSetting("stream_life_cv")),
            ValueSlips.OfEfficiency(settings.ObserverEfficiency, Place.InSetting("observer_efficiency")),
            ValueSlips.OfCv(settings.ObserverEfficiencyCv, Place.InSetting("observer_efficiency_cv")),
            ValueSlips.OfGoal(settings.Goal, series, Place.InSetting("goal")),
            MaxPeaks(),
            ArrivalSd(),
            settings.SdVaries ? Variance(settings.Priors.Tau2S, "tau2_s", "ln S", "days") : null,
            settings.ScalesByPeak ? Variance(settings.Priors.Sigma2, "sigma2", "a count over its peak", "fish") : null,
        ];
        return findings.OfType<Finding>();
    }

    private Place PlaceOfLife(string setting) =>
        isLifeFitted ? Place.InTable(FittedLifeInput.Port.Name) : Place.InSetting(setting);

    private Finding? Decline()
    {
        if (settings.Phi2 is >= SteepestLikelyRise and <= SteepestLikelyDecline)
            return null;

        var cause =
            settings.Phi2 < 0
                ? "makes later fish live longer. Its sign may be reversed"
                : "halves stream life within a week. It may be a rate per week, or a percentage";
        return UnitSlip.Warning(
            $"a phi2 of {Words.Number(settings.Phi2)} {cause}. Give the fall per day, such as "
                + $"{StreamLife.PinkSalmonPhi2}, or set 'stream_life_confirmed: true' if it is right.",
            PlaceOfLife("phi2")
        );
    }

    private Finding? MaxPeaks()
    {
        if (settings.MaxPeaks <= MostLikelyPeaks)
            return null;

        return UnitSlip.Warning(
            $"this allows a run of {Words.Number(settings.MaxPeaks)} times the peak count. It may be a number of fish, "
                + "and a poorly counted year could then come out far too large. Give a multiple, such as 20.",
            Place.InSetting("max_peaks")
        );
    }

    private Finding? ArrivalSd()
    {
        var days = Portable.Exp(settings.Priors.MuS.Quantile(0.5));
        if (days is >= NarrowestLikelySd and <= WidestLikelySd)
            return null;

        var cause = days < NarrowestLikelySd ? "The log may have been taken twice, or to base 10" : "It may be in days";
        return UnitSlip.Warning(
            $"this prior centres the sd of arrival on {Words.Number(days, 2)} days. {cause}. "
                + "Give the natural log of the sd in days: for 12 days write 2.5.",
            Place.InSetting("priors.mu_s")
        );
    }

    /// <summary>For the variance of a quantity that has no unit, which is well below 1.</summary>
    private static Finding? Variance(Prior prior, string name, string quantity, string wrongUnit)
    {
        // A vague inverse gamma has nearly all its weight on huge values, and yet gives way to the data.
        var isVague = prior.InverseGamma?.Shape < 1;
        if (isVague || prior.Quantile(Tail) <= 1)
            return null;

        return UnitSlip.Warning(
            $"this prior puts the variance of {quantity} above 1. It may be in {wrongUnit} squared. "
                + $"Give it for {quantity}: a scatter of 20% is a variance of 0.04.",
            Place.InSetting($"priors.{name}")
        );
    }
}
