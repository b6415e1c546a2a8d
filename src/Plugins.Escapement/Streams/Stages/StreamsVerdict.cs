using Pipeline.Plugins.Escapement.Stages;
using Pipeline.Plugins.Escapement.Streams.Model;
using Pipeline.Sdk.Models;
using Pipeline.Sdk.Text;

namespace Pipeline.Plugins.Escapement.Streams.Stages;

/// <summary>States the newest escapements in words, with the stream life and efficiency on which they rest.</summary>
internal static class StreamsVerdict
{
    /// <summary>More stocks than this are left to the tables.</summary>
    private const int MostStocks = 12;

    public static List<string> On(Region region, IReadOnlyDictionary<string, Estimate> estimates)
    {
        var newest = region.Observed.GroupBy(run => run.Stock).Select(runs => runs.Last()).ToList();
        var ofStocks = newest.Select(run => Verdict.On(run.Name, run.Label, run.Stated.Goal, estimates));
        var overview =
            $"{Words.Count(region.Observed.Length, "run")} of {Words.Count(newest.Count, "stock")} are estimated.";

        return [.. newest.Count <= MostStocks ? ofStocks : [overview], .. Assumptions(region)];
    }

    /// <summary>Species that rest on the same values share a sentence.</summary>
    private static IEnumerable<string> Assumptions(Region region)
    {
        var bySpecies = region.Observed.Where(run => run.Counts.Length > 0).GroupBy(run => run.Stock.Species);
        var inOrder = bySpecies.OrderBy(runs => runs.Key, StringComparer.Ordinal);
        foreach (var alike in inOrder.GroupBy(runs => Stated([.. runs], region), runs => runs.Key))
        {
            var species = alike.OfType<string>().ToList();
            var subject = species.Count == 0 ? "This" : $"For {Words.List(species)}, this";
            yield return $"{subject} rests on {alike.Key}";
        }
    }

    private static string Correction(List<StreamYear> runs, Region region)
    {
        var corrected = runs.FindAll(run => region.HasTotals(run.Programme));
        if (corrected.Count == 0)
            return "";
        if (corrected.Count == runs.Count)
            return " The totals correct these.";

        var methods = Words.List(corrected.Select(run => run.Method ?? "unnamed").Distinct());
        return $" The totals correct these for {methods} surveys only.";
    }

    private static string Stated(List<StreamYear> runs, Region region)
    {
        var correction = Correction(runs, region);
        return $"a stream life of {Range(stated => stated.Life)} days (CV {Range(stated => stated.LifeCv)}) "
            + $"and an observer efficiency of {Range(stated => stated.Efficiency)} "
            + $"(CV {Range(stated => stated.EfficiencyCv)}).{correction}";

        string Range(Func<StatedValues, double> part)
        {
            var lowest = Words.Number(runs.Min(run => part(run.Stated)));
            var highest = Words.Number(runs.Max(run => part(run.Stated)));
            return lowest == highest ? lowest : $"{lowest} to {highest}";
        }
    }
}
