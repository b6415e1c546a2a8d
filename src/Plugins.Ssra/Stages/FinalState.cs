using Pipeline.Plugins.Ssra.Inputs;
using Pipeline.Sdk.Models;

namespace Pipeline.Plugins.Ssra.Stages;

/// <summary>
/// The names under which a fit's draws carry the stock after its last year, so that a projection can start from it.
/// </summary>
internal static class FinalState
{
    /// <summary>
    /// The classes that can hold survivors. The youngest holds none, unless it is the plus group too.
    /// </summary>
    public static int[] SurvivingClasses(Stock stock)
    {
        var biology = stock.Biology;
        var classes = Enumerable.Range(0, biology.Classes.Length);
        return [.. classes.Where(i => !biology.IsYoungest(i) || biology.IsPlusGroup(i))];
    }

    /// <summary>The number in a class at the start of the year after the last.</summary>
    public static Quantity Numbers(Stock stock, int ageClass)
    {
        var biology = stock.Biology;
        var year = stock.LastYear + 1;
        var age = biology.AgeOf(ageClass);
        var sex = biology.IsFemale(ageClass) ? "female" : "male";
        var name = biology.Sexes == 1 ? $"numbers[{year},{age}]" : $"numbers[{year},{sex},{age}]";
        return new Quantity(name, "fish") { IsMain = false };
    }

    /// <summary>The F so many years before that. One year ago is the last year.</summary>
    public static Quantity F(Stock stock, int yearsAgo)
    {
        var year = stock.LastYear + 1 - yearsAgo;
        return new Quantity($"f[{year}]", SsraModel.RateUnit) { IsMain = false };
    }

    /// <summary>The SSB likewise.</summary>
    public static Quantity Ssb(Stock stock, int yearsAgo)
    {
        var year = stock.LastYear + 1 - yearsAgo;
        return new Quantity($"ssb[{year}]", stock.SsbUnit) { IsMain = false };
    }
}
